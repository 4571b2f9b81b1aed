// Numbers in words and digits, and text from a chain. Amounts go through BigInt, as they overflow a double.
import type { Window } from "lookout-client";

const LENGTHS = [
  ["year", 365 * 86_400],
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
] as const;

export function digits(value: number | string | bigint): string {
  return BigInt(value).toLocaleString("en-US");
}

export function count(number: number | bigint, noun: string): string {
  return `${digits(number)} ${noun}${Number(number) === 1 ? "" : "s"}`;
}

/** A window excludes its end. */
export function heights({ start, end }: Window): string {
  return end - start === 1 ? `height ${digits(start)}` : `heights ${digits(start)} to ${digits(end - 1)}`;
}

/** In the largest unit of which there are two, rounded down. */
export function duration(seconds: number): string {
  const [unit, length] = LENGTHS.find(([, length]) => seconds >= 2 * length) ?? ["second", 1];
  return count(Math.max(0, Math.floor(seconds / length)), unit);
}

/** Text from a chain, cut short, with a mark for each character that could hide or reorder others. */
export function printable(text: string, max = 300): string {
  const cut = text.length > max ? `${text.slice(0, max)}…` : text;
  return cut.replace(/[\t\n\r]/g, " ").replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|(?<=\p{M}{2})\p{M}+/gu, "�");
}

/** Enough of an address to tell it from its neighbours. */
export function short(address: string): string {
  return printable(address.length > 20 ? `${address.slice(0, 10)}…${address.slice(-6)}` : address);
}

/** A name or an id from a chain, as part of a sentence. */
export function quoted(name: string): string {
  return `“${printable(name, 130)}”`;
}

/** Such as "about 3 minutes", if the chain's pace is known. */
export function timeOf(blocks: number | bigint, blockMs: number | undefined): string | undefined {
  if (blockMs === undefined) return undefined;
  return `about ${duration(Math.max(1, (Number(blocks) * blockMs) / 1000))}`;
}
