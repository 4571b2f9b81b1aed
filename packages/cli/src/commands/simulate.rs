//! `lookout simulate`

use std::str::FromStr;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use lookout_api::config::{Order, Payout};
use lookout_game::Round;
use lookout_sim::scenario::fixed::{self, Actions};
use lookout_sim::{NodeId, Protocol, Setup};

use crate::outcome::Story;
use crate::output::Output;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The protocol to run
    #[arg(long)]
    protocol: ProtocolName,
    /// How many nodes stake. They are numbered from 1
    #[arg(long, value_name = "N")]
    nodes: u32,
    /// What a silent node pays in an alerted round
    #[arg(long, value_name = "AMOUNT")]
    penalty: u128,
    /// What the operator adds to an alerted round
    #[arg(long, value_name = "AMOUNT", default_value_t = 0)]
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
    output: Output,
}

#[derive(Clone, Copy, ValueEnum)]
enum ProtocolName {
    Lockstep,
    Burned,
    Sequential,
    CommitReveal,
    Tee,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderName {
    Lexicographic,
    Rotating,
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
    let actions = Actions {
        alerters: args.alerters.unwrap_or_default().0,
        absent: args.absent.unwrap_or_default().0,
    };
    let outcome = fixed::run(setup, Round(args.round), &actions)?;
    args.output.print(&Story { protocol, outcome })
}

impl Args {
    fn protocol(&self) -> Protocol {
        let order = match self.order {
            None | Some(OrderName::Lexicographic) => Order::Lexicographic,
            Some(OrderName::Rotating) => Order::Rotating,
        };
        match self.protocol {
            ProtocolName::Lockstep => Protocol::Lockstep {
                payout: Payout::Share,
            },
            ProtocolName::Burned => Protocol::Lockstep {
                payout: Payout::Burn,
            },
            ProtocolName::Sequential => Protocol::Sequential { order },
            ProtocolName::CommitReveal => Protocol::CommitReveal {
                slash_absent: self.slash_absent,
            },
            ProtocolName::Tee => Protocol::Tee {
                slash_absent: self.slash_absent,
            },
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
