//! `lookout condition replay`: a file's conditions over a range of blocks.
//!
//! It goes from the newest block to the oldest. An endpoint prunes from the other end, so a replay that
//! has to stop has seen all that the endpoint keeps.

use std::ops::RangeInclusive;
use std::time::Duration;
use std::{fmt, panic, thread};

use anyhow::{Context, Result, anyhow, ensure};
use clap::value_parser;
use lookout_node::facts::{Packages, PriceHistory, Sealed};
use lookout_toolkit::conditions::{FIRST_HEIGHT, Outcome, Reader};
use lookout_toolkit::terms::count;
use lookout_toolkit::text::printable;
use serde::Serialize;

use super::evaluating::{NO_GATEWAY, conclude, provable_height};
use super::sources::Sources;
use crate::output::{Output, progress_bar, warn};

/// Before the second try at a block. An endpoint that limits requests usually asks for this long.
const PAUSE: Duration = Duration::from_millis(1100);

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sources: Sources,
    /// The first block
    #[arg(long, value_name = "HEIGHT", value_parser = provable_height(), required_unless_present = "last")]
    from: Option<u64>,
    /// The last block [default: the latest, or the latest whose prices are published]
    #[arg(long, value_name = "HEIGHT", value_parser = provable_height())]
    to: Option<u64>,
    /// This many blocks, up to the last one
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), conflicts_with = "from")]
    last: Option<u64>,
    /// How many blocks to ask for at once
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=64), default_value_t = 8)]
    jobs: u8,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Report {
    chain_id: String,
    from: u64,
    to: u64,
    /// How many blocks were examined, from `to` down.
    blocks: u64,
    /// Why that is not all of them.
    error: Option<String>,
    conditions: Vec<Record>,
}

/// Its ranges are newest first.
#[derive(Serialize)]
struct Record {
    name: String,
    held: Vec<Range>,
    unknown: Vec<Range>,
}

#[derive(Serialize)]
struct Range {
    from: u64,
    to: u64,
    /// What could not be evaluated in block `to`.
    problems: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    if let Some((from, to)) = args.from.zip(args.to) {
        ensure!(from <= to, "--from {from} is after --to {to}");
    }
    let (reader, mut history) = args.sources.open()?;
    if reader.oracle.is_some() && history.is_none() {
        warn(NO_GATEWAY);
    }
    let mut report = Report::new(&reader, heights(args, &reader, history.is_some())?);
    let outcome = report.fill(&reader, history.as_mut(), args.jobs.into());
    report.error = outcome.as_ref().err().map(|error| format!("{error:#}"));
    args.output.print(&report)?;
    outcome.context("the replay stopped early")?;
    let records = || report.conditions.iter();
    conclude(
        records().any(|it| !it.held.is_empty()),
        records().any(|it| !it.unknown.is_empty()),
    )
}

fn heights(args: &Args, reader: &Reader, has_gateway: bool) -> Result<RangeInclusive<u64>> {
    let to = match (args.to, &reader.oracle) {
        (Some(to), _) => reader.require_sealed(to).map(|()| to),
        (None, Some(oracle)) if has_gateway => reader.latest_with_prices(oracle),
        (None, _) => reader.latest(),
    }?;
    let by_count = (to + 1).saturating_sub(args.last.unwrap_or(1));
    let from = args.from.unwrap_or(by_count.max(FIRST_HEIGHT));
    ensure!(from <= to, "--from {from} is after the latest block, {to}");
    Ok(from..=to)
}

fn read_at_once(reader: &Reader, heights: &[u64]) -> Vec<Result<Sealed>> {
    let read = |height| {
        reader.read_whole(height).or_else(|_| {
            thread::sleep(PAUSE);
            reader.read_whole(height)
        })
    };
    thread::scope(|scope| {
        let asked = Vec::from_iter(heights.iter().map(|at| scope.spawn(|| read(*at))));
        let answers = asked.into_iter().map(|thread| thread.join());
        Vec::from_iter(answers.map(|it| it.unwrap_or_else(|cause| panic::resume_unwind(cause))))
    })
}

impl Report {
    fn new(reader: &Reader, heights: RangeInclusive<u64>) -> Self {
        let record = |name: &String| Record {
            name: name.clone(),
            held: vec![],
            unknown: vec![],
        };
        Self {
            chain_id: reader.chain_id.clone(),
            from: *heights.start(),
            to: *heights.end(),
            blocks: 0,
            error: None,
            conditions: reader
                .conditions
                .iter()
                .map(|it| record(&it.name))
                .collect(),
        }
    }

    fn fill(
        &mut self,
        reader: &Reader,
        mut history: Option<&mut PriceHistory>,
        jobs: usize,
    ) -> Result<()> {
        let bar =
            progress_bar(self.to - self.from + 1).with_finish(indicatif::ProgressFinish::AndClear);
        for top in (self.from..=self.to).rev().step_by(jobs) {
            let heights = Vec::from_iter((self.from..=top).rev().take(jobs));
            // Each batch has its own, or a long replay would keep every price.
            let oracle = reader.oracle.clone().filter(|_| history.is_some());
            let mut packages = oracle.map(|oracle| Packages::new(oracle, &reader.conditions));
            for (height, sealed) in heights.iter().zip(read_at_once(reader, &heights)) {
                let sealed = sealed?;
                if let Some((history, packages)) = history.as_mut().zip(packages.as_mut()) {
                    (history.fill(packages, sealed.state.time)).map_err(|problem| {
                        anyhow!("no prices for block {height}: {}", printable(&problem))
                    })?;
                }
                for (record, condition) in self.conditions.iter_mut().zip(&reader.conditions) {
                    record.note(*height, Outcome::of(condition, &sealed, packages.as_ref()));
                }
                self.blocks += 1;
                bar.inc(1);
            }
        }
        Ok(())
    }
}

impl Record {
    /// Heights come in falling order.
    fn note(&mut self, height: u64, (outcome, problems): (Outcome, Vec<String>)) {
        let ranges = match outcome {
            Outcome::True => &mut self.held,
            Outcome::Unknown => &mut self.unknown,
            Outcome::False => return,
        };
        match ranges.last_mut() {
            Some(range) if range.from == height + 1 => range.from = height,
            _ => ranges.push(Range {
                from: height,
                to: height,
                problems,
            }),
        }
    }
}

fn blocks(from: u64, to: u64) -> String {
    match from == to {
        true => format!("block {to}"),
        false => format!("blocks {from} to {to}"),
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.blocks == 0 {
            return Ok(());
        }
        let (examined, chain) = (blocks(self.to + 1 - self.blocks, self.to), &self.chain_id);
        writeln!(f, "The state after {examined} of {chain}")?;
        (self.conditions.iter()).try_for_each(|record| write!(f, "\n{record}"))
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held: u64 = self.held.iter().map(|it| it.to - it.from + 1).sum();
        writeln!(f, "{} was true in {}", self.name, count(held, "block"))?;
        for range in &self.held {
            writeln!(f, "  true after {}", blocks(range.from, range.to))?;
        }
        for range in &self.unknown {
            let why = range.problems.first().map(|it| printable(it));
            let why = why.unwrap_or("its prices cannot be read without a gateway".into());
            writeln!(f, "  unknown after {}: {why}", blocks(range.from, range.to))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{Outcome, Range, Record};

    #[test]
    fn neighbouring_blocks_with_one_outcome_form_a_range() {
        use Outcome::{False, True, Unknown};
        let mut record = Record {
            name: String::new(),
            held: vec![],
            unknown: vec![],
        };
        let outcomes = [True, True, False, True, Unknown, Unknown, True];
        for (height, outcome) in (3..=9).rev().zip(outcomes) {
            record.note(height, (outcome, vec![]));
        }
        let ends = |ranges: &[Range]| Vec::from_iter(ranges.iter().map(|it| (it.from, it.to)));
        assert_eq!(ends(&record.held), [(8, 9), (6, 6), (3, 3)]);
        assert_eq!(ends(&record.unknown), [(4, 5)]);
    }
}
