// A state validator's trees and values, as texts of a bounded length that are safe to show.
import type { StateValidator } from "lookout-client";
import { digits, printable } from "../format";
import { dateOf } from "./dates";
import type { Compared, Read, Side } from "./language/evaluate";
import { Flaw } from "./language/flaw";
import { Fraction } from "./language/fraction";
import { asNumber, asText, denomOf } from "./language/value";
import { SIGNS, expressionOf, originOf, quoted } from "./language/words";
import type { Finding, Row, Step } from "./watched";

/** The longest id of a chain, and more than any name in a condition. */
const MAX_NAME_LENGTH = 50;
const MAX_VALUE_LENGTH = 200;
const MAX_PHRASE_LENGTH = 4_000;

export function nameOf(name: string): string {
  return printable(name, MAX_NAME_LENGTH);
}

export function ruleOf(test: StateValidator.Test): Finding["rule"] {
  return { expression: printable(expressionOf(test), MAX_PHRASE_LENGTH) };
}

export function unreadRow({ name, source }: StateValidator.Reading): Row {
  const origin = printable(originOf(source), MAX_PHRASE_LENGTH);
  return { name: nameOf(name), value: { lacking: "not read here" }, origin };
}

export function rowOf(read: Read, isNumber: boolean, inTokens: string | undefined): Row {
  const row = unreadRow(read.reading);
  if ("redstone" in read.reading.source) return row;
  const isDefault = read.value === undefined && typeof read.reading.default === "string";
  const origin = isDefault ? `its default, as ${row.origin} is missing` : row.origin;
  return { ...row, value: inTokens ?? valueIn(read, isNumber), origin };
}

function valueIn({ reading, value }: Read, isNumber: boolean): Row["value"] {
  const [text, number, denom] = [asText(reading, value), asNumber(reading, value), denomOf(reading.source)];
  if (text instanceof Flaw) return { lacking: value === undefined ? "missing" : "unknown" };
  if (number instanceof Flaw) return written(text);
  if (denom !== undefined && /^\d+$/.test(text)) return { amount: text, denom };
  return written(isNumber ? number : text);
}

export function timeRow(unixSeconds: number): Row {
  return { name: "time", value: digits(unixSeconds), origin: `the latest block's, ${dateOf(unixSeconds)}` };
}

export function stepOf({ test, left, is, right, truth }: Compared): Step {
  const expression = printable(expressionOf(test), MAX_PHRASE_LENGTH);
  return { expression, values: `${written(left)} ${SIGNS[is]} ${written(right)}`, truth };
}

function written(side: Side): string {
  if (side instanceof Fraction) return printable(side.written(), MAX_VALUE_LENGTH);
  return side === undefined ? "unknown" : quoted(side, MAX_VALUE_LENGTH);
}
