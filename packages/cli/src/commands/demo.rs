//! `lookout demo`

use std::fmt;

use anyhow::Result;
use lookout_sim::describe_nodes;
use lookout_sim::report::Pause;
use lookout_sim::scenario::demo::{self, ALERTERS, BOUNTY, NODES, PENALTY, PROTOCOLS};
use lookout_toolkit::table::Align::{Left, Right};
use lookout_toolkit::table::Table;
use lookout_toolkit::terms::count;
use serde::Serialize;

use crate::outcome::Story;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Demo {
    runs: Vec<Run>,
}

#[derive(Serialize)]
struct Run {
    #[serde(flatten)]
    story: Story,
    pause: Pause,
}

pub fn run(args: Args) -> Result<()> {
    let mut runs = Vec::new();
    for protocol in PROTOCOLS {
        let (outcome, pause) = demo::run_with_pause(protocol.clone())?;
        let story = Story { protocol, outcome };
        runs.push(Run { story, pause });
    }
    args.output.print(&Demo { runs })
}

impl Demo {
    fn times(&self) -> Table<3> {
        let rows = self.runs.iter().map(|Run { story, pause }| {
            [
                story.protocol.name().into(),
                pause.paused_after_blocks.to_string(),
                pause.paid_after_blocks.to_string(),
            ]
        });
        let columns = [
            ("protocol", Left),
            ("market paused", Right),
            ("silent nodes paid", Right),
        ];
        Table::new(columns, rows)
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { story, pause } = self;
        writeln!(
            f,
            "{story}  The market was paused at height {}, {} after the outage became provable.",
            pause.paused_at_height,
            count(pause.paused_after_blocks, "block"),
        )?;
        writeln!(
            f,
            "  The silent nodes paid at height {}, {} after it became provable.",
            pause.paid_at_height,
            count(pause.paid_after_blocks, "block"),
        )
    }
}

impl fmt::Display for Demo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{NODES} nodes watch a price feed. It stops, and only {} are willing to say so.\n\
             A silent node pays {PENALTY}, and the operator adds a bounty of {BOUNTY}.\n\
             A lending market that knows nothing of Lookout has given its pause role to a guardian.\n\
             The real contracts run on an embedded chain, and every result is read back from it.\n",
            describe_nodes(&ALERTERS)
        )?;
        for run in &self.runs {
            writeln!(f, "{run}")?;
        }
        let costs = self
            .runs
            .iter()
            .map(|Run { story, .. }| [story.protocol.name().into(), story.cost_of_silence()]);
        let costs = Table::new([("protocol", Left), ("cost of silence", Left)], costs);
        writeln!(f, "Side by side\n\n{costs}")?;
        writeln!(
            f,
            "Blocks from the outage becoming provable\n\n{}",
            self.times()
        )?;
        writeln!(
            f,
            "Try your own: lookout simulate --protocol lockstep --nodes 5 --penalty 100 --alerters 2,4"
        )
    }
}
