//! Measures whole transactions on a real chain. `scripts/gas.sh` runs it, and docs/performance.md has
//! the method.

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
