//! Measures how soon watchers' alerts land at three distances from their endpoint, and what a watcher
//! takes to run. Beside each runs a baseline: a minimal client that shows what the network allows at that
//! distance. `scripts/bench.sh` runs it.
//!
//! # Goals
//!
//! - With a round trip of 60 ms, 95% of alerts land in their window's first block.
//! - With 150 ms, every alert lands within two blocks.
//! - At each distance, both shares are within five points of the baseline's.
//! - A watcher makes at most three requests in a quiet block, and stays under 50 MB.
//!
//! # Method
//!
//! The chain has four validators of equal stake, on loopback, and runs at its own pace. All six clients
//! use the first at once, each through a proxy of its own. At 60 ms the proxy holds every byte for 30 ms
//! in each direction, and a new connection takes 60 ms more.
//!
//! The contract is lockstep, on the terms of `terms.rs`, with three nodes and no subscriber. The watchers
//! are a release build with default settings, so they also settle and claim between windows.
//!
//! Each round has an incident of its own, as late as the notice allows: in block 97 for a window that
//! opens at 100. A round whose incident misses its block does not count. For that window a baseline is
//! scored by the bank transfer that it sent on hearing of block 99. Heights are read from the chain's
//! index, and a transaction that fails or never lands is a miss.
//!
//! After the last round the baselines stop and 20 blocks pass. The proxies then count each watcher's HTTP
//! requests for 60 blocks, while the last incident still stands. Opening a WebSocket is one request, and
//! what passes through it is not counted. Memory is the largest resident size that `ps` gives, after each
//! window and after the quiet blocks.
//!
//! This leaves out delay between validators, jitter, packet loss, TLS and full blocks. On a public chain
//! each lowers the share of the first block.

mod baseline;
mod heads;
mod incidents;
mod lane;
mod tally;
mod terms;

use std::process::ExitCode;
use std::time::Instant;

use lookout_chain_tests::{Deployment, chain};

use crate::heads::Heads;
use crate::incidents::Incidents;
use crate::lane::Lane;
use crate::tally::Tally;
use crate::terms::{COOLING_BLOCKS, QUIET_BLOCKS, ROUND_TRIPS_MS, WINDOW_BLOCKS};

fn main() -> ExitCode {
    let rounds = std::env::args().nth(1).and_then(|count| count.parse().ok());
    let Some(rounds @ 2..) = rounds else {
        eprintln!("usage: bench-watcher ROUNDS, which is at least 2");
        return ExitCode::FAILURE;
    };
    let deployment = terms::deploy();
    let mut lanes = ROUND_TRIPS_MS.map(|each| Lane::open(&deployment, each, rounds));

    let (started, first_height) = (Instant::now(), chain().height());
    let openings = play(&deployment, &mut lanes, rounds);
    let block_time = (started.elapsed()).div_f64((chain().height() - first_height) as f64);
    keep_quiet(&mut lanes);
    let tallies = lanes.map(|lane| lane.close(&openings));

    println!("block time: {} ms", block_time.as_millis());
    println!("\n{}", Tally::HEADER);
    tallies.iter().for_each(|tally| println!("{tally}"));
    let misses = Vec::from_iter(tallies.iter().flat_map(Tally::misses));
    misses.iter().for_each(|miss| eprintln!("{miss}"));
    ExitCode::from(u8::from(!misses.is_empty()))
}

/// Gives the heights at which the rounds with an incident opened.
fn play(deployment: &Deployment, lanes: &mut [Lane], rounds: usize) -> Vec<u64> {
    let mut incidents = Incidents::new(deployment);
    let mut heads = Heads::subscribe(chain().address());
    let mut openings = Vec::new();
    for count in 1..=rounds {
        let opening = incidents.raise(&mut heads);
        heads.wait_for(opening + WINDOW_BLOCKS - 1);
        lanes.iter_mut().for_each(Lane::note_memory);
        eprintln!("round {count} of {rounds} opened at height {opening}");
        openings.push(opening);
    }
    openings
}

fn keep_quiet(lanes: &mut [Lane]) {
    eprintln!("counting requests while all is quiet");
    lanes.iter_mut().for_each(Lane::stop_baseline);
    let mut heads = Heads::subscribe(chain().address());
    let start = heads.receive() + COOLING_BLOCKS;
    heads.wait_for(start);
    lanes.iter_mut().for_each(Lane::begin_quiet);
    heads.wait_for(start + QUIET_BLOCKS);
    lanes.iter_mut().for_each(Lane::end_quiet);
}
