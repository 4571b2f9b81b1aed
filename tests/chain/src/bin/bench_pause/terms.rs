//! The terms of examples/deploy.toml, with three seats and a round short enough to play fifty.

use lookout_chain_tests::{Plan, chain};
use serde_json::json;

pub const NODES: usize = 3;
pub const PERIOD_BLOCKS: u64 = 12;
const NOTICE_BLOCKS: u64 = 2;
const COMMIT_BLOCKS: u64 = 3;
const REVEAL_BLOCKS: u64 = 6;

#[derive(Clone, Copy)]
pub enum Protocol {
    Lockstep,
    Sequential,
    CommitReveal,
}

impl Protocol {
    pub const ALL: [Self; 3] = [Self::Lockstep, Self::Sequential, Self::CommitReveal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lockstep => "lockstep",
            Self::Sequential => "sequential",
            Self::CommitReveal => "commit-reveal",
        }
    }

    pub fn plan(self) -> Plan {
        let rules = match self {
            Self::Lockstep => json!({ "period_blocks": PERIOD_BLOCKS, "window_blocks": 1 }),
            Self::Sequential => {
                json!({ "slot_blocks": PERIOD_BLOCKS / NODES as u64, "order": "rotating" })
            }
            Self::CommitReveal => json!({
                "period_blocks": PERIOD_BLOCKS,
                "commit_blocks": COMMIT_BLOCKS,
                "reveal_blocks": REVEAL_BLOCKS,
            }),
        };
        let params = json!({ "max_nodes": NODES, "notice_blocks": NOTICE_BLOCKS });
        let validator =
            json!({ "code_id": chain().code_id("probe"), "msg": { "is_strict": true } });
        Plan::new(self.name(), rules).with(json!({ "params": params, "validator": validator }))
    }

    /// Whether every node keeps the block at `offset` in a round free: the block before a window,
    /// and the one in which it may have to act.
    pub fn keeps_free(self, offset: u64) -> bool {
        let last = PERIOD_BLOCKS - 1;
        match self {
            Self::Lockstep => [last, 0].contains(&offset),
            // Within a round, one node's slot leaves the others free to report.
            Self::Sequential => offset == last,
            Self::CommitReveal => [last, 0, COMMIT_BLOCKS - 1, COMMIT_BLOCKS].contains(&offset),
        }
    }
}
