//! Whether a window has time for a second try through this endpoint.
//!
//! A first try fails at no fault of the node if a subscriber aborts it, or if the validator costs more
//! than `extra_gas`. The second gets past both, but only if it can still land.

use std::time::Duration;

use lookout_api::config::Rules;

use crate::watch::form::TWO_TRIES_BLOCKS;
use crate::watch::live::Pace;

/// How many blocks of a window one try takes, through an endpoint that hears of each block at once.
pub fn blocks_per_try(block_time: Duration, round_trip: Duration) -> u64 {
    let pace = Pace {
        interval: block_time.max(Duration::from_millis(1)),
        round_trip,
        lag: Duration::ZERO,
    };
    pace.blocks_per_try()
}

/// What is at risk for want of a second try, as sentences.
pub fn hazards_of_pace(rules: &Rules, blocks_per_try: u64, is_bundled: bool) -> Vec<String> {
    let (commits, evidence) = match rules {
        Rules::Lockstep(rules) => (None, rules.window_blocks),
        Rules::Sequential(rules) => (None, rules.slot_blocks),
        Rules::CommitReveal(rules) => (Some(rules.commit_blocks), rules.reveal_blocks),
    };
    let needed = blocks_per_try.saturating_mul(2);
    let too_short = |blocks: u64| {
        format!(
            "two tries take about {needed} blocks through this endpoint, and a window has {blocks}"
        )
    };
    // In a shorter window even the first try calls no subscriber.
    let exposed = (commits.into_iter().chain([evidence]).map(u64::from))
        .find(|blocks| (TWO_TRIES_BLOCKS..needed).contains(blocks));
    let aborts = exposed.map(|blocks| {
        format!(
            "{}. A subscriber that aborts the first try can so have this node slashed. Use a nearer \
             endpoint.",
            too_short(blocks)
        )
    });
    let gas = (!is_bundled && u64::from(evidence) < needed).then(|| {
        format!(
            "{}. The validator is not a bundled one, and if it costs more than `extra_gas`, the first \
             try fails and this node is slashed. Find out its cost before you stake.",
            too_short(evidence.into())
        )
    });
    aborts.into_iter().chain(gas).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::hazards_of_pace;

    /// Whether it warns of aborts, and of the validator.
    fn warns(rules: Value, blocks_per_try: u64, is_bundled: bool) -> [bool; 2] {
        let rules = serde_json::from_value(rules).unwrap();
        let said = hazards_of_pace(&rules, blocks_per_try, is_bundled).concat();
        ["aborts", "extra_gas"].map(|cause| said.contains(cause))
    }

    #[test]
    fn a_window_that_is_too_short_for_two_tries_is_warned_of() {
        let lockstep = |blocks| json!({"lockstep": {"period_blocks": 60, "window_blocks": blocks}});
        assert_eq!(warns(lockstep(1), 1, true), [false, false]);
        assert_eq!(warns(lockstep(1), 1, false), [false, true]);
        assert_eq!(warns(lockstep(3), 3, true), [false, false]);
        assert_eq!(warns(lockstep(5), 3, false), [true, true]);
        assert_eq!(warns(lockstep(6), 3, false), [false, false]);
        let ballots = json!({"commit_reveal": {"period_blocks": 60, "commit_blocks": 5, "reveal_blocks": 10}});
        assert_eq!(warns(ballots, 3, false), [true, false]);
    }
}
