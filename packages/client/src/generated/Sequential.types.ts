// Generated from schema/ by `npm run generate`. Do not edit.

import type { Params, SequentialRules } from "./Protocol.types.js";
export type * from "./Protocol.types.js";
/** Creates a protocol contract, and takes no coins. Only the owner, the allowlist's entries and attested mode's checkpoint can change later. */
export interface InstantiateMsg {
  /** Who may stake: up to 100 addresses, and more later with `update_allowlist`. Leave it out for open entry; the choice between the two is final. */
  allowlist?: string[] | null;
  /** Manages the allowlist, the subscribers and the pool, and cannot touch a stake. Defaults to the sender. */
  owner?: string | null;
  /** The money, the validator and the timing that all three protocols have. */
  params: Params;
  /** When nodes may act in a round. Each of the three protocols has its own shape here. */
  rules: SequentialRules;
  /** The first height of round 0, which must not be in the past. Defaults to the next block. */
  start_height?: number | null;
}
