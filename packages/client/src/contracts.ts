// Every contract's client and types. None of this imports anything at run time.
import type { Notice, StaleFeed } from "./generated/index.js";

export type * from "./base.js";
export * from "./generated/index.js";

/** The message that a protocol sends to each subscriber. */
export interface SubscriberMsg {
  lookout_alert: Notice;
}

/** The queries of the validator interface. They give a `Verdict` and an `EvidenceResponse`. */
export type ValidatorQuery = Extract<StaleFeed.QueryMsg, { validate_alert: unknown } | { evidence: unknown }>;
