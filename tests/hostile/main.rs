//! Random histories in which the honest nodes are the real watcher, the validator is a real one over
//! an awkward feed or a chain's state, gas is counted, and the owner, its subscribers and one node are
//! hostile.
//!
//! After each block no honest node may have lost anything, no false incident may have been proven,
//! and each real one must be on its way to a real circuit breaker, and soon have a real guardian act.
//!
//! They run on the embedded chain, in lockstep, sequential and plain commit-reveal. They leave out
//! enclaves, unsound terms, updates that land later than the notice, state conditions that read a price,
//! and conflicting headers.
//!
//! `LOOKOUT_STEPS` sets the number of blocks for each test, and `LOOKOUT_SEED` the first seed.

mod chain;
mod deployment;
mod feed;
mod gas;
mod history;
mod honest;
mod link;
mod market;
mod mocks;
mod notices;
mod owner;
mod relay;
mod rogue;
mod stage;
mod state;
mod terms;
mod truth;
mod world;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::feed::Feed;
use crate::history::{History, Tally};
use crate::state::{State, Venue};
use crate::terms::Game;
use crate::world::World;

const DEFAULT_HISTORIES: u64 = 4;
/// How many more may be run until each kind of thing has happened.
const SPARE_HISTORIES: u64 = 8;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Runs histories until there have been enough, and each of `kinds` has happened. Histories in which
/// nothing happens would keep any promise.
fn campaign<W: World>(name: &str, kinds: &[&str], plan: impl Fn(u64) -> (Game, W::Setup)) {
    let (first, mut tally) = (setting("LOOKOUT_SEED", 0), Tally::new());
    let wanted = setting("LOOKOUT_STEPS", DEFAULT_HISTORIES * W::BLOCKS).div_ceil(W::BLOCKS);
    let missing = |tally: &Tally| kinds.iter().find(|kind| !tally.contains_key(**kind));
    let mut seed = first;
    while seed < first + wanted || missing(&tally).is_some() {
        let kind = missing(&tally);
        assert!(
            seed < first + wanted + SPARE_HISTORIES,
            "no {kind:?} in {tally:?}"
        );
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let (game, setup) = plan(seed);
            let mut history = History::<W>::new(game, setup, seed);
            (0..W::BLOCKS).for_each(|_| history.step(&mut tally));
        }));
        assert!(outcome.is_ok(), "repeat this with LOOKOUT_SEED={seed}");
        seed += 1;
    }
    println!("{name}, seeds {:?}: {tally:?}", first..seed);
}

fn run(game: Game) {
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
    let kinds = Vec::from_iter(kinds.into_iter().chain(fail_safe));
    campaign::<Feed>(&format!("{game:?}"), &kinds, |_| (game, ()));
}

/// Any four seeds in a row have every game.
fn run_on_state(venue: Venue) {
    let halt = (venue == Venue::Other).then_some("watched chain halted");
    let kinds = [
        "breach of one block",
        "breach across periods",
        "breach undone in its block",
        "validators shifted",
        "validators replaced",
        "late join",
        "restart",
        "round that had to pay",
        "honest proof",
        "rogue proof",
        "honest advance",
        "rogue anchor",
        "hoarded proof sent",
        "proof sent at its last moment",
        "paid proof sent",
        "lapsed proof sent",
        "proof from a promised anchor revealed",
        "forgery sent",
        "pause on an honest report",
    ];
    let kinds = Vec::from_iter(kinds.into_iter().chain(halt));
    let plan = |seed| (Game::ALL[seed as usize % Game::ALL.len()], venue);
    campaign::<State>(&format!("{venue:?} chain"), &kinds, plan);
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

#[test]
fn a_state_validator_keeps_its_promises_on_its_own_chain() {
    run_on_state(Venue::Own);
}

#[test]
fn a_state_validator_keeps_its_promises_on_another_chain() {
    run_on_state(Venue::Other);
}
