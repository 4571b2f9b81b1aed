//! The same outage under each protocol: a quiet round, then one in which two nodes will speak up.

use lookout_api::config::{Order, Payout};
use lookout_game::Round;

use crate::report::Outcome;
use crate::{Choice, Harness, NodeId, Protocol, Setup, SimError};

pub const NODES: u32 = 5;
pub const PENALTY: u128 = 100;
pub const BOUNTY: u128 = 20;
pub const ALERTERS: [NodeId; 2] = [NodeId(3), NodeId(5)];

pub const PROTOCOLS: [Protocol; 5] = [
    Protocol::Lockstep {
        payout: Payout::Share,
    },
    Protocol::Lockstep {
        payout: Payout::Burn,
    },
    Protocol::Sequential {
        order: Order::Lexicographic,
    },
    Protocol::CommitReveal {
        slash_absent: false,
    },
    Protocol::Tee {
        slash_absent: false,
    },
];

pub fn run(protocol: Protocol) -> Result<Outcome, SimError> {
    let choose = |node| {
        if ALERTERS.contains(&node) {
            Choice::Alert
        } else {
            Choice::Silent
        }
    };
    let mut harness = Harness::deploy(Setup::new(protocol, NODES, PENALTY, BOUNTY)?)?;
    harness.stake_all()?;

    harness.open(Round(0))?;
    harness.update_feed()?;
    harness.play(choose)?;
    harness.wait_until_stale()?;

    super::play_to_the_end(harness, Round(1), choose)
}
