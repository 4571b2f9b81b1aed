//! Measures the gas of whole transactions on a real chain. `scripts/gas.sh` runs it. `goals.rs` states
//! the goals, and the top of each other file says what it sets up.
//!
//! # Method
//!
//! Two baselines stand beside the messages: `empty`, an `execute` that does nothing, and `naive`, which
//! reads and writes one map entry for each node. A query is made from a transaction, so its figure
//! includes `empty`.
//!
//! One node alerts, from the last slot in sequential, and every other is slashed and drops out. Its hot
//! key sends `alert`, `commit` and `reveal`. The validator is a minimal one, and only the messages about
//! a subscriber have one. The other nodes' stakes are taken off chain and copied into storage, and round
//! 0 is moved back in place of waiting for a window.
//!
//! The attestation is under the test root, with Nitro's five signatures. One from AWS is about 900 bytes
//! longer, at 13 gas a byte.
//!
//! # What changes a figure
//!
//! - A message that finds a round due also pays what `settle` costs above `empty`.
//! - A seat takes one byte up to 31 penalties, two up to 4,095 and three up to 524,287, and one or two
//!   more once it is leaving. A byte costs 3 gas to read and 30 to write. Here one byte becomes two;
//!   with three or more, each node adds over 80 gas.
//! - An `eth_secp256k1` signature adds about 21,000, and an account's first transaction about 14,000.
//! - A full page of `alerts`, or of `nodes` that all await rewards, reads a settlement for each item. At
//!   10,000 nodes each has up to 2,500 bytes, which adds about 900,000 in all.
//! - History adds nothing but a few bytes of round numbers, as `tests/scenarios/history.rs` shows.

mod busy;
mod figures;
mod goals;
mod guardian;
mod payroll;
mod protocols;
mod rig;
mod roster;
mod script;
mod state;

use std::process::ExitCode;
use std::{env, fs, thread};

use crate::figures::Figures;

const SIZES: [u32; 4] = [4, 31, 100, 1000];
const LARGEST: u32 = 10_000;
const RECORD: &str = "tests/chain/gas.json";
const MANUAL: &str = "docs/performance.md";

fn main() -> ExitCode {
    let args = Vec::from_iter(env::args().skip(1));
    let [output, mode] = args.as_slice() else {
        eprintln!("usage: gas OUTPUT measure|check|record");
        return ExitCode::FAILURE;
    };
    let sizes = SIZES
        .into_iter()
        .chain((mode == "record").then_some(LARGEST));
    script::warm_up();
    let mut figures = thread::scope(|scope| {
        let runs = Vec::from_iter(
            sizes.map(|nodes| scope.spawn(move || script::measure(nodes, nodes == LARGEST))),
        );
        let guardian = guardian::measure();
        let protocols = runs.into_iter().flat_map(|run| run.join().unwrap());
        Figures(protocols.chain(guardian).collect())
    });
    // Afterwards, as they sign with the keys of the roster of 31.
    figures.0.extend(state::measure());
    figures.0.extend(payroll::measure());
    fs::write(output, figures.to_json()).unwrap();
    println!("{}", figures.tables());
    let mut complaints = goals::misses(&figures);
    match mode.as_str() {
        "record" => record(&figures),
        "check" => complaints.extend(rises(&figures)),
        _ => {}
    }
    if complaints.is_empty() {
        return ExitCode::SUCCESS;
    }
    eprintln!("{}", complaints.join("\n"));
    ExitCode::FAILURE
}

fn record(figures: &Figures) {
    const MARK: &str = "<!-- scripts/gas.sh --record -->\n";
    let manual = fs::read_to_string(MANUAL).unwrap();
    let [before, _, after] = Vec::from_iter(manual.split(MARK))[..] else {
        panic!("{MANUAL} must have {MARK} twice");
    };
    fs::write(
        MANUAL,
        [before, &format!("\n{}\n", figures.tables()), after].join(MARK),
    )
    .unwrap();
    fs::write(RECORD, figures.to_json()).unwrap();
}

fn rises(figures: &Figures) -> Vec<String> {
    let recorded = Figures(serde_json::from_slice(&fs::read(RECORD).unwrap()).unwrap());
    let mut rises = figures.rises_over(&recorded);
    if !rises.is_empty() {
        rises.push("If that is intended, run scripts/gas.sh --record.".into());
    }
    rises
}
