// The index of the generated files: every client, a namespace for each contract, and flat type names.
import type { Sources } from "./codegen.js";
import { PROTOCOLS } from "./schemas.js";
import { declarationsOf, mentionsOf, parse, type Declaration } from "./syntax.js";

type Types = Map<string, Declaration>;

/** A type's text with that of all the types that it is made of. */
function meaningOf(name: string, types: Types): string {
  const parts = new Set([name]);
  for (const part of parts) {
    const declaration = types.get(part);
    if (declaration) mentionsOf(declaration).forEach((mention) => parts.add(mention));
  }
  return [...parts].map((part) => types.get(part)?.getText()).join();
}

/**
 * The contract that each flat name comes from. The protocols' names always mean their types, as they
 * were released so. Any other name is flat if all the contracts that have it mean the same by it.
 */
function flatNames(contracts: Map<string, Types>): Map<string, string> {
  const homes = new Map<string, string>([["InstantiateMsg", PROTOCOLS[0]]]);
  for (const name of contracts.get("Protocol")?.keys() ?? []) homes.set(name, "Protocol");
  for (const [contract, types] of contracts) {
    for (const name of types.keys()) {
      const holders = [...contracts.values()].filter((other) => other.has(name));
      const meanings = new Set(holders.map((holder) => meaningOf(name, holder)));
      if (!homes.has(name) && meanings.size === 1) homes.set(name, contract);
    }
  }
  return homes;
}

export function index(contracts: Map<string, Sources>): string {
  const types = new Map([...contracts].map(([name, { types }]) => [name, declarationsOf(parse(types))]));
  const homes = [...flatNames(types)];
  const sections = [...contracts.keys()].map((contract) => {
    const flat = homes.filter(([, home]) => home === contract).map(([name]) => name);
    return `export * from "./${contract}.client.js";
      export type * as ${contract} from "./${contract}.types.js";
      ${flat.length > 0 ? `export type { ${flat.sort().join()} } from "./${contract}.types.js";` : ""}`;
  });
  return sections.join("\n\n");
}
