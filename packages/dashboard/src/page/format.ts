// Numbers in words and digits, and text from a chain. Amounts go through BigInt, as they overflow a double.
import type { Window } from "../client";

const LENGTHS = [
  ["year", 365 * 86_400],
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
] as const;

export function digits(value: number | string | bigint): string {
  return BigInt(value).toLocaleString("en-US");
}

/** In the base denomination: a contract knows nothing of decimals. */
export function coins(amount: string, denom: string): string {
  return `${digits(amount)} ${denom}`;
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
