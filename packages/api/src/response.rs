//! The answers to [`QueryMsg`](crate::QueryMsg). Later versions may add fields to them.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, HexBinary, Int256, Uint128};

use crate::config::{Params, Rules};
use crate::enclave::Checkpoint;
use crate::subscriber::Cause;
use crate::validator::Incident;

/// The heights from `start` up to, and not including, `end`.
#[cw_serde]
#[derive(Copy, Eq)]
pub struct Window {
    pub start: u64,
    pub end: u64,
}

impl From<lookout_game::Window> for Window {
    fn from(lookout_game::Window { start, end }: lookout_game::Window) -> Self {
        Self { start, end }
    }
}

impl From<Window> for lookout_game::Window {
    fn from(Window { start, end }: Window) -> Self {
        Self { start, end }
    }
}

#[cw_serde]
pub struct ConfigResponse {
    /// Round r starts at `start_height + r × period_blocks`.
    pub start_height: u64,
    pub period_blocks: u64,
    /// Whether only allowlisted addresses may take a seat.
    pub allowlisted: bool,
    pub params: Params,
    pub rules: Rules,
}

#[cw_serde]
pub struct RoundResponse {
    /// The height that this answer is for.
    pub height: u64,
    pub round: u64,
    /// Every height of the round.
    pub span: Window,
    pub phase: Phase,
    /// The round's phases in order, with their heights.
    pub windows: Vec<PhaseWindow>,
    /// n: how many nodes are on duty in this round.
    pub members: u32,
    /// Whether the round has raised an alert.
    pub alerted: bool,
}

#[cw_serde]
#[derive(Copy, Eq)]
pub enum Phase {
    /// Round 0 has not opened.
    Pending,
    /// Alerts count: from every member in lockstep, from the slot's member in sequential.
    Alert,
    /// Commits count.
    Commit,
    /// Reveals count.
    Reveal,
    /// Nothing counts until the next round.
    Closed,
}

#[cw_serde]
#[derive(Copy, Eq)]
pub struct PhaseWindow {
    pub phase: Phase,
    pub window: Window,
}

#[cw_serde]
pub struct AlertsResponse {
    pub alerts: Vec<Alert>,
}

#[cw_serde]
pub struct Alert {
    pub round: u64,
    /// Where the first proof landed or, for missing reveals, where the reveal window ended.
    pub height: u64,
    pub cause: Cause,
    /// The round's first proven incident; `null` for missing reveals.
    pub incident: Option<Incident>,
    /// `null` while the round is still open.
    pub settlement: Option<Settlement>,
}

/// `slashed + bounty = reward_each × alerters + burned + to_pool`.
#[cw_serde]
pub struct Settlement {
    /// n: how many nodes were on duty.
    pub members: u32,
    /// How many nodes earned `reward_each`.
    pub alerters: u32,
    /// How many nodes paid the penalty.
    pub payers: u32,
    pub slashed: Uint128,
    pub bounty: Uint128,
    pub reward_each: Uint128,
    pub burned: Uint128,
    pub to_pool: Uint128,
}

#[cw_serde]
pub struct PayoffsResponse {
    pub payoffs: Vec<Payoff>,
}

#[cw_serde]
pub struct Payoff {
    pub seat: u32,
    /// Who held the seat in that round.
    pub node: Addr,
    /// The reward of an alerter, which may be zero, or the penalty as a negative amount.
    pub amount: Int256,
}

#[cw_serde]
pub struct NodeResponse {
    /// `null` if the address never staked, or has withdrawn.
    pub node: Option<Node>,
}

#[cw_serde]
pub struct NodesResponse {
    pub nodes: Vec<Node>,
}

#[cw_serde]
pub struct Node {
    pub address: Addr,
    pub status: NodeStatus,
    /// From 1; `null` once off duty.
    pub seat: Option<u32>,
    pub stake: Uint128,
    /// How many whole penalties the stake covers.
    pub penalties_left: u32,
    /// What `claim` would pay.
    pub rewards: Uint128,
    pub signer: Option<Addr>,
    /// For a node that is leaving: the height at which its duty ends.
    pub leaves_at_height: Option<u64>,
}

#[cw_serde]
#[derive(Copy, Eq)]
pub enum NodeStatus {
    /// On duty from the next round.
    Joining,
    OnDuty,
    /// Has given notice, and can be slashed until `leaves_at_height`.
    Leaving,
    /// Has served its notice, or its stake no longer covers a penalty. It may withdraw or stake again.
    OffDuty,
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

#[cw_serde]
pub struct Resistance {
    pub nodes: u32,
    /// What a briber must pay for no node to alert on one incident, however many rounds it lasts.
    pub cost_of_silence: Uint128,
}

/// The contract's balance is `staked + rewards + pool + burn_due`, plus any coins that were sent to
/// it directly or that the chain refused to burn.
#[cw_serde]
pub struct FundsResponse {
    pub staked: Uint128,
    /// Earned and not yet claimed.
    pub rewards: Uint128,
    pub pool: Uint128,
    /// The part of the pool that the owner cannot withdraw, because an open round may earn it.
    pub promised: Uint128,
    /// Penalties that the next message will burn.
    pub burn_due: Uint128,
}

#[cw_serde]
pub enum CheckAlertResponse {
    /// The alert would count.
    Accepted { round: u64, incident: Incident },
    /// It would not. Programs read `code`, and people `reason`.
    Refused { code: RefusalCode, reason: String },
}

#[cw_serde]
#[derive(Copy, Eq)]
pub enum RefusalCode {
    /// The address has no stake, or is not a member of the round.
    NotOnDuty,
    /// The height is outside the node's window or slot, or the round has ended.
    WrongTime,
    /// The node has already alerted or revealed in this round.
    Repeat,
    /// The node has no commitment to reveal.
    NotCommitted,
    /// The order is private, and the round's VRF proof is missing or wrong.
    BadVrfProof,
    EvidenceTooLarge,
    /// The validator refused the evidence.
    BadEvidence,
    /// The validator can no longer judge the evidence. Revealing it counts as "no alert".
    Lapsed,
    /// The incident is real, but began too late for this round. Revealing it counts as "no alert".
    TooRecent,
    /// The incident is real, but paid in an earlier round. Revealing it counts as "no alert".
    AlreadyPaid,
    /// The validator failed, or gave an answer that breaks its interface. Revealing the evidence
    /// counts as "no alert".
    ValidatorFailed,
}

#[cw_serde]
pub struct SlotsResponse {
    pub round: u64,
    pub slots: Vec<Slot>,
}

#[cw_serde]
pub struct Slot {
    /// From 1.
    pub slot: u32,
    pub seat: u32,
    pub node: Addr,
    pub window: Window,
}

#[cw_serde]
pub struct CommitmentResponse {
    pub commitment: Option<PublishedCommitment>,
}

#[cw_serde]
pub struct PublishedCommitment {
    pub round: u64,
    /// The block that stored it.
    pub height: u64,
    pub commitment: HexBinary,
    pub revealed: bool,
}

#[cw_serde]
pub struct SubscribersResponse {
    pub subscribers: Vec<Subscriber>,
}

#[cw_serde]
pub struct Subscriber {
    pub address: Addr,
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

#[cw_serde]
pub struct UndeliveredResponse {
    pub subscribers: Vec<Addr>,
}

#[cw_serde]
pub struct AllowlistResponse {
    pub addresses: Vec<Addr>,
}

#[cw_serde]
pub struct OwnershipResponse {
    pub owner: Addr,
    pub proposed: Option<Addr>,
}

#[cw_serde]
pub struct EnclaveResponse {
    /// `null` if the node has registered none.
    pub enclave: Option<Enclave>,
}

#[cw_serde]
pub struct Enclave {
    /// The Ed25519 key that signs the node's reveals.
    pub public_key: HexBinary,
    /// The block that registered it.
    pub height: u64,
    /// The block that it started from. If that is not a real one, the enclave can open early.
    pub checkpoint: Checkpoint,
}

#[cw_serde]
pub struct CheckpointResponse {
    pub checkpoint: Checkpoint,
}
