// The contracts' JSON schemas, as far as the generator reads them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";

export interface Schema {
  title?: string;
  description?: string;
  type?: string | string[];
  enum?: string[];
  required?: string[];
  properties?: Record<string, Schema>;
  definitions?: Record<string, Schema>;
  oneOf?: Schema[];
  anyOf?: Schema[];
  allOf?: Schema[];
  $ref?: string;
}

export interface Contract {
  contract_name: string;
  instantiate: Schema;
  execute: Schema | null;
  query: Schema;
  migrate: Schema | null;
  responses: Record<string, Schema>;
  events?: Schema;
}

/** The contracts that share one client. */
export const PROTOCOLS = ["Lockstep", "Sequential", "CommitReveal"] as const;
const SHARED_PARTS = ["execute", "query", "migrate", "responses", "events"] as const;

export function pascalCase(name: string): string {
  return name.replace(/(?:^|[-_])(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Each contract by its name in TypeScript, such as `StateValidator`. */
export function readContracts(folder: string): Map<string, Contract> {
  const files = readdirSync(folder).filter((file) => file.endsWith(".json"));
  const contracts = files
    .sort()
    .map((file) => JSON.parse(readFileSync(join(folder, file), "utf8")) as Contract);
  return new Map(contracts.map((contract) => [pascalCase(contract.contract_name), contract]));
}

/** The schema that stands for all three protocols. Only their `instantiate` may differ. */
export function sharedProtocol(contracts: Map<string, Contract>): Contract {
  const model = contracts.get(PROTOCOLS[0]);
  if (!model) throw new Error(`${PROTOCOLS[0]} has no schema.`);
  for (const name of PROTOCOLS) {
    const part = SHARED_PARTS.find((part) => !isDeepStrictEqual(contracts.get(name)?.[part], model[part]));
    if (part)
      throw new Error(`${name} and ${PROTOCOLS[0]} differ in "${part}", so one client cannot serve both.`);
  }
  return model;
}

/** Every named type of a contract, by its name in TypeScript. */
export function namedTypes({
  instantiate,
  execute,
  query,
  migrate,
  responses,
}: Contract): Map<string, Schema> {
  const roots = [instantiate, execute, query, migrate, ...Object.values(responses)].filter((root) => !!root);
  const defined = roots.flatMap((root) => Object.entries(root.definitions ?? {}));
  const titled = roots.map((root) => [root.title ?? "", root] as const);
  return new Map([...defined, ...titled].map(([name, schema]) => [pascalCase(name), schema]));
}

/** The name of the definition that a schema refers to, if it does. */
export function referenceOf(schema: Schema): string | undefined {
  const { $ref } = schema.allOf?.[0] ?? schema.anyOf?.[0] ?? schema;
  return $ref?.split("/").at(-1);
}

/** A schema's alternatives, or else itself. */
export function variantsOf(schema: Schema): Schema[] {
  return schema.oneOf ?? schema.anyOf ?? [schema];
}
