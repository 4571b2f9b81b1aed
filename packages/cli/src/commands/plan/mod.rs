//! `lookout plan`: what terms protect what, from the paper's formulas, and what they pay and cost.

mod analysis;
mod economics;
mod sizing;

use anyhow::{Context, Result, bail, ensure};
use lookout_api::limits::MAX_NODES;
use lookout_game::{Penalty, Terms};

use self::analysis::Analysis;
use self::economics::Assumptions;
use self::sizing::Sizing;
use crate::amount::number;
use crate::output::Output;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// How many nodes stake. Leave it out, with --gain, to find the least
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_NODES)))]
    nodes: Option<u32>,
    /// What a silent node pays in an alerted round. Leave it out, with --gain, to find the least
    #[arg(long, value_name = "AMOUNT", value_parser = number)]
    penalty: Option<u128>,
    /// What the operator adds to an alerted round
    #[arg(long, value_name = "AMOUNT", value_parser = number, default_value_t = 0)]
    bounty: u128,
    /// All that a briber gains from one incident without an alert, however many rounds it lasts
    #[arg(long, value_name = "AMOUNT", value_parser = number)]
    gain: Option<u128>,
    /// Show the equilibrium when every node of lockstep or tee is offered this
    #[arg(long, value_name = "AMOUNT", value_parser = number, requires_all = ["nodes", "penalty"])]
    bribe: Option<u128>,
    /// Price a delay of this many sequential slots [default: a few up to n]
    #[arg(long, value_name = "M", requires_all = ["nodes", "penalty"])]
    delay: Option<u32>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    assumptions: Assumptions,
}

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
