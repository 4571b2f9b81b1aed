//! One round with a stale feed, in which each node does as it is told.

use std::collections::BTreeSet;

use lookout_game::Round;

use crate::report::Outcome;
use crate::{Choice, Harness, NodeId, Setup, SimError};

/// Who does what. A node in neither list stays silent, and one in both is absent.
#[derive(Clone, Debug, Default)]
pub struct Actions {
    /// The nodes that are willing to alert.
    pub alerters: Vec<NodeId>,
    /// The nodes that commit and never reveal.
    pub absent: Vec<NodeId>,
}

pub fn run(setup: Setup, round: Round, actions: &Actions) -> Result<Outcome, SimError> {
    let alerters = node_set("alerters", &actions.alerters, setup.nodes)?;
    let absent = node_set("absent nodes", &actions.absent, setup.nodes)?;
    if !absent.is_empty() && !setup.protocol.has_reveals() {
        return Err(SimError::NothingToReveal(setup.protocol.name()));
    }

    let mut harness = Harness::deploy(setup)?;
    let opens = harness.span(round)?.start;
    harness.advance_to(opens - Harness::OUTAGE_BLOCKS)?;
    harness.update_feed()?;
    harness.wait_until_stale()?;
    // Any earlier, and the nodes would be on duty in rounds that nobody plays.
    harness.advance_to(opens - 1)?;
    harness.stake_all()?;

    super::play_to_the_end(&mut harness, round, |node| match node {
        _ if absent.contains(&node) => Choice::Absent,
        _ if alerters.contains(&node) => Choice::Alert,
        _ => Choice::Silent,
    })
}

fn node_set(
    list: &'static str,
    named: &[NodeId],
    nodes: u32,
) -> Result<BTreeSet<NodeId>, SimError> {
    let mut set = BTreeSet::new();
    for &node in named {
        if !(1..=nodes).contains(&node.0) {
            return Err(SimError::NoSuchNode { list, node, nodes });
        }
        if !set.insert(node) {
            return Err(SimError::RepeatedNode { list, node });
        }
    }
    Ok(set)
}
