// Generated from schema/ by `npm run generate`, with @cosmwasm/ts-codegen. Do not edit.

import type { Params, SequentialRules } from "./Protocol.types.js";
export type * from "./Protocol.types.js";
/** Instantiates a protocol. `R` is [`LockstepRules`], [`SequentialRules`] or [`CommitRevealRules`]. */
export interface InstantiateMsg {
  /** Who may stake. Leave it out for open entry; the choice between the two is final. */
  allowlist?: string[] | null;
  /** Manages the allowlist, the subscribers and the pool. Defaults to the sender. */
  owner?: string | null;
  params: Params;
  rules: SequentialRules;
  /** The first height of round 0. Defaults to the next block. */
  start_height?: number | null;
}
