// Writes src/client/generated/ from the contracts' schemas. With --check it writes nothing, and fails
// if that folder is out of date.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { TSBuilder } from "@cosmwasm/ts-codegen";

const SCHEMAS = join(import.meta.dirname, "../../../schema");
const GENERATED = join(import.meta.dirname, "../src/client/generated");

/** The files' text by name. */
function read(folder: string): Map<string, string> {
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

/** The generator's own base client is built on InterchainJS. Ours, in ../base.ts, is CosmJS. */
function onCosmJs(source: string): string {
  return source.replace('"./baseClient"', '"../base"').replace('"@interchainjs/types"', '"@cosmjs/amino"');
}

async function generate(scratch: string): Promise<Map<string, string>> {
  // The generator takes a folder for each contract.
  const contracts = readdirSync(SCHEMAS).map((file) => {
    const name = basename(file, ".json");
    cpSync(join(SCHEMAS, file), join(scratch, name, file));
    return { name, dir: join(scratch, name) };
  });
  const outPath = join(scratch, "out");
  await new TSBuilder({ contracts, outPath, options: { bundle: { enabled: false } } }).build();
  const files = [...read(outPath)].filter(([name]) => name !== "baseClient.ts");
  return new Map(files.map(([name, source]) => [name, onCosmJs(source)]));
}

const scratch = mkdtempSync(join(tmpdir(), "lookout-client-"));
const fresh = await generate(scratch).finally(() => {
  rmSync(scratch, { recursive: true });
});

if (!process.argv.includes("--check")) {
  rmSync(GENERATED, { recursive: true, force: true });
  mkdirSync(GENERATED);
  for (const [name, source] of fresh) writeFileSync(join(GENERATED, name), source);
} else if (!isDeepStrictEqual(fresh, read(GENERATED))) {
  console.error("The generated client is out of date; run `npm run generate` in packages/dashboard.");
  process.exitCode = 1;
}
