// Typed events from a transaction's result.
import type { Event } from "@cosmjs/stargate";
import type { LookoutEvent } from "./generated/events.js";
import { LAYOUTS } from "./generated/layouts.js";
import type { Kind } from "./layout.js";

const TYPE_PREFIX = "wasm-lookout_";
/** The chain adds this attribute, and refuses a contract's own whose key starts with an underscore. */
const EMITTER = "_contract_address";

/** Anything with a transaction's events, such as an `ExecuteResult` or what `getTx` finds. */
export interface WithEvents {
  readonly events: readonly Event[];
}

/** The event of one type, as in `EventOf<"alerted">`. */
export type EventOf<Type extends LookoutEvent["type"]> = Extract<LookoutEvent, { type: Type }>;

/**
 * A transaction's Lookout events in order: those that `contract` emitted, or without it, all.
 *
 * Any contract that the transaction calls, such as a subscriber, can emit an event of any type. So name
 * the contract that you trust, or check each event's `contract`.
 *
 * It never throws. It leaves out the events and attributes that this version does not know, and an
 * event whose attributes do not fit its type. They stay in the result's own `events`.
 */
export function parseEvents({ events }: WithEvents, contract?: string): LookoutEvent[] {
  const parsed = events.flatMap((event) => parseEvent(event) ?? []);
  // A chain takes an address in capitals too, and reports it in lower case.
  return contract === undefined
    ? parsed
    : parsed.filter((event) => event.contract === contract.toLowerCase());
}

/** The first event of that type that `contract` emitted in a transaction, if there is one. */
export function findEvent<Type extends LookoutEvent["type"]>(
  result: WithEvents,
  contract: string,
  type: Type,
): EventOf<Type> | undefined {
  return parseEvents(result, contract).find((event): event is EventOf<Type> => event.type === type);
}

function parseEvent(event: Event): LookoutEvent | undefined {
  const textOf = (name: string) => event.attributes.find(({ key }) => key === name)?.value;
  const type = event.type.startsWith(TYPE_PREFIX) ? event.type.slice(TYPE_PREFIX.length) : "";
  const layout = Object.hasOwn(LAYOUTS, type) ? LAYOUTS[type] : undefined;
  const contract = textOf(EMITTER);
  if (!layout || !contract) return undefined;

  const present = layout.filter(({ name, isOptional }) => !isOptional || textOf(name) !== undefined);
  const values = present.map(({ name, kind }) => [name, read(textOf(name), kind)] as const);
  if (values.some(([, value]) => value === undefined)) return undefined;
  // The layouts and the types are generated from the same schemas.
  return { type, contract, ...Object.fromEntries(values) } as LookoutEvent;
}

function read(text: string | undefined, kind: Kind): string | number | boolean | undefined {
  if (text === undefined || kind === "string") return text;
  if (kind === "number") return /^\d{1,20}$/.test(text) ? Number(text) : undefined;
  if (kind === "boolean") return ["true", "false"].includes(text) ? text === "true" : undefined;
  return kind.find((word) => word === text);
}
