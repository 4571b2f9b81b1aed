// Writes src/generated/ from the contracts' schemas. With --check it writes nothing, and fails if that
// folder is out of date.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { format, resolveConfig } from "prettier";
import { codegen, type Sources } from "./codegen.js";
import { commentClient, commentTypes } from "./comments.js";
import { eventFiles } from "./events.js";
import { index } from "./exports.js";
import { ownPart, sharedPart } from "./protocols.js";
import { PROTOCOLS, readContracts, sharedProtocol, type Contract } from "./schemas.js";

const SCHEMAS = join(import.meta.dirname, "../../../../schema");
const GENERATED = join(import.meta.dirname, "../../src/generated");
const BANNER = "// Generated from schema/ by `npm run generate`. Do not edit.\n\n";

async function sourcesOf(name: string, contract: Contract): Promise<Sources> {
  const sources = await codegen(name, contract);
  if (name === "Protocol") return sharedPart(sources);
  return PROTOCOLS.some((protocol) => protocol === name) ? ownPart(name, sources.types) : sources;
}

/** The files' text by name. */
async function generate(): Promise<Map<string, string>> {
  const contracts = readContracts(SCHEMAS);
  const protocol = sharedProtocol(contracts);
  contracts.set("Protocol", protocol);
  const plain = new Map<string, Sources>();
  const files = new Map(eventFiles(contracts, protocol));
  for (const [name, contract] of contracts) {
    const sources = await sourcesOf(name, contract);
    const subject =
      name === "Protocol" ? "any of the three protocols" : `a ${contract.contract_name} contract`;
    plain.set(name, sources);
    files.set(`${name}.client.ts`, commentClient(sources.client, contract, subject));
    files.set(`${name}.types.ts`, commentTypes(sources.types, contract));
  }
  return files.set("index.ts", index(plain));
}

async function formatted(files: Map<string, string>): Promise<Map<string, string>> {
  const style = {
    ...(await resolveConfig(GENERATED)),
    parser: "typescript",
    objectWrap: "collapse" as const,
  };
  const entries = [...files].map(async ([name, text]) => [name, await format(BANNER + text, style)] as const);
  return new Map(await Promise.all(entries));
}

function committed(): Map<string, string> {
  return new Map(readdirSync(GENERATED).map((name) => [name, readFileSync(join(GENERATED, name), "utf8")]));
}

const fresh = await formatted(await generate());
if (!process.argv.includes("--check")) {
  rmSync(GENERATED, { recursive: true, force: true });
  mkdirSync(GENERATED);
  for (const [name, source] of fresh) writeFileSync(join(GENERATED, name), source);
} else if (!isDeepStrictEqual(fresh, committed())) {
  console.error("The generated client is out of date; run `npm run generate` in packages/client.");
  process.exitCode = 1;
}
