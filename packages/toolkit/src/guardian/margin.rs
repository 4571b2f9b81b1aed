//! How far an action's gas limit should lie above its rehearsed gas.

use lookout_guardian::limits::MIN_ACTION_GAS;
use serde::Serialize;

/// A suggested limit, in percent of the rehearsed gas: a target's state may have grown by the time of
/// an incident.
pub const GOOD_MARGIN: u64 = 150;
/// Below this a limit is too low, even if the rehearsal fits in it.
pub const LEAST_MARGIN: u64 = 115;
/// Above this it takes more of a block than it is likely ever to use.
const MOST_MARGIN: u64 = 300;
/// Limits are rounded up to this.
const GAS_STEP: u64 = 10_000;

/// How an action's gas limit suits its gas.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Fit {
    TooLow,
    Good,
    TooHigh,
}

impl Fit {
    pub fn of(limit: u64, gas: u64) -> Self {
        match limit.saturating_mul(100) / gas.max(1) {
            // The least limit that a guardian takes cannot be too high.
            LEAST_MARGIN.. if limit <= MIN_ACTION_GAS => Self::Good,
            ..LEAST_MARGIN => Self::TooLow,
            LEAST_MARGIN..=MOST_MARGIN => Self::Good,
            _ => Self::TooHigh,
        }
    }
}

pub fn with_margin(gas: u64, percent: u64) -> u64 {
    (gas.saturating_mul(percent) / 100).next_multiple_of(GAS_STEP)
}

/// The limit to put in place of `current`. Two rehearsals differ by a thousand gas or so, which is
/// not worth a transaction.
pub fn retuned(current: u64, gas: u64, percent: u64) -> u64 {
    let wanted = with_margin(gas, percent).max(MIN_ACTION_GAS);
    match current.abs_diff(wanted) <= GAS_STEP && Fit::of(current, gas) == Fit::Good {
        true => current,
        false => wanted,
    }
}
