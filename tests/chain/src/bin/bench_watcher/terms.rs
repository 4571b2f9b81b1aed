//! The conditions of a run, and its goals.

use lookout_chain_tests::{Deployment, Plan, chain};
use serde_json::json;

pub const ROUND_TRIPS_MS: [u64; 3] = [0, 60, 150];
const PERIOD_BLOCKS: u64 = 10;
pub const WINDOW_BLOCKS: u64 = 3;
pub const NOTICE_BLOCKS: u64 = 3;
/// Time to settle the last round and claim its rewards, before the chain counts as quiet.
pub const COOLING_BLOCKS: u64 = 2 * PERIOD_BLOCKS;
pub const QUIET_BLOCKS: u64 = 60;

/// At this round trip, this share of alerts must land within this many blocks.
pub struct Promptness {
    pub round_trip_ms: u64,
    pub percent: usize,
    pub blocks: u64,
}

pub const PROMPTNESS: [Promptness; 2] = [
    Promptness {
        round_trip_ms: 60,
        percent: 95,
        blocks: 1,
    },
    Promptness {
        round_trip_ms: 150,
        percent: 100,
        blocks: 2,
    },
];
pub const MAX_POINTS_BEHIND: usize = 5;
pub const MAX_REQUESTS_PER_BLOCK: u64 = 3;
pub const MEMORY_LIMIT_MB: f64 = 50.0;

pub fn deploy() -> Deployment {
    let [operator] = chain().accounts();
    let rules = json!({ "period_blocks": PERIOD_BLOCKS, "window_blocks": WINDOW_BLOCKS });
    Plan::new("lockstep", rules)
        .with(json!({ "params": { "notice_blocks": NOTICE_BLOCKS } }))
        // As with a bundled validator, the evidence of an incident that is over proves nothing.
        .with(json!({ "validator": { "code_id": chain().code_id("probe"), "msg": { "is_strict": true } } }))
        .deploy(operator)
}
