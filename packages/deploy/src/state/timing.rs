//! A state validator's timing: the file's own figures, and defaults for the rest.

use std::time::Duration;

use anyhow::{Context, Result};
use lookout_node::chain::ChainError;
use lookout_node::watch::seconds_to_count;
use lookout_state_validator::Timing;
use lookout_toolkit::conditions::outlasts_unbonding;

use super::outline::Outline;
use super::verdict::Verdict;
use crate::file::ValidatorTable;

const LONGEST_TRUST: u64 = 14 * 24 * 60 * 60;
/// A watcher scans this far back at each start, so it is no longer than a restart needs.
const LEAST_AGE: u64 = 600;
/// Evidence outlasts this many of the waits for its round to end.
const ROUNDS_OF_AGE: u64 = 3;
/// Once a period has paid, only the guardian protects its condition.
const USUAL_PERIOD: u64 = 300;
/// The contract allows no more periods in the maximum age.
const PERIODS_OF_AGE: u64 = 60;
const BLOCKS_OF_STEP: u128 = 3;
/// In seconds. The most is the contract's.
const STEP_BOUNDS: (u128, u128) = (10, 600);

/// The figures that the file sets.
#[derive(Clone, Copy, Default)]
pub struct Wishes {
    period: Option<u32>,
    max_age: Option<u32>,
    trusting_period: Option<u32>,
    onset_step: Option<u32>,
}

/// What the defaults follow from. All but the last are in seconds.
pub struct Pace {
    round: u64,
    to_count: u64,
    unbonding: Option<u64>,
    block_time: Option<Duration>,
}

impl Pace {
    pub fn new(outline: &Outline, unbonding: Option<u64>, block_time: Option<Duration>) -> Self {
        let (params, blocks) = (&outline.config.params, outline.config.period_blocks.get());
        Self {
            round: (blocks.saturating_mul(params.max_block_time_ms.into())).div_ceil(1000),
            to_count: seconds_to_count(params, outline.rules),
            unbonding,
            block_time,
        }
    }
}

impl Wishes {
    pub fn of(table: &ValidatorTable) -> Self {
        Self {
            period: table.period_seconds,
            max_age: table.max_age_seconds,
            trusting_period: table.trusting_period_seconds,
            onset_step: table.onset_step_seconds,
        }
    }

    pub fn named(self) -> [(&'static str, Option<u32>); 4] {
        [
            ("period_seconds", self.period),
            ("max_age_seconds", self.max_age),
            ("trusting_period_seconds", self.trusting_period),
            ("onset_step_seconds", self.onset_step),
        ]
    }

    /// The first key in which `timing` differs.
    pub fn unmet_by(self, timing: &Timing) -> Option<&'static str> {
        let found = [
            timing.period_seconds,
            timing.max_age_seconds,
            timing.trusting_period_seconds,
            timing.onset_step_seconds,
        ];
        let mut pairs = self.named().into_iter().zip(found);
        let unmet = pairs.find(|((_, wish), found)| wish.is_some_and(|wish| wish != *found));
        unmet.map(|((key, _), _)| key)
    }

    pub fn complete(self, pace: &Pace) -> Result<Timing> {
        let trust = pace
            .unbonding
            .map(|it| (it.saturating_mul(2) / 3).min(LONGEST_TRUST));
        let trust = self.trusting_period.or(trust.map(narrow)).context(
            "the watched chain does not tell its unbonding period; set `trusting_period_seconds` to \
             about two thirds of it",
        )?;
        let age = pace.to_count.saturating_mul(ROUNDS_OF_AGE).max(LEAST_AGE);
        let age = self.max_age.unwrap_or(narrow(age));
        let period = (u64::from(age).div_ceil(PERIODS_OF_AGE)).max(pace.round.max(USUAL_PERIOD));
        let blocks = BLOCKS_OF_STEP * pace.block_time.unwrap_or_default().as_millis();
        let step = blocks.div_ceil(1000).clamp(STEP_BOUNDS.0, STEP_BOUNDS.1);

        let mut timing = Timing::new(self.period.unwrap_or(narrow(period)), age, trust);
        timing.onset_step_seconds = self.onset_step.unwrap_or(narrow(step));
        timing.check().with_context(|| {
            format!("with a trusting period of {trust} s and a maximum age of {age} s")
        })?;
        Ok(timing)
    }
}

/// The contract refuses what is too large for this.
fn narrow(seconds: impl TryInto<u32>) -> u32 {
    seconds.try_into().unwrap_or(u32::MAX)
}

pub fn judge_age(outline: &Outline, timing: &Timing, verdict: &mut Verdict) {
    let needed = seconds_to_count(&outline.config.params, outline.rules);
    let (age, better) = (timing.max_age_seconds, needed.saturating_mul(ROUNDS_OF_AGE));
    if u64::from(age) <= needed {
        verdict.faults.push(format!(
            "max_age_seconds = {age} lets evidence lapse before it counts, which can take {needed} s. \
             Use {better} or more."
        ));
    }
}

pub fn judge_trust(timing: &Timing, unbonding: &Result<u64, ChainError>, verdict: &mut Verdict) {
    match outlasts_unbonding(timing.trusting_period_seconds, unbonding) {
        Ok(fault) => verdict.faults.extend(fault),
        Err(doubt) => verdict.warnings.push(doubt),
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::{Pace, Wishes};

    const DAY: u64 = 86_400;

    /// The period, the maximum age, the trusting period and the step.
    fn defaults(round: u64, to_count: u64, unbonding: u64, block_ms: u64) -> [u32; 4] {
        let pace = Pace {
            round,
            to_count,
            unbonding: Some(unbonding),
            block_time: Some(Duration::from_millis(block_ms)),
        };
        let timing = Wishes::default().complete(&pace).unwrap();
        [
            timing.period_seconds,
            timing.max_age_seconds,
            timing.trusting_period_seconds,
            timing.onset_step_seconds,
        ]
    }

    #[test]
    fn a_quick_chain_gets_the_least_figures_and_at_most_two_weeks_of_trust() {
        assert_eq!(defaults(10, 25, 28 * DAY, 700), [300, 600, 1_209_600, 10]);
    }

    #[test]
    fn slow_rounds_and_blocks_raise_them_and_short_unbonding_lowers_the_trust() {
        assert_eq!(defaults(900, 2000, 3 * DAY, 6100), [900, 6000, 172_800, 19]);
        assert_eq!(defaults(60, 12_000, 21 * DAY, 700)[..2], [600, 36_000]);
    }

    #[test]
    fn without_an_unbonding_period_the_file_must_set_the_trust() {
        let pace = Pace {
            round: 10,
            to_count: 25,
            unbonding: None,
            block_time: None,
        };
        assert!(Wishes::default().complete(&pace).is_err());
        let wishes = Wishes {
            trusting_period: Some(9000),
            ..Wishes::default()
        };
        assert!(wishes.complete(&pace).is_ok());
    }
}
