//! The answers to [`QueryMsg`](crate::QueryMsg). Later versions may add fields to them.

mod alerts;
mod nodes;
mod rounds;

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, Uint128};

pub use self::alerts::{
    Alert, AlertsResponse, CheckAlertResponse, Payoff, PayoffsResponse, RefusalCode, Settlement,
};
pub use self::nodes::{
    CheckpointResponse, Enclave, EnclaveResponse, Node, NodeResponse, NodeStatus, NodesResponse,
};
pub use self::rounds::{
    CommitmentResponse, Phase, PhaseWindow, PublishedCommitment, RoundResponse, Slot,
    SlotsResponse, Window,
};
use crate::config::{Params, Rules};

/// What was fixed when the protocol was instantiated.
#[cw_serde]
pub struct ConfigResponse {
    /// Round r starts at `start_height + r × period_blocks`.
    pub start_height: u64,
    /// Blocks from the start of one round to the next. A sequential round has `max_nodes` slots of
    /// `slot_blocks`.
    pub period_blocks: u64,
    /// Whether only allowlisted addresses may take a seat.
    pub allowlisted: bool,
    /// The money, the validator and the timing, with every default filled in.
    pub params: Params,
    /// Which of the three protocols this is, and when its nodes may act.
    pub rules: Rules,
}

/// The figures of an [`Assessment`](crate::assessment::Assessment).
#[cw_serde]
pub struct ResistanceResponse {
    /// For the round that is open, or else the next one.
    pub now: Resistance,
    /// Once every node that has staked is on duty and every node that gave notice has left.
    pub after_exits: Resistance,
    /// The bounty in these figures: the configured one, or what is left of the pool.
    pub bounty: Uint128,
    /// Whether the figures are the price of a known attack, which a cheaper one may beat, rather
    /// than a proven floor.
    pub at_most: bool,
}

/// The cost of silence with one set of nodes.
#[cw_serde]
pub struct Resistance {
    /// How many nodes the figure counts. It assumes that they are independent.
    pub nodes: u32,
    /// What a briber must pay for no node to alert on one incident, however many rounds it lasts.
    pub cost_of_silence: Uint128,
}

/// What the contract holds, and for whom.
///
/// Its balance is `staked + rewards + pool + burn_due`, plus any coins that were sent to it
/// directly or that the chain refused to burn.
#[cw_serde]
pub struct FundsResponse {
    /// The sum of all nodes' stakes, on duty or not.
    pub staked: Uint128,
    /// What nodes have earned and not yet claimed.
    pub rewards: Uint128,
    /// What pays the bounty. Anyone may add to it, and the owner may take all but `promised`.
    pub pool: Uint128,
    /// The part of the pool that the owner cannot withdraw, because an open round may earn it.
    pub promised: Uint128,
    /// Penalties that the next message will burn.
    pub burn_due: Uint128,
}

/// The contracts that are told of alerts.
#[cw_serde]
pub struct SubscribersResponse {
    /// Up to 8, in the order in which they are called.
    pub subscribers: Vec<Subscriber>,
}

/// A contract that is sent `lookout_alert` when a round raises an alert.
#[cw_serde]
pub struct Subscriber {
    /// The contract that is called.
    pub address: Addr,
    /// The most gas that one notice may use. A call that needs more fails, and waits for
    /// `retry_notice`.
    pub gas_limit: u64,
    /// The first round in which `gas_limit` applies.
    pub from_round: u64,
    /// The limit until that round opens. `null` for a new subscriber, whose notices then wait for
    /// `retry_notice`.
    pub earlier_gas_limit: Option<u64>,
}

impl Subscriber {
    /// The limit of a call that is made during `round`, if one is.
    pub fn gas_limit_in(&self, round: u64) -> Option<u64> {
        if round >= self.from_round {
            Some(self.gas_limit)
        } else {
            self.earlier_gas_limit
        }
    }
}

/// The notices of one round that wait for `retry_notice`.
#[cw_serde]
pub struct UndeliveredResponse {
    /// The contracts that have yet to take it. One that has been removed stays listed, and cannot
    /// be called.
    pub subscribers: Vec<Addr>,
}

/// A page of the allowlist.
#[cw_serde]
pub struct AllowlistResponse {
    /// Who may take a seat, in ascending order. Empty when entry is open, or past the last page.
    pub addresses: Vec<Addr>,
}

/// Who owns a contract. That is apart from its migration admin, which the chain keeps.
#[cw_serde]
pub struct OwnershipResponse {
    /// Who may send the owner's messages.
    pub owner: Addr,
    /// Who may send `accept_owner`; `null` if no offer stands.
    pub proposed: Option<Addr>,
}
