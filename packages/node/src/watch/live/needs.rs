//! How quick the way to the chain must be, for a deployment's windows.

use std::time::Duration;

use lookout_api::config::Rules;
use lookout_api::response::ConfigResponse;

use crate::watch::duty::can_vote_ahead;

/// The round trips from a block to a duty that was not prepared: the evidence, the contract's word on
/// it, a simulation and the broadcast.
const COLD_TRIPS: u32 = 4;
/// An enclave must also be shown the block, and for a reveal a proof.
const ATTESTED_TRIPS: u32 = 8;
/// A second try must first learn the fate and the receipt of the first, and simulates the message itself.
const RETRY_TRIPS: u32 = 7;

/// What was measured of the way.
#[derive(Clone, Copy)]
pub(in crate::watch) struct Pace {
    pub interval: Duration,
    pub round_trip: Duration,
    /// How long after the chain's own nodes the watcher hears of a block.
    pub lag: Duration,
}

impl Pace {
    /// From the first block that a try could land in, to the one that it does.
    pub fn blocks_per_try(self) -> u64 {
        self.blocks(self.steps(RETRY_TRIPS))
    }

    /// Which block a transaction lands in, from 1, if it arrives `delay` after a block was announced. The
    /// next is proposed before a whole interval has passed: two fifths of it are taken to be gone.
    fn blocks(self, delay: Duration) -> u64 {
        let late = self.lag + delay + self.interval * 2 / 5;
        1 + late.div_duration_f64(self.interval) as u64
    }

    /// A step that outlasts its block also waits for the one before it.
    fn steps(self, trips: u32) -> Duration {
        let step = self.round_trip * trips;
        step + step.saturating_sub(self.interval)
    }
}

#[derive(Clone, Copy)]
pub(in crate::watch) struct Needs {
    /// The shortest, in blocks.
    pub window: u64,
    /// How many blocks before the last one a duty can be known.
    ahead: u64,
    trips: u32,
}

impl Needs {
    pub fn of(config: &ConfigResponse, reads_the_chain: bool) -> Self {
        let notice = u64::from(config.params.notice_blocks).saturating_sub(1);
        let (window, ahead, trips) = match &config.rules {
            Rules::Lockstep(rules) => (rules.window_blocks, notice, COLD_TRIPS),
            Rules::Sequential(rules) => (rules.slot_blocks, notice, COLD_TRIPS),
            Rules::CommitReveal(rules) if config.rules.attested().is_some() => {
                (rules.commit_blocks, 0, ATTESTED_TRIPS)
            }
            Rules::CommitReveal(rules) => {
                let ahead = can_vote_ahead(config, rules, reads_the_chain);
                (rules.commit_blocks, ahead.into(), COLD_TRIPS)
            }
        };
        Self {
            window: window.into(),
            ahead,
            trips,
        }
    }

    /// The block of its window, from 1, in which a duty would land whose incident came as late as it may.
    pub fn landing(self, pace: Pace) -> u64 {
        let unprepared = pace.blocks(pace.steps(self.trips));
        (pace.blocks(pace.round_trip / 2)).max(unprepared.saturating_sub(self.ahead))
    }

    /// Whether a transaction that is ready would arrive in time, if blocks are heard of at once.
    pub fn can_send(self, pace: Pace) -> bool {
        let lag = Duration::ZERO;
        Pace { lag, ..pace }.blocks(pace.round_trip / 2) <= self.window
    }

    pub fn fit(self, pace: Pace) -> bool {
        self.landing(pace) <= self.window
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::{COLD_TRIPS, Needs, Pace};

    fn landing(notice: u64, round_trip_ms: u64, lag_ms: u64) -> u64 {
        let needs = Needs {
            window: 1,
            ahead: notice - 1,
            trips: COLD_TRIPS,
        };
        needs.landing(Pace {
            interval: Duration::from_millis(550),
            round_trip: Duration::from_millis(round_trip_ms),
            lag: Duration::from_millis(lag_ms),
        })
    }

    #[test]
    fn with_notice_a_far_endpoint_makes_the_first_block_as_it_does_on_four_validators() {
        assert_eq!([0, 60, 150].map(|ms| landing(3, ms, 0)), [1, 1, 1]);
    }

    #[test]
    fn without_notice_four_round_trips_must_fit_in_a_block() {
        assert_eq!([60, 150].map(|ms| landing(1, ms, 0)), [1, 2]);
    }

    #[test]
    fn no_notice_makes_up_for_hearing_of_blocks_late() {
        assert_eq!([550, 16_500].map(|ms| landing(100, 0, ms)), [2, 31]);
    }
}
