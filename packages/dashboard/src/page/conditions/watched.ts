// What one look at a validator finds. Every text here is already cut short and safe to show.
import type { StateValidator } from "lookout-client";

export interface Watched {
  kind: "state" | "stale_feed" | "price_deviation" | "custom";
  conditions: Finding[];
  /** Faults that weaken the validator although no condition is `unreadable` for them, as sentences. */
  troubles: string[];
  /** Where and when the values were read, as a sentence. */
  basis?: string;
  feed?: { address: string; kind: "band" | "pyth" };
  lightClient?: StateValidator.ClientResponse;
  /** How the ids of its incidents start, if that is known. */
  idStems?: string[];
  /** For how long a lasting violation keeps its id, which ends in that period's first second. */
  periodSeconds?: number;
}

export interface Finding {
  name: string;
  /**
   * A condition that is `unreadable` lacks a value, so nobody may be able to alert. One that is
   * `unchecked` needs what this page cannot have, such as a signed price, and watchers can.
   */
  state: "quiet" | "holds" | "unreadable" | "unchecked";
  /** Why it is not quiet, as a sentence. */
  reason?: string;
  /** When it is an incident: in the condition language, or else in words. */
  rule?: { expression: string } | { words: string };
  rows: Row[];
  /** Its comparisons, with the values put in. */
  steps?: Step[];
  /** How much of its limit is used, from 0 to 1. */
  gauge?: number;
}

/** One value that a condition depends on. */
export interface Row {
  name: string;
  value: string | Coins | { lacking: string };
  /** Where it comes from. */
  origin: string;
}

export interface Coins {
  /** Digits, in the base denomination. */
  amount: string;
  denom: string;
}

export interface Step {
  expression: string;
  values: string;
  truth: boolean | undefined;
}
