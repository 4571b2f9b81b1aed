// Trees and readings as a person reads them, in the words of `lookout condition eval`.
import type { StateValidator } from "lookout-client";
import { unknownVariant } from "./flaw";

type Sides<T> = Record<"left" | "right", T>;

/** How tightly each operator binds. */
const RANK = { or: 0, and: 1, not: 2, comparison: 3, sum: 4, product: 5, sign: 6, atom: 7 };

interface Phrase {
  text: string;
  rank: number;
}

export const SIGNS: Record<StateValidator.Comparison, string> = {
  less: "<",
  at_most: "<=",
  equal: "==",
  unequal: "!=",
  at_least: ">=",
  greater: ">",
};

const ENCODINGS: Record<StateValidator.Encoding, string> = {
  plain: "",
  signed: ", signed",
  big_endian: ", as a big-endian number",
  hex: ", in hex",
};

const ESCAPES: Partial<Record<string, string>> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\0": "\\0",
};

/** Anyone may have chosen the text, so nothing in it is invisible, or can reorder what is around it. */
export function quoted(text: string, most = Infinity): string {
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
  const escaped = text.slice(0, most).replace(/(?! )["\\\p{C}\p{Z}\p{Grapheme_Extend}]/gu, escape);
  return `"${escaped}"${text.length > most ? "…" : ""}`;
}

/** In the condition language. */
export function expressionOf(test: StateValidator.Test): string {
  return ofTest(test).text;
}

/** In brackets, unless it binds at least this tightly. */
function binding(least: number, { text, rank }: Phrase): string {
  return rank < least ? `(${text})` : text;
}

function ofTest(test: StateValidator.Test): Phrase {
  if ("any" in test) return joined(test.any, " or ", RANK.or);
  if ("all" in test) return joined(test.all, " and ", RANK.and);
  if ("not" in test) return { text: denial(test.not), rank: RANK.not };
  if ("missing" in test) return { text: `missing(${test.missing})`, rank: RANK.atom };
  if ("same_text" in test) return { text: ofTexts(test.same_text, "=="), rank: RANK.comparison };
  if (!("compare" in test)) return unknownVariant(test);
  const { left, is, right } = test.compare;
  return { text: `${ofTerm(left).text} ${SIGNS[is]} ${ofTerm(right).text}`, rank: RANK.comparison };
}

function joined(tests: StateValidator.Test[], word: string, rank: number): Phrase {
  return { text: tests.map((test) => binding(rank + 1, ofTest(test))).join(word), rank };
}

function denial(test: StateValidator.Test): string {
  return "same_text" in test ? ofTexts(test.same_text, "!=") : `not ${binding(RANK.atom, ofTest(test))}`;
}

/** Between two bare names, `==` would be the comparison of numbers, by which 1.0 is 1. */
function ofTexts({ left, right }: Sides<StateValidator.Text>, sign: string): string {
  if ("reading" in left && "reading" in right) return `text(${left.reading}) ${sign} text(${right.reading})`;
  const side = (text: StateValidator.Text): string =>
    "reading" in text ? text.reading : quoted(text.constant);
  return `${side(left)} ${sign} ${side(right)}`;
}

function ofTerm(term: StateValidator.Term): Phrase {
  if ("constant" in term) return { text: term.constant, rank: RANK.atom };
  if ("reading" in term) return { text: term.reading, rank: RANK.atom };
  if ("time" in term) return { text: "time", rank: RANK.atom };
  if ("abs" in term) return { text: `abs(${ofTerm(term.abs).text})`, rank: RANK.atom };
  if ("negate" in term) return { text: `-${binding(RANK.atom, ofTerm(term.negate))}`, rank: RANK.sign };
  if ("add" in term) return operation(term.add, "+", RANK.sum);
  if ("subtract" in term) return operation(term.subtract, "-", RANK.sum);
  if ("multiply" in term) return operation(term.multiply, "*", RANK.product);
  if (!("divide" in term)) return unknownVariant(term);
  return operation({ left: term.divide.left, right: { constant: term.divide.by } }, "/", RANK.product);
}

/** Operators of one rank apply from left to right. */
function operation({ left, right }: Sides<StateValidator.Term>, sign: string, rank: number): Phrase {
  return { text: `${binding(rank, ofTerm(left))} ${sign} ${binding(rank + 1, ofTerm(right))}`, rank };
}

/** Where a reading comes from, as a noun phrase. */
export function originOf(source: StateValidator.Source): string {
  if ("balance" in source)
    return `the balance of ${source.balance.address} in ${quoted(source.balance.denom)}`;
  if ("supply" in source) return `the supply of ${quoted(source.supply.denom)}`;
  if ("item" in source) {
    const { path, item, contract } = source.item;
    return `${within(path)}item ${quoted(item)} of ${contract}`;
  }
  if ("entry" in source) {
    const { path, key, map, contract } = source.entry;
    return `${within(path)}entry ${key.map(ofKeyPart).join(", ")} of map ${quoted(map)} of ${contract}`;
  }
  if ("code_id" in source) return `the code id of ${source.code_id.contract}`;
  if ("admin" in source) return `the admin of ${source.admin.contract}`;
  if ("redstone" in source) return `RedStone's price of ${source.redstone.feed}`;
  if (!("raw" in source)) return unknownVariant(source);
  const { fields, key, store, encoding = "plain" } = source.raw;
  const inward = fields.toReversed().map((field) => `field ${String(field)} in `);
  return `${inward.join("")}key ${key} of store ${quoted(store)}${ENCODINGS[encoding]}`;
}

/** A path, as the start of a phrase. A key that is no word is quoted, or `a.b` would look like two steps. */
function within(path: StateValidator.Step[]): string {
  const steps = path.map((step, at) => {
    if ("index" in step) return `[${String(step.index)}]`;
    return `${at === 0 ? "" : "."}${/^[\w-]+$/.test(step.key) ? step.key : quoted(step.key)}`;
  });
  return steps.length === 0 ? "" : `${steps.join("")} in `;
}

function ofKeyPart(part: StateValidator.KeyPart): string {
  if ("text" in part) return quoted(part.text);
  if ("bytes" in part) return `0x${part.bytes}`;
  const [width, number] = Object.entries(part)[0] ?? [];
  return `${String(number)}${String(width)}`;
}
