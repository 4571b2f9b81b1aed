// Generated from schema/ by `npm run generate`. Do not edit.

import type { Layout } from "../layout.js";

export const LAYOUTS: Record<string, Layout> = {
  breaker_tripped: [{ name: "round", kind: "number" }],
  breaker_reset: [{ name: "round", kind: "number" }],
  owner_proposed: [
    { name: "owner", kind: "string" },
    { name: "proposed", kind: "string", isOptional: true },
  ],
  owner_changed: [{ name: "owner", kind: "string" }],
  guardian_acted: [
    { name: "action", kind: "string" },
    { name: "incident", kind: "string" },
    { name: "source", kind: ["report", "notice"] },
  ],
  guardian_failed: [
    { name: "action", kind: "string" },
    { name: "error", kind: "string" },
    { name: "incident", kind: "string" },
  ],
  guardian_retried: [
    { name: "action", kind: "string" },
    { name: "incident", kind: "string" },
  ],
  guardian_ignored: [
    { name: "reason", kind: "string" },
    { name: "round", kind: "number" },
  ],
  guardian_dismissed: [{ name: "incident", kind: "string" }],
  guardian_actions_set: [{ name: "count", kind: "number" }],
  guardian_sent: [{ name: "count", kind: "number" }],
  payroll_checked_in: [
    { name: "amount", kind: "string" },
    { name: "epoch", kind: "number" },
    { name: "node", kind: "string" },
  ],
  payroll_collected: [
    { name: "amount", kind: "string" },
    { name: "node", kind: "string" },
  ],
  payroll_funded: [
    { name: "amount", kind: "string" },
    { name: "funder", kind: "string" },
  ],
  payroll_recalled: [
    { name: "amount", kind: "string" },
    { name: "from_height", kind: "number" },
  ],
  payroll_withdrawn: [
    { name: "amount", kind: "string" },
    { name: "recipient", kind: "string" },
  ],
  state_anchored: [
    { name: "anchor", kind: "number" },
    { name: "hash", kind: "string" },
    { name: "height", kind: "number" },
  ],
  state_frozen: [{ name: "from_height", kind: "number" }],
  staked: [
    { name: "amount", kind: "string" },
    { name: "node", kind: "string" },
    { name: "stake", kind: "string" },
  ],
  joined: [
    { name: "from_round", kind: "number" },
    { name: "node", kind: "string" },
    { name: "seat", kind: "number" },
  ],
  unstaked: [
    { name: "leaves_at_height", kind: "number" },
    { name: "node", kind: "string" },
  ],
  withdrawn: [
    { name: "node", kind: "string" },
    { name: "rewards", kind: "string" },
    { name: "stake", kind: "string" },
  ],
  claimed: [
    { name: "node", kind: "string" },
    { name: "rewards", kind: "string" },
  ],
  signer_set: [
    { name: "node", kind: "string" },
    { name: "signer", kind: "string", isOptional: true },
  ],
  enclave_registered: [
    { name: "node", kind: "string" },
    { name: "public_key", kind: "string" },
  ],
  committed: [
    { name: "node", kind: "string" },
    { name: "round", kind: "number" },
  ],
  revealed: [
    { name: "alert", kind: "boolean" },
    { name: "node", kind: "string" },
    { name: "round", kind: "number" },
  ],
  proven: [
    { name: "incident", kind: "string" },
    { name: "node", kind: "string" },
    { name: "round", kind: "number" },
  ],
  alerted: [
    { name: "cause", kind: ["proven", "missing_reveals"] },
    { name: "incident", kind: "string", isOptional: true },
    { name: "round", kind: "number" },
  ],
  settled: [
    { name: "alerters", kind: "number" },
    { name: "bounty", kind: "string" },
    { name: "burned", kind: "string" },
    { name: "members", kind: "number" },
    { name: "payers", kind: "number" },
    { name: "reward_each", kind: "string" },
    { name: "round", kind: "number" },
    { name: "slashed", kind: "string" },
    { name: "to_pool", kind: "string" },
  ],
  notice_failed: [
    { name: "round", kind: "number" },
    { name: "subscriber", kind: "string" },
  ],
  notice_retried: [
    { name: "round", kind: "number" },
    { name: "subscriber", kind: "string" },
  ],
  burn_failed: [{ name: "amount", kind: "string" }],
  funded: [
    { name: "amount", kind: "string" },
    { name: "pool", kind: "string" },
    { name: "sender", kind: "string" },
  ],
  pool_withdrawn: [
    { name: "amount", kind: "string" },
    { name: "pool", kind: "string" },
    { name: "recipient", kind: "string" },
  ],
  allowlist_changed: [
    { name: "address", kind: "string" },
    { name: "allowed", kind: "boolean" },
  ],
  subscriber_added: [
    { name: "gas_limit", kind: "number" },
    { name: "subscriber", kind: "string" },
  ],
  subscriber_removed: [{ name: "subscriber", kind: "string" }],
  checkpoint_set: [
    { name: "hash", kind: "string" },
    { name: "height", kind: "number" },
  ],
};
