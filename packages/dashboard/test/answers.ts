// Made-up answers of a protocol contract with 31 seats and a penalty of 1,000.
import type { ConfigResponse, ResistanceResponse, Rules } from "../src/client";

const WINDOWS = { period_blocks: 60, commit_blocks: 5, reveal_blocks: 10 };
const checkpoint = { height: 1, hash: "00".repeat(32) };

export const PLAIN: Rules = { commit_reveal: WINDOWS };
export const ATTESTED: Rules = {
  commit_reveal: {
    ...WINDOWS,
    attested: { verifier: "inj1verifier", checkpoint, trusting_period_seconds: 1_209_600 },
  },
};

export function lockstep(window_blocks: number, payout: "share" | "burn" = "share"): Rules {
  return { lockstep: { period_blocks: 60, window_blocks, payout } };
}

export function config(rules: Rules, penalty = "1000"): ConfigResponse {
  const params = {
    denom: "token",
    penalty,
    bounty: "0",
    validator: "inj1validator",
    max_nodes: 31,
    unbonding_rounds: 100,
    notice_blocks: 10,
    max_block_time_ms: 2000,
  };
  return { params, rules, period_blocks: 60, start_height: 1, allowlisted: false };
}

/** λn(n−1) as a floor, for 31 nodes of which 3 are staying, with no caveats as in version 0.1.0. */
export const RELEASED: ResistanceResponse = {
  now: { nodes: 31, cost_of_silence: "930000" },
  after_exits: { nodes: 3, cost_of_silence: "6000" },
  bounty: "0",
  at_most: false,
};
