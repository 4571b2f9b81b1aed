//! `lookout sweep`: each protocol's cheapest attack, by search, over a range of n.

mod plot;

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cosmwasm_std::Uint128;
use lookout_sim::Setup;
use lookout_sim::bribery::cheapest_attack;
use serde::Serialize;

use crate::output::{Output, progress_bar};
use crate::protocols::{Name, write_caveats};
use crate::table::Align::{Left, Right};
use crate::table::Table;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The numbers of nodes to try
    #[arg(
        long,
        value_name = "N,...",
        value_delimiter = ',',
        default_value = "2,3,5,10,15,20,25,31"
    )]
    nodes: Vec<u32>,
    /// What a silent node pays in an alerted round
    #[arg(long, value_name = "AMOUNT", default_value_t = 1000)]
    penalty: u128,
    /// What the operator adds to an alerted round
    #[arg(long, value_name = "AMOUNT", default_value_t = 0)]
    bounty: u128,
    /// Write the results here as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Plot them here as SVG
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Sweep {
    penalty: Uint128,
    bounty: Uint128,
    points: Vec<Point>,
}

#[derive(Serialize)]
struct Point {
    protocol: Name,
    nodes: u32,
    searched: Uint128,
    formula: Uint128,
    at_most: bool,
}

pub fn run(mut args: Args) -> Result<()> {
    args.nodes.sort_unstable();
    args.nodes.dedup();
    let sweep = Sweep::search(&args)?;
    // First, so that a file that cannot be written does not cost the results.
    args.output.print(&sweep)?;
    if let Some(path) = &args.csv {
        write(path, &sweep.csv())?;
    }
    if let Some(path) = &args.svg {
        write(path, &plot::draw(&sweep)?)?;
    }
    Ok(())
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}

impl Sweep {
    fn search(args: &Args) -> Result<Self> {
        let pairs = Name::ALL
            .into_iter()
            .flat_map(|name| args.nodes.iter().map(move |&n| (name, n)));
        let setup = |(name, n): (Name, u32)| {
            Ok((
                name,
                Setup::new(name.protocol(), n, args.penalty, args.bounty)?,
            ))
        };
        let setups = pairs.map(setup).collect::<Result<Vec<_>>>()?;
        let bar = progress_bar(setups.len() as u64);
        let point = |(protocol, setup): (Name, Setup)| {
            Ok(Point {
                protocol,
                nodes: setup.nodes,
                formula: protocol
                    .game()
                    .cost_of_silence(setup.terms, setup.nodes)?
                    .into(),
                searched: cheapest_attack(&setup, false)?.into(),
                at_most: protocol.game().is_upper_bound(),
            })
        };
        let points = bar
            .wrap_iter(setups.into_iter())
            .map(point)
            .collect::<Result<_>>();
        bar.finish_and_clear();
        Ok(Self {
            penalty: args.penalty.into(),
            bounty: args.bounty.into(),
            points: points?,
        })
    }

    /// No cell needs quoting.
    fn csv(&self) -> String {
        let header = COLUMNS.join(",");
        let rows = self.points.iter().map(|point| point.cells().join(","));
        [header]
            .into_iter()
            .chain(rows)
            .map(|line| line + "\n")
            .collect()
    }
}

const COLUMNS: [&str; 5] = ["protocol", "nodes", "searched", "formula", "at_most"];

impl Point {
    fn cells(&self) -> [String; 5] {
        [
            self.protocol.as_str().into(),
            self.nodes.to_string(),
            self.searched.into(),
            self.formula.into(),
            self.at_most.to_string(),
        ]
    }
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "The cheapest sure attack, with a penalty of {} and a bounty of {}\n",
            self.penalty, self.bounty
        )?;
        let columns = COLUMNS.map(|title| (title, if title == "protocol" { Left } else { Right }));
        write!(
            f,
            "{}",
            Table::new(columns, self.points.iter().map(Point::cells))
        )?;
        write_caveats(f)
    }
}
