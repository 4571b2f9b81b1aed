//! How many penalties the nodes can pay before their seats are empty.

use std::fmt;

use anyhow::Result;
use lookout_api::QueryMsg;
use lookout_api::limits::{MAX_NODES, MAX_PAGE};
use lookout_api::response::NodesResponse;
use serde::Serialize;

use crate::contract::Contract;
use crate::terms::count;

/// Nodes that have left are listed until they withdraw, so there may be more nodes than seats.
const MAX_PAGES: u32 = 2 * MAX_NODES / MAX_PAGE;

/// Counted in rounds in which every node pays. Both are `None` if no seat is taken.
#[derive(Serialize)]
pub struct Roster {
    penalties_until_first_out: Option<u32>,
    penalties_until_all_out: Option<u32>,
    /// Whether there were few enough nodes to read them all.
    is_complete: bool,
}

impl Roster {
    pub fn read(contract: &Contract, at: Option<u64>) -> Result<Self> {
        let (mut covered, mut start_after) = (vec![], None);
        for _ in 0..MAX_PAGES {
            let limit = Some(MAX_PAGE);
            let NodesResponse { nodes } =
                contract.query(QueryMsg::Nodes { start_after, limit }, at)?;
            let seated = nodes.iter().filter(|node| node.seat.is_some());
            covered.extend(seated.map(|node| node.penalties_left));
            if nodes.len() < MAX_PAGE as usize {
                return Ok(Self::of(&covered, true));
            }
            start_after = nodes.last().map(|node| node.address.to_string());
        }
        Ok(Self::of(&covered, false))
    }

    fn of(covered: &[u32], is_complete: bool) -> Self {
        Self {
            penalties_until_first_out: covered.iter().copied().min(),
            penalties_until_all_out: covered.iter().copied().max(),
            is_complete,
        }
    }
}

impl fmt::Display for Roster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.penalties_until_first_out).zip(self.penalties_until_all_out) {
            Some((first, all)) => write!(
                f,
                "if every node pays a penalty each round, the first is out after {}, and all after {all}",
                count(first, "round")
            ),
            None => write!(f, "no seat is taken"),
        }?;
        match self.is_complete {
            true => Ok(()),
            false => write!(f, ", among the first {} nodes", MAX_PAGES * MAX_PAGE),
        }
    }
}
