//! Random histories in which the honest nodes are the real watcher, the validator is a real one over
//! an awkward feed, gas is counted, and the owner, its subscribers and one node are hostile.
//!
//! After each block no honest node may have lost anything, no false incident may have been proven,
//! and each real one must be on its way to a real circuit breaker, and soon have a real guardian act.
//!
//! `LOOKOUT_STEPS` sets the number of blocks for each test, and `LOOKOUT_SEED` the first seed.

mod chain;
mod deployment;
mod gas;
mod history;
mod honest;
mod link;
mod market;
mod mocks;
mod owner;
mod relay;
mod rogue;
mod terms;
mod truth;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::history::{History, Tally};
use crate::terms::Game;

const BLOCKS_PER_HISTORY: u64 = 250;
/// How many more may be run until each kind of thing has happened.
const SPARE_HISTORIES: u64 = 8;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

fn run(game: Game) {
    let (first, mut tally) = (setting("LOOKOUT_SEED", 0), Tally::new());
    let wanted = setting("LOOKOUT_STEPS", 1000).div_ceil(BLOCKS_PER_HISTORY);
    let mut seed = first;
    while seed < first + wanted || missing(game, &tally).is_some() {
        let kind = missing(game, &tally);
        assert!(
            seed < first + wanted + SPARE_HISTORIES,
            "no {kind:?} in {tally:?}"
        );
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let mut history = History::new(game, seed);
            (0..BLOCKS_PER_HISTORY).for_each(|_| history.step(&mut tally));
        }));
        assert!(outcome.is_ok(), "repeat this with LOOKOUT_SEED={seed}");
        seed += 1;
    }
    println!("{game:?}, seeds {:?}: {tally:?}", first..seed);
}

/// Something that has not happened yet. Histories in which nothing happens would keep any promise.
fn missing(game: Game, tally: &Tally) -> Option<&'static str> {
    let fail_safe = matches!(game, Game::CommitReveal { .. }).then_some("fail-safe");
    let kinds = [
        "outage proven",
        "deviation proven",
        "lasting incident",
        "honest proof",
        "rogue proof",
        "old report sent",
        "burn in an honest transaction",
        "notice swallowed",
        "notice retried to the breaker",
        "update in a window",
        "pool withdrawn",
        "pause on an honest report",
        "action swallowed",
        "burn in a report",
        "duty aborted",
    ];
    (kinds.into_iter().chain(fail_safe)).find(|kind| !tally.contains_key(kind))
}

#[test]
fn lockstep_keeps_its_promises() {
    run(Game::Lockstep);
}

#[test]
fn sequential_keeps_its_promises() {
    run(Game::Sequential);
}

#[test]
fn commit_reveal_keeps_its_promises() {
    run(Game::CommitReveal {
        slash_absent: false,
    });
}

#[test]
fn slashing_commit_reveal_keeps_its_promises() {
    run(Game::CommitReveal { slash_absent: true });
}
