// One contract's client and types, from ts-codegen.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TSBuilder } from "@cosmwasm/ts-codegen";
import type { Contract } from "./schemas.js";

export interface Sources {
  client: string;
  types: string;
}

const BANNER = /^\/\*\*[^]*?\*\//;

/** The generator's own base client is built on InterchainJS, and its results are untyped. Ours is CosmJS. */
function onCosmJs(client: string): string {
  return client
    .replace(' } from "./baseClient"', ', ExecuteResult } from "../base.js"')
    .replace('"@interchainjs/types"', '"@cosmjs/amino"')
    .replace('.types"', '.types.js"')
    .replaceAll(/^import /gm, "import type ")
    .replaceAll("Promise<any>", "Promise<ExecuteResult>");
}

export async function codegen(name: string, contract: Contract): Promise<Sources> {
  const dir = mkdtempSync(join(tmpdir(), "lookout-client-"));
  const read = (kind: string) => readFileSync(join(dir, `${name}.${kind}.ts`), "utf8").replace(BANNER, "");
  try {
    writeFileSync(join(dir, "schema.json"), JSON.stringify({ ...contract, events: undefined }));
    const options = { bundle: { enabled: false } };
    await new TSBuilder({ contracts: [{ name, dir }], outPath: dir, options }).build();
    return { client: onCosmJs(read("client")), types: read("types") };
  } finally {
    rmSync(dir, { recursive: true });
  }
}
