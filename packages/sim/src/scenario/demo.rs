//! The same outage under each protocol: a quiet round, then one in which two nodes will speak up.
//! A reporter with no stake has a market paused before they do.

use lookout_api::config::{Order, Payout};
use lookout_game::Round;

use crate::report::{Outcome, Pause};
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

/// The paid round of [`run_with_pause`].
pub fn run(protocol: Protocol) -> Result<Outcome, SimError> {
    run_with_pause(protocol).map(|(outcome, _)| outcome)
}

pub fn run_with_pause(protocol: Protocol) -> Result<(Outcome, Pause), SimError> {
    let choose = |node| {
        if ALERTERS.contains(&node) {
            Choice::Alert
        } else {
            Choice::Silent
        }
    };
    let mut harness = Harness::deploy(Setup::new(protocol, NODES, PENALTY, BOUNTY)?)?;
    harness.guard_a_market()?;
    harness.stake_all()?;

    harness.open(Round(0))?;
    harness.update_feed()?;
    harness.borrow()?;
    harness.play(choose)?;
    harness.wait_until_stale()?;
    harness.report_without_stake()?;
    harness.borrow()?;

    let outcome = super::play_to_the_end(&mut harness, Round(1), choose)?;
    Ok((outcome, harness.pause()?))
}
