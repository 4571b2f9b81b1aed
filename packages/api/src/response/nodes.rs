//! Answers about nodes and their enclaves.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, HexBinary, Uint128};

use crate::enclave::Checkpoint;

/// One address's standing as a node, if it is one.
#[cw_serde]
pub struct NodeResponse {
    /// Its standing; `null` if the address never staked, or has withdrawn.
    pub node: Option<Node>,
}

/// A page of the nodes that have not withdrawn.
#[cw_serde]
pub struct NodesResponse {
    /// By address, whether on duty or not. Empty past the last page.
    pub nodes: Vec<Node>,
}

/// An address that has staked, and has not withdrawn.
#[cw_serde]
pub struct Node {
    /// The account that staked, and that is paid.
    pub address: Addr,
    /// Whether it is on duty, and so can earn and be slashed.
    pub status: NodeStatus,
    /// The number of its seat, from 1; `null` once off duty.
    pub seat: Option<u32>,
    /// What it has staked, less the penalties that it has paid. Rewards are apart from it.
    pub stake: Uint128,
    /// How many whole penalties the stake covers.
    pub penalties_left: u32,
    /// What `claim` would pay.
    pub rewards: Uint128,
    /// The key that may act for it; `null` if it has named none.
    pub signer: Option<Addr>,
    /// The height at which its duty ends; `null` unless it is leaving.
    pub leaves_at_height: Option<u64>,
}

/// Where a node is between staking and withdrawing.
#[cw_serde]
#[derive(Copy, Eq)]
pub enum NodeStatus {
    /// On duty from the next round.
    Joining,
    /// A member of the current round, which has given no notice to leave.
    OnDuty,
    /// Has given notice, and can be slashed until `leaves_at_height`.
    Leaving,
    /// Has served its notice, or its stake no longer covers a penalty. It may withdraw or stake again.
    OffDuty,
}

/// The trusted hardware that one node uses, in attested mode.
#[cw_serde]
pub struct EnclaveResponse {
    /// The latest that it registered; `null` if it has registered none.
    pub enclave: Option<Enclave>,
}

/// Trusted hardware that keeps a node's commitment shut until the commit window is over.
#[cw_serde]
pub struct Enclave {
    /// The Ed25519 key that signs the node's reveals.
    pub public_key: HexBinary,
    /// The height of the block that registered it.
    pub height: u64,
    /// The block that it started from. If that is not a real one, the enclave can open early.
    pub checkpoint: Checkpoint,
}

/// Where new enclaves must start from.
#[cw_serde]
pub struct CheckpointResponse {
    /// The block that the owner last named. Compare its hash with the chain's, as the contract
    /// cannot.
    pub checkpoint: Checkpoint,
}
