// A chain's times. A contract may give one that no calendar has.
import { digits } from "../format";

const NANOS_PER_SECOND = 1_000_000_000n;

/** Whole Unix seconds of a contract's `Timestamp`. */
export function secondsOf(nanos: string): number {
  return Number(BigInt(nanos) / NANOS_PER_SECOND);
}

export function dateOf(unixSeconds: number): string {
  const date = new Date(unixSeconds * 1000);
  if (Number.isNaN(date.getTime())) return `Unix time ${digits(unixSeconds)}`;
  return date.toISOString().replace("T", " ").replace(".000Z", " UTC");
}
