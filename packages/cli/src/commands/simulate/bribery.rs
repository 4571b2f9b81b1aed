//! `lookout simulate --gain`: a briber against rational nodes.

use std::fmt;

use anyhow::Result;
use lookout_game::Round;
use lookout_sim::bribery::{self, Attack, Campaign, Strategy};
use lookout_sim::{Setup, describe_nodes};
use lookout_toolkit::table::Align::{Left, Right};
use lookout_toolkit::table::Table;
use lookout_toolkit::terms::{count, row};
use serde::Serialize;

use crate::output::{Output, progress_bar};

/// The text lists this many rounds, and the JSON all.
const ROUNDS_SHOWN: usize = 20;

#[derive(clap::Args)]
#[group(id = "bribery", conflicts_with_all = ["alerters", "absent"], requires = "gain")]
pub struct Args {
    /// Let a briber play against rational nodes. Each round has a new incident, and this is the
    /// whole gain from silencing one
    #[arg(long, value_name = "AMOUNT", value_parser = crate::amount::number)]
    pub gain: Option<u128>,
    /// The briber pays only if nobody alerts
    #[arg(long)]
    conditional: bool,
    /// In lockstep and tee: offer every node this, in place of the cheapest sure attack
    #[arg(long, value_name = "AMOUNT", value_parser = crate::amount::number, conflicts_with = "conditional")]
    bribe: Option<u128>,
    /// How many rounds to attack, each with its own incident [default: 1]
    #[arg(long, value_name = "K")]
    rounds: Option<u32>,
    /// Seeds the briber's order of approach and the nodes' coins [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

#[derive(Serialize)]
#[serde(transparent)]
struct Report(Campaign);

pub fn run(
    setup: Setup,
    first_round: Round,
    gain: u128,
    args: &Args,
    output: &Output,
) -> Result<()> {
    let attack = Attack {
        gain,
        strategy: args.bribe.map_or(Strategy::Cheapest, Strategy::Flat),
        conditional: args.conditional,
        first_round,
        rounds: args.rounds.unwrap_or(1),
        seed: args.seed.unwrap_or(0),
    };
    let bar = progress_bar(attack.rounds.into());
    let campaign = bribery::run(setup, &attack, || bar.inc(1));
    bar.finish_and_clear();
    output.print(&Report(campaign?))
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let campaign = &self.0;
        writeln!(
            f,
            "{}: a briber gains {} from each incident without an alert\n",
            campaign.protocol, campaign.gain
        )?;
        if let Some(attempt) = &campaign.early_reveal {
            match &attempt.reason {
                None => writeln!(
                    f,
                    "  Nodes can prove their choice early, so they are bought one by one."
                ),
                Some(reason) => {
                    writeln!(f, "  A node tried to prove its choice early, and {reason}.")
                }
            }?;
        }
        writeln!(
            f,
            "  The least that makes every node stay silent is {}.\n",
            campaign.price_of_silence
        )?;
        let rows = campaign.rounds.iter().take(ROUNDS_SHOWN).map(|round| {
            [
                round.round.to_string(),
                round.bribes_paid.to_string(),
                describe_nodes(&round.alerters),
            ]
        });
        write!(
            f,
            "{}",
            Table::new(
                [("round", Right), ("bribes", Right), ("alerted", Left)],
                rows
            )
        )?;
        let played = campaign.rounds.len();
        if played > ROUNDS_SHOWN {
            writeln!(
                f,
                "  and {} more, which --json lists",
                played - ROUNDS_SHOWN
            )?;
        }
        writeln!(f)?;
        row(
            f,
            "suppressed",
            format_args!(
                "{} of {}",
                campaign.suppressed_rounds,
                count(played as u64, "round")
            ),
        )?;
        row(f, "bribes paid", campaign.total_bribes_paid)?;
        row(f, "briber's profit", campaign.briber_profit)
    }
}
