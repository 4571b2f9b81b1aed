//! `lookout simulate`

mod bribery;

use std::str::FromStr;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use lookout_api::config::Order;
use lookout_game::Round;
use lookout_sim::scenario::fixed::{self, Actions};
use lookout_sim::{NodeId, Protocol, Setup};

use crate::outcome::Story;
use crate::output::Output;
use crate::protocols::Name;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The protocol to run
    #[arg(long)]
    protocol: Name,
    /// How many nodes stake. They are numbered from 1
    #[arg(long, value_name = "N")]
    nodes: u32,
    /// What a silent node pays in an alerted round
    #[arg(long, value_name = "AMOUNT", value_parser = crate::amount::number)]
    penalty: u128,
    /// What the operator adds to an alerted round
    #[arg(long, value_name = "AMOUNT", value_parser = crate::amount::number, default_value_t = 0)]
    bounty: u128,
    /// The round in which the feed is stale
    #[arg(long, value_name = "R", default_value_t = 0)]
    round: u64,
    /// The nodes that are willing to alert, such as 2,5 [default: none]
    #[arg(long, value_name = "NODES")]
    alerters: Option<NodeList>,
    /// In commit-reveal and tee: the nodes that commit and never reveal
    #[arg(long, value_name = "NODES")]
    absent: Option<NodeList>,
    /// In sequential: how nodes are assigned to slots [default: lexicographic]
    #[arg(long)]
    order: Option<OrderName>,
    /// In commit-reveal and tee: absent nodes pay even when nobody proves the incident
    #[arg(long)]
    slash_absent: bool,
    #[command(flatten)]
    bribery: bribery::Args,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderName {
    Lexicographic,
    Rotating,
    Vrf,
}

/// Node numbers between commas. It may be empty, so that a script need not treat "nobody" apart.
#[derive(Clone, Default)]
struct NodeList(Vec<NodeId>);

impl FromStr for NodeList {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        if list.is_empty() {
            return Ok(Self::default());
        }
        let node = |item: &str| {
            let number = item.trim().parse();
            number
                .map(NodeId)
                .map_err(|_| format!("{item:?} is not a node number"))
        };
        list.split(',')
            .map(node)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

pub fn run(args: Args) -> Result<()> {
    let protocol = args.protocol();
    args.check_flags_suit(&protocol)?;
    let setup = Setup::new(protocol.clone(), args.nodes, args.penalty, args.bounty)?;
    if let Some(gain) = args.bribery.gain {
        return bribery::run(setup, Round(args.round), gain, &args.bribery, &args.output);
    }
    let actions = Actions {
        alerters: args.alerters.unwrap_or_default().0,
        absent: args.absent.unwrap_or_default().0,
    };
    let outcome = fixed::run(setup, Round(args.round), &actions)?;
    args.output.print(&Story { protocol, outcome })
}

impl Args {
    fn protocol(&self) -> Protocol {
        let slash_absent = self.slash_absent;
        match (self.protocol, self.order) {
            (Name::Sequential, Some(OrderName::Rotating)) => Protocol::Sequential {
                order: Order::Rotating,
            },
            (Name::Sequential, Some(OrderName::Vrf)) => Protocol::vrf(),
            (Name::CommitReveal, _) => Protocol::CommitReveal { slash_absent },
            (Name::Tee, _) => Protocol::Tee { slash_absent },
            (name, _) => name.protocol(),
        }
    }

    /// A flag that would change nothing is refused, lest the result be read as its effect.
    fn check_flags_suit(&self, protocol: &Protocol) -> Result<()> {
        let name = protocol.name();
        let in_turn = (
            "sequential",
            matches!(protocol, Protocol::Sequential { .. }),
        );
        let revealing = ("commit-reveal and tee", protocol.has_reveals());
        for (flag, given, (home, is_home)) in [
            ("--order", self.order.is_some(), in_turn),
            ("--absent", self.absent.is_some(), revealing),
            ("--slash-absent", self.slash_absent, revealing),
        ] {
            ensure!(
                !given || is_home,
                "{flag} applies only to {home}, and the protocol is {name}"
            );
        }
        Ok(())
    }
}
