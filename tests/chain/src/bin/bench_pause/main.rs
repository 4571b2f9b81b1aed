//! Measures the blocks from a provable incident to a paused market. `scripts/bench.sh pause` runs it.
//!
//! Blocks are counted from the one after which the validator shows the incident, so a pause in the next
//! block is 1. The goal is 1 in 95% of incidents and never over 2, apart from the blocks that every node
//! keeps free for a window. A reporter keeps none free, and gets no such allowance.
//!
//! # Method
//!
//! The chain has one validator, on loopback, and runs at its own pace. The three protocols run at once,
//! on the terms of `terms.rs`, each with three nodes, the demo market and a guardian of one action. The
//! watchers are a release build with default settings, and take evidence from the chain.
//!
//! Each incident begins a random part of a round after the last was paid for. Then the nodes' watchers
//! stop, and one reporter without a stake meets as many incidents again, each up to three blocks after
//! the market was reopened. Heights are read from the contracts.
//!
//! # What changes a figure
//!
//! - Network delay adds blocks, and so does other work on the machine's cores.
//! - With longer rounds the paid alert comes later, and a smaller share of the blocks is kept free.
//! - In a narrow window an alert calls no subscriber, so its notice comes at least a block after it.
//! - Each report is charged to the watcher's budget for guardians. Dozens of incidents a few blocks apart
//!   can use that up, and later ones wait for it to refill. A lower `gas_limit` makes it last longer.

mod scene;
mod tally;
mod terms;

use std::process::ExitCode;
use std::thread;
use std::time::Instant;

use lookout_chain_tests::chain;

use crate::scene::Scene;
use crate::tally::Tally;
use crate::terms::Protocol;

fn main() -> ExitCode {
    let incidents = std::env::args().nth(1).and_then(|count| count.parse().ok());
    let Some(incidents @ 1..) = incidents else {
        eprintln!("usage: bench-pause INCIDENTS, which is at least 1");
        return ExitCode::FAILURE;
    };
    let (started, first_height) = (Instant::now(), chain().height());
    let tallies = measure(incidents);
    let block_time = (started.elapsed()).div_f64((chain().height() - first_height) as f64);

    println!(
        "block time: {} ms\n\n{}",
        block_time.as_millis(),
        Tally::HEADER
    );
    tallies.iter().for_each(|tally| println!("{tally}"));
    let misses = Vec::from_iter(tallies.iter().filter(|tally| !tally.meets_the_goal()));
    for Tally { setting, .. } in &misses {
        eprintln!("{setting} misses the goal: one block in 95%, and never over two");
    }
    ExitCode::from(u8::from(!misses.is_empty()))
}

/// Plays the protocols at once. None begins until all are set up, as storing code stalls the chain.
fn measure(incidents: usize) -> Vec<Tally> {
    let mut scenes = in_parallel(Protocol::ALL, Scene::new);
    let mut tallies = in_parallel(&scenes, |scene| scene.play(incidents));
    scenes.iter_mut().for_each(Scene::leave_it_to_a_reporter);
    tallies.extend(in_parallel(&scenes, |scene| scene.play(incidents)));
    tallies
}

fn in_parallel<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    thread::scope(|scope| {
        let threads = Vec::from_iter(items.into_iter().map(|item| scope.spawn(|| work(item))));
        (threads.into_iter().map(|each| each.join().unwrap())).collect()
    })
}
