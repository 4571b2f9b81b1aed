// From the bytes in a store to a reading's value.
import type { StateValidator } from "lookout-client";
import { Flaw, orFlaw } from "./flaw";
import { Fraction } from "./fraction";
import { followJson } from "./json";
import { followFields } from "./protobuf";
import { quoted } from "./words";

/** The fields of wasmd's `ContractInfo`. */
const INFO = { codeId: 1, admin: 3 };
/** Before Cosmos SDK 0.46 a balance was a `Coin`. No digit is the byte that one starts with. */
const COIN = { start: 0x0a, amount: 2 };
/** How much of a stored text a flaw repeats. */
const QUOTED_LENGTH = 48;

/** What a store holds at a key: `undefined` if the key is absent, and a flaw if there is no telling. */
export type Stored = Uint8Array | undefined | Flaw;
/** `undefined` if it is missing: the key is absent, or the path leads to nothing. */
export type Value = string | undefined | Flaw;

export const NO_VALUE = new Flaw("it has no value");

export function valueOf(source: StateValidator.Source, stored: Stored): Value {
  return stored instanceof Uint8Array ? orFlaw(() => extract(source, stored)) : stored;
}

function extract(source: StateValidator.Source, stored: Uint8Array): string | undefined {
  if ("item" in source) return followJson(stored, source.item.path);
  if ("entry" in source) return followJson(stored, source.entry.path);
  if ("code_id" in source) return followFields(stored, [INFO.codeId]);
  if ("admin" in source) return followFields(stored, [INFO.admin]) ?? "";
  if ("raw" in source) return followFields(stored, source.raw.fields, source.raw.encoding);
  return followFields(stored, "balance" in source && stored[0] === COIN.start ? [COIN.amount] : []);
}

/** The denomination, if it reads an amount in the bank. */
export function denomOf(source: StateValidator.Source): string | undefined {
  if ("balance" in source) return source.balance.denom;
  return "supply" in source ? source.supply.denom : undefined;
}

/** With the default for a value that is missing. An absent amount in the bank is 0. */
export function asText(reading: StateValidator.Reading, value: Value): string | Flaw {
  return value ?? reading.default ?? (denomOf(reading.source) === undefined ? NO_VALUE : "0");
}

/** With its default and its decimals. */
export function asNumber(reading: StateValidator.Reading, value: Value): Fraction | Flaw {
  const text = asText(reading, value);
  if (text instanceof Flaw) return text;
  const number = Fraction.parse(text)?.shifted(-(reading.decimals ?? 0));
  return number ?? new Flaw(`its value, ${quoted(text, QUOTED_LENGTH)}, is not a number`);
}
