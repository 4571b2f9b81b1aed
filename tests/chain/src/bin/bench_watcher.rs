//! Measures how soon a watcher's alerts land, and its memory. `scripts/bench.sh` runs it, and
//! docs/performance.md has the method.

use std::process::ExitCode;

use lookout_chain_tests::{Deployment, Plan, chain};
use serde_json::json;

const PERIOD_BLOCKS: u64 = 10;
const WINDOW_BLOCKS: u64 = 3;

fn main() -> ExitCode {
    let rounds = std::env::args()
        .nth(1)
        .and_then(|rounds| rounds.parse().ok());
    let Some(rounds @ 2..) = rounds else {
        eprintln!("usage: bench-watcher ROUNDS, which is at least 2");
        return ExitCode::FAILURE;
    };
    measure(rounds);
    ExitCode::SUCCESS
}

fn measure(rounds: usize) {
    let [operator, node] = chain().accounts();
    let rules = json!({ "period_blocks": PERIOD_BLOCKS, "window_blocks": WINDOW_BLOCKS });
    let plan = Plan::new("lockstep", rules).with(json!({ "params": { "notice_blocks": 2 } }));
    let deployment = plan.deploy(operator);
    deployment.stake(&node, 2);
    let watcher = deployment.watch(&node);

    let (started, first_height) = (std::time::Instant::now(), chain().height());
    let (mut blocks, mut memory) = (Vec::new(), Vec::new());
    for count in 1..=rounds {
        let block = play_round(&deployment, count);
        let landed = block.map_or("missed".into(), |block| format!("block {block}"));
        eprintln!("round {count} of {rounds}: {landed}");
        blocks.push(block);
        memory.push(watcher.resident_kib());
    }
    let block_time = started
        .elapsed()
        .div_f64((chain().height() - first_height) as f64);
    watcher.terminate();

    println!("block time: {} ms", block_time.as_millis());
    for (label, last) in [
        ("in the first block", 1),
        ("within the window", WINDOW_BLOCKS),
    ] {
        let landed = blocks
            .iter()
            .flatten()
            .filter(|block| **block <= last)
            .count();
        let percent = 100.0 * landed as f64 / rounds as f64;
        println!("landed {label}: {landed} of {rounds} ({percent:.0}%)");
    }
    for count in [1, rounds / 2, rounds] {
        let megabytes = memory[count - 1] as f64 * 1024.0 / 1e6;
        println!("resident after round {count}: {megabytes:.1} MB");
    }
}

/// Raises an incident, and gives the block of its window, from 1, in which the alert landed.
fn play_round(deployment: &Deployment, count: usize) -> Option<u64> {
    let round = deployment.raise(&format!("incident-{count}"));
    let opening = deployment.opening_height(round);
    chain().wait_for_height(opening + WINDOW_BLOCKS - 1);
    let alert = deployment
        .proven()
        .into_iter()
        .find(|alert| alert.round == round)?;
    Some(alert.height - opening + 1)
}
