//! How people refer to nodes.

use std::fmt;

use serde::Serialize;

/// A node's number: from 1, in the order of staking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct NodeId(pub u32);

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Such as "node 2", "nodes 2 and 4" or "nodes 1-5, 7 and 8", for nodes in ascending order.
pub fn describe_nodes(nodes: &[NodeId]) -> String {
    let mut parts = Vec::new();
    for run in nodes.chunk_by(|a, b| a.0.checked_add(1) == Some(b.0)) {
        match run {
            [first, _, .., last] => parts.push(format!("{first}-{last}")),
            _ => parts.extend(run.iter().map(NodeId::to_string)),
        }
    }
    let noun = if nodes.len() == 1 { "node" } else { "nodes" };
    match parts.as_slice() {
        [] => "no node".into(),
        [only] => format!("{noun} {only}"),
        [rest @ .., last] => format!("{noun} {} and {last}", rest.join(", ")),
    }
}
