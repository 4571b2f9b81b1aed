//! The flags of `lookout plan`.

use lookout_api::limits::MAX_NODES;

use super::economics::Assumptions;
use crate::amount::number;
use crate::output::Output;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// How many nodes stake. Leave it out, with --gain, to find the least
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_NODES)))]
    pub(super) nodes: Option<u32>,
    /// What a silent node pays in an alerted round. Leave it out, with --gain, to find the least
    #[arg(long, value_name = "AMOUNT", value_parser = number)]
    pub(super) penalty: Option<u128>,
    /// What the operator adds to an alerted round
    #[arg(long, value_name = "AMOUNT", value_parser = number, default_value_t = 0)]
    pub(super) bounty: u128,
    /// All that a briber gains from one incident without an alert, however many rounds it lasts
    #[arg(long, value_name = "AMOUNT", value_parser = number)]
    pub(super) gain: Option<u128>,
    /// Show the equilibrium when every node of lockstep or tee is offered this
    #[arg(long, value_name = "AMOUNT", value_parser = number, requires_all = ["nodes", "penalty"])]
    pub(super) bribe: Option<u128>,
    /// Price a delay of this many sequential slots [default: a few up to n]
    #[arg(long, value_name = "M", requires_all = ["nodes", "penalty"])]
    pub(super) delay: Option<u32>,
    #[command(flatten)]
    pub(super) output: Output,
    #[command(flatten)]
    pub(super) assumptions: Assumptions,
}
