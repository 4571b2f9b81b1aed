//! Each node's part, from the protocol's events.

use std::collections::BTreeMap;

use cosmwasm_std::{Addr, Uint256};
use lookout_api::event::Event;
use lookout_game::Round;
use serde::Serialize;

use super::{Entry, Fact};
use crate::NodeId;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct NodeReport {
    pub node: NodeId,
    pub address: Addr,
    pub conduct: Conduct,
    pub staked: Uint256,
    /// Stake and rewards together.
    pub withdrawn: Uint256,
}

/// What the chain saw of a node in one round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Conduct {
    /// It proved the incident.
    Alerted,
    /// It sent nothing, or revealed "no alert".
    Silent,
    /// It committed and never revealed.
    Absent,
}

pub fn tally(journal: &[Entry], ids: &BTreeMap<Addr, NodeId>, of: Round) -> Vec<NodeReport> {
    let mut reports: BTreeMap<_, _> = ids
        .iter()
        .map(|(address, id)| (address, NodeReport::new(*id, address)))
        .collect();
    let mut update = |node: &Addr, change: &dyn Fn(&mut NodeReport)| {
        reports.get_mut(node).into_iter().for_each(change);
    };
    for entry in journal {
        let Fact::Protocol(event) = &entry.fact else {
            continue;
        };
        match event {
            Event::Staked { node, amount, .. } => {
                update(node, &|it| it.staked += Uint256::from(*amount))
            }
            Event::Withdrawn {
                node,
                stake,
                rewards,
            } => {
                update(node, &|it| {
                    it.withdrawn += Uint256::from(*stake) + Uint256::from(*rewards)
                });
            }
            Event::Committed { round, node } if *round == of.0 => {
                update(node, &|it| it.conduct = Conduct::Absent)
            }
            Event::Revealed {
                round,
                node,
                alert: false,
            } if *round == of.0 => update(node, &|it| it.conduct = Conduct::Silent),
            Event::Proven { round, node, .. } if *round == of.0 => {
                update(node, &|it| it.conduct = Conduct::Alerted)
            }
            _ => {}
        }
    }
    let mut reports: Vec<_> = reports.into_values().collect();
    reports.sort_by_key(|report| report.node);
    reports
}

impl NodeReport {
    fn new(node: NodeId, address: &Addr) -> Self {
        Self {
            node,
            address: address.clone(),
            conduct: Conduct::Silent,
            staked: Uint256::zero(),
            withdrawn: Uint256::zero(),
        }
    }
}
