//! `lookout plan`: what terms protect what, from the paper's formulas, and what they pay and cost.

mod analysis;
mod args;
mod economics;
mod sizing;

use anyhow::{Context, Result, bail, ensure};
use lookout_game::{Penalty, Terms};

use self::analysis::Analysis;
pub use self::args::Args;
use self::sizing::Sizing;

pub fn run(args: Args) -> Result<()> {
    let bounty = args.bounty;
    let penalty = args
        .penalty
        .map(|amount| Penalty::new(amount).context("the penalty must be at least 1"));
    let terms = penalty
        .transpose()?
        .map(|penalty| Terms { penalty, bounty });
    match (args.nodes, terms, args.gain) {
        (Some(nodes), Some(terms), _) => {
            ensure!(
                args.delay <= Some(nodes),
                "--delay is more than the {nodes} slots of a round"
            );
            args.output.print(&Analysis::new(nodes, terms, &args)?)
        }
        (Some(nodes), None, Some(gain)) => args.output.print(&Sizing::penalty(nodes, bounty, gain)),
        (None, Some(terms), Some(gain)) => args.output.print(&Sizing::nodes(terms, gain)),
        _ => bail!("give --nodes and --penalty, or --gain with one of them to find the other"),
    }
}
