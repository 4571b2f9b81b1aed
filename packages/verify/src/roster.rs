//! How many penalties the nodes can pay before their seats are empty.

use std::fmt;

use anyhow::Result;
use lookout_api::QueryMsg;
use lookout_api::limits::{MAX_NODES, MAX_PAGE};
use lookout_api::response::{Node, NodesResponse};
use lookout_toolkit::contract::Contract;
use lookout_toolkit::terms::count;
use serde::Serialize;

/// Nodes that have left are listed until they withdraw, so there may be more nodes than seats.
const MAX_PAGES: u32 = 2 * MAX_NODES / MAX_PAGE;

/// How many penalties the nodes can pay before their seats are empty.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Roster {
    /// Those with a seat.
    pub nodes: u64,
    /// Those of them that have not given notice.
    pub staying_nodes: u64,
    /// Those of them that one penalty puts out.
    pub thin_nodes: u64,
    /// What all of their stakes cover together.
    pub penalties: u64,
    /// The rounds until a node loses its seat, if every node pays in each; `None` if no seat is taken.
    pub penalties_until_first_out: Option<u32>,
    /// As many such rounds as leave no node seated.
    pub penalties_until_all_out: Option<u32>,
    /// Whether there were few enough nodes to read them all.
    pub is_complete: bool,
    /// Each node that has a seat.
    #[serde(skip)]
    pub seated: Vec<Node>,
}

impl Roster {
    #[doc(hidden)]
    pub fn read(contract: &Contract, at: Option<u64>) -> Result<Self> {
        let mut all: Vec<Node> = vec![];
        for _ in 0..MAX_PAGES {
            let page = QueryMsg::Nodes {
                start_after: all.last().map(|node| node.address.to_string()),
                limit: Some(MAX_PAGE),
            };
            let NodesResponse { nodes } = contract.query(page, at)?;
            let is_last = nodes.len() < MAX_PAGE as usize;
            all.extend(nodes);
            if is_last {
                return Ok(Self::of(&all, true));
            }
        }
        Ok(Self::of(&all, false))
    }

    pub(crate) fn of(nodes: &[Node], is_complete: bool) -> Self {
        let seated = || nodes.iter().filter(|node| node.seat.is_some());
        let covered = || seated().map(|node| node.penalties_left);
        Self {
            nodes: seated().count() as u64,
            staying_nodes: seated().filter(|it| it.leaves_at_height.is_none()).count() as u64,
            thin_nodes: covered().filter(|penalties| *penalties <= 1).count() as u64,
            penalties: covered().map(u64::from).sum(),
            penalties_until_first_out: covered().min(),
            penalties_until_all_out: covered().max(),
            is_complete,
            seated: seated().cloned().collect(),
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
