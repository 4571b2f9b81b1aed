// The events of every contract: their types, and the table by which they are parsed.
import { isDeepStrictEqual } from "node:util";
import { namedTypes, PROTOCOLS, referenceOf, variantsOf, type Contract, type Schema } from "./schemas.js";
import { docComment } from "./syntax.js";

/** Every event has these beside its attributes. */
const RESERVED = ["type", "contract"];

interface Attribute {
  name: string;
  description: string | undefined;
  /** As `Layout` in src/layout.ts has it. */
  kind: string | string[];
  isOptional: boolean;
  reference: string | undefined;
}

interface Event {
  type: string;
  description: string | undefined;
  attributes: Attribute[];
}

function kindOf(schema: Schema): string | string[] {
  const choices = variantsOf(schema).flatMap((variant) => variant.enum ?? []);
  if (choices.length > 0) return choices;
  const [type] = [schema.type].flat();
  if (type === "integer") return "number";
  if (type === "string" || type === "boolean") return type;
  throw new Error(`An attribute cannot be read as ${JSON.stringify(schema)}.`);
}

function attributesOf({ properties = {}, required = [] }: Schema, { definitions = {} }: Schema): Attribute[] {
  return Object.entries(properties).map(([name, schema]) => {
    if (RESERVED.includes(name)) throw new Error(`An attribute cannot be named "${name}".`);
    const reference = referenceOf(schema);
    const kind = kindOf(definitions[reference ?? ""] ?? schema);
    return { name, description: schema.description, kind, isOptional: !required.includes(name), reference };
  });
}

function eventsOf(events: Schema): Event[] {
  return variantsOf(events).flatMap(({ description, properties = {} }) =>
    Object.entries(properties).map(([name, schema]) => ({
      type: name.replace(/^lookout_/, ""),
      description,
      attributes: attributesOf(schema, events),
    })),
  );
}

function field({ name, description, kind, isOptional, reference }: Attribute, shared: Map<string, Schema>) {
  const plain = Array.isArray(kind) ? kind.map((choice) => `"${choice}"`).join("|") : kind;
  const type = reference && shared.has(reference) ? `Protocol.${reference}` : plain;
  return `${docComment(description)}${name}${isOptional ? "?" : ""}: ${type};`;
}

function union(name: string, events: Event[], shared: Map<string, Schema>): string {
  const variants = events.map(({ type, description, attributes }) => {
    const fields = attributes.map((attribute) => field(attribute, shared));
    return `{${docComment(description)}type: "${type}"; ${fields.join("")}}`;
  });
  return `/** An event of a ${name} contract. */
    export type ${name}Event = Emitted & (${variants.join("|")});`;
}

function layouts(events: Event[]) {
  const table: Record<string, object> = {};
  for (const { type, attributes } of events) {
    const layout = attributes.map(({ name, kind, isOptional }) => ({
      name,
      kind,
      ...(isOptional && { isOptional }),
    }));
    if (type in table && !isDeepStrictEqual(table[type], layout))
      throw new Error(`Two events are named "${type}".`);
    table[type] = layout;
  }
  return table;
}

/** The files' text by name. `protocol` has the types that attributes refer to. */
export function eventFiles(contracts: Map<string, Contract>, protocol: Contract): [string, string][] {
  const emitters = [...contracts].flatMap(([name, { events }]) =>
    events && !PROTOCOLS.some((each) => each === name) ? [{ name, events: eventsOf(events) }] : [],
  );
  const types = `import type { Emitted } from "../layout.js";
    import type * as Protocol from "./Protocol.types.js";

    /** An event of any Lookout contract. \`type\` is its type on chain, without \`wasm-lookout_\`. */
    export type LookoutEvent = ${emitters.map(({ name }) => `${name}Event`).join("|")};

    ${emitters.map(({ name, events }) => union(name, events, namedTypes(protocol))).join("\n\n")}`;
  const table = `import type { Layout } from "../layout.js";

    export const LAYOUTS: Record<string, Layout> = ${JSON.stringify(layouts(emitters.flatMap(({ events }) => events)))};`;
  return [
    ["events.ts", types],
    ["layouts.ts", table],
  ];
}
