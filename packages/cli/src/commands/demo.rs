//! `lookout demo`

use std::fmt;

use anyhow::Result;
use lookout_sim::describe_nodes;
use lookout_sim::scenario::demo::{self, ALERTERS, BOUNTY, NODES, PENALTY, PROTOCOLS};
use serde::Serialize;

use crate::outcome::Story;
use crate::output::Output;
use crate::table::Align::Left;
use crate::table::Table;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Demo {
    runs: Vec<Story>,
}

pub fn run(args: Args) -> Result<()> {
    let mut runs = Vec::new();
    for protocol in PROTOCOLS {
        let outcome = demo::run(protocol.clone())?;
        runs.push(Story { protocol, outcome });
    }
    args.output.print(&Demo { runs })
}

impl fmt::Display for Demo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{NODES} nodes watch a price feed. It stops, and only {} are willing to say so.\n\
             A silent node pays {PENALTY}, and the operator adds a bounty of {BOUNTY}.\n\
             The real contracts run on an embedded chain, and every result is read back from it.\n",
            describe_nodes(&ALERTERS)
        )?;
        for story in &self.runs {
            writeln!(f, "{story}")?;
        }
        let costs = self
            .runs
            .iter()
            .map(|story| [story.protocol.name().into(), story.cost_of_silence()]);
        let costs = Table::new([("protocol", Left), ("cost of silence", Left)], costs);
        writeln!(f, "Side by side\n\n{costs}")?;
        writeln!(
            f,
            "Try your own: lookout simulate --protocol lockstep --nodes 5 --penalty 100 --alerters 2,4"
        )
    }
}
