use lookout_api::event::BadEvent;
use lookout_api::limits::MAX_NODES;
use lookout_enclave::host::HostError;

use crate::NodeId;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum SimError {
    #[error("the number of nodes must be from 1 to {MAX_NODES}, and it is {0}")]
    NodeCount(u32),
    #[error("the penalty must be at least 1")]
    ZeroPenalty,
    #[error("the {list} include node {node}, and nodes are numbered from 1 to {nodes}")]
    NoSuchNode {
        list: &'static str,
        node: NodeId,
        nodes: u32,
    },
    #[error("the {list} include node {node} twice")]
    RepeatedNode { list: &'static str, node: NodeId },
    #[error("only commit-reveal and tee have absent nodes, and the protocol is {0}")]
    NothingToReveal(&'static str),
    #[error("round {round} is too late: with rounds of {period} blocks, its heights overflow")]
    RoundTooLate { round: u64, period: u64 },
    #[error("the number of rounds must be from 1 to {max}, and it is {0}", max = crate::bribery::MAX_ROUNDS)]
    RoundCount(u32),
    #[error("a flat bribe is played only in lockstep and tee, and unconditionally")]
    NoMixedEquilibrium,
    #[error(transparent)]
    Vrf(#[from] lookout_vrf::Error),
    #[error(transparent)]
    Overflow(#[from] lookout_game::Overflow),
    #[error("the chain refused {action}: {reason}")]
    Refused { action: String, reason: String },
    #[error("height {wanted} has passed, and it is {height}")]
    HeightPassed { wanted: u64, height: u64 },
    #[error("the chain does not show {0}")]
    Missing(&'static str),
    #[error(transparent)]
    BadEvent(#[from] BadEvent),
    #[error("{0}")]
    Enclave(String),
}

impl From<HostError> for SimError {
    fn from(error: HostError) -> Self {
        Self::Enclave(error.to_string())
    }
}
