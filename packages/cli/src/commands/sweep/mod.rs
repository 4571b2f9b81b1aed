//! `lookout sweep`: each protocol's cheapest attack, by search, over a range of n.

mod plot;
mod search;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use self::search::Sweep;
use crate::output::Output;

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
    #[arg(long, value_name = "AMOUNT", value_parser = crate::amount::number, default_value_t = 1000)]
    penalty: u128,
    /// What the operator adds to an alerted round
    #[arg(long, value_name = "AMOUNT", value_parser = crate::amount::number, default_value_t = 0)]
    bounty: u128,
    /// Subscribe a guardian, and let the briber's nodes report to it as well
    #[arg(long)]
    guardian: bool,
    /// Write the results here as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Plot them here as SVG
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

pub fn run(mut args: Args) -> Result<()> {
    args.nodes.sort_unstable();
    args.nodes.dedup();
    let sweep = Sweep::search(&args.nodes, args.penalty, args.bounty, args.guardian)?;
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
