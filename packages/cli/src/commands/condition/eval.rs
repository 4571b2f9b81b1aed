//! `lookout condition eval`: a file's conditions in one block.

use anyhow::Result;
use lookout_node::facts::Packages;
use lookout_toolkit::conditions::Outcome;
use lookout_toolkit::text::printable;

use super::evaluating::{NO_GATEWAY, conclude, provable_height};
use super::sources::Sources;
use crate::output::{Output, warn};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sources: Sources,
    /// Read the state after this block [default: the latest, or the latest whose prices are published]
    #[arg(long, value_parser = provable_height())]
    height: Option<u64>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &Args) -> Result<()> {
    let (reader, history) = args.sources.open()?;
    if reader.oracle.is_some() && history.is_none() {
        warn(NO_GATEWAY);
    }
    let prices = reader.oracle.clone().zip(history);
    let sealed = match (args.height, &prices) {
        (Some(height), _) => {
            (reader.require_sealed(height)).and_then(|()| reader.read_whole(height))
        }
        (None, Some((oracle, _))) => reader.read(reader.latest_with_prices(oracle)?),
        (None, None) => reader.read(reader.current()?),
    }?;
    let packages = prices.map(|(oracle, mut history)| {
        let mut packages = Packages::new(oracle, &reader.conditions);
        if let Err(problem) = history.fill(&mut packages, sealed.state.time) {
            warn(printable(&problem));
        }
        packages
    });
    let block = reader.judge(&sealed, packages.as_ref())?;
    args.output.print(&block)?;
    let findings = || block.conditions.iter();
    conclude(
        findings().any(|it| it.outcome == Outcome::True),
        findings().any(|it| it.outcome == Outcome::Unknown || !it.problems.is_empty()),
    )
}
