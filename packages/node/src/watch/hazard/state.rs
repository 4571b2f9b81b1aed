//! Terms under which one node can prove to a state validator what the others could not.

use lookout_api::config::{Params, Rules};
use lookout_state_validator::Timing;

use super::seconds_to_count;

/// A block to examine the header in, one to prepare the alert in, and the one that it is sent after.
const LEAST_NOTICE_BLOCKS: u32 = 3;

/// What someone should know before deploying, or staking in, a protocol with a state validator.
pub fn hazards_of_state_terms(params: &Params, rules: &Rules, timing: &Timing) -> Vec<String> {
    let hazards = [lapsing_proofs(params, rules, timing), short_notice(params)];
    hazards.into_iter().flatten().collect()
}

/// A state validator's evidence may not outlast the wait for its round.
pub fn lapsing_proofs(params: &Params, rules: &Rules, timing: &Timing) -> Option<String> {
    let (age, needed) = (timing.max_age_seconds, seconds_to_count(params, rules));
    (u64::from(age) <= needed).then(|| {
        format!(
            "evidence counts for {age} s, and may have to wait {needed} s for its round to end. A \
             breach can then lapse before any node could be paid for it."
        )
    })
}

/// The notice is too short for proving a breach to a state validator.
pub fn short_notice(params: &Params) -> Option<String> {
    let notice = params.notice_blocks;
    (notice < LEAST_NOTICE_BLOCKS).then(|| {
        format!(
            "the notice is {notice} blocks, and a watcher needs {LEAST_NOTICE_BLOCKS} to find a breach \
             and prove it. A node that causes one at the last moment can slash the others."
        )
    })
}
