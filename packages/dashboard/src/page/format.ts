// Numbers in words and digits. Amounts go through BigInt, as they overflow a double.
import type { Window } from "../client";

export function digits(value: number | string): string {
  return BigInt(value).toLocaleString("en-US");
}

/** In the base denomination: a contract knows nothing of decimals. */
export function coins(amount: string, denom: string): string {
  return `${digits(amount)} ${denom}`;
}

export function count(number: number, noun: string): string {
  return `${digits(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** A window excludes its end. */
export function heights({ start, end }: Window): string {
  return end - start === 1 ? `height ${digits(start)}` : `heights ${digits(start)} to ${digits(end - 1)}`;
}
