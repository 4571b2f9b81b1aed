//! Random histories, against a model that shares no code with the contracts.
//!
//! After each step every stake, reward, wage and bank balance must be the model's, and a node that does
//! its duty must have lost nothing. At the end everyone leaves with what they are owed.
//!
//! There is no gas here, onsets are heights, and the validator never changes its mind. The scenarios and
//! the hostile histories cover onset times and lapsing evidence, and the real chain covers true gas.
//!
//! `LOOKOUT_STEPS` sets the number of steps for each test, and `LOOKOUT_SEED` the first seed.

mod history;
mod model;
mod payday;
mod wages;
mod world;

use std::panic::{AssertUnwindSafe, catch_unwind};

use lookout_tests::Protocol;

use crate::history::{History, Tally};

const STEPS_PER_HISTORY: u64 = 250;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

fn run(protocol: Protocol, is_attested: bool) {
    let (first, mut tally) = (setting("LOOKOUT_SEED", 0), Tally::new());
    for seed in first..first + setting("LOOKOUT_STEPS", 2000).div_ceil(STEPS_PER_HISTORY) {
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let mut history = History::new(protocol, is_attested, seed);
            (0..STEPS_PER_HISTORY).for_each(|_| history.step(&mut tally));
            history.finish(&mut tally);
        }));
        assert!(outcome.is_ok(), "repeat this with LOOKOUT_SEED={seed}");
    }
    println!("{protocol:?}: accepted {tally:?}");
    // Histories in which nothing happens would agree with any model.
    for kind in [
        "alerted round",
        "stake",
        "unstake",
        "withdraw",
        "claim",
        "withdraw pool",
        "whole wage",
        "shared wage",
        "collect",
        "withdraw recalled",
    ] {
        assert!(tally[kind] > 0, "no {kind} in {tally:?}");
    }
}

macro_rules! histories {
    ($($name:ident: $protocol:ident, $is_attested:literal;)*) => {$(
        #[test]
        fn $name() {
            run(Protocol::$protocol, $is_attested);
        }
    )*};
}

histories! {
    lockstep_follows_the_model: Lockstep, false;
    burning_lockstep_follows_the_model: Burned, false;
    lexicographic_sequential_follows_the_model: Sequential, false;
    rotating_sequential_follows_the_model: Rotating, false;
    private_sequential_follows_the_model: Vrf, false;
    commit_reveal_follows_the_model: CommitReveal, false;
    slashing_commit_reveal_follows_the_model: SlashAbsent, false;
    attested_commit_reveal_follows_the_model: SlashAbsent, true;
}
