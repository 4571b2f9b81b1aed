//! Answers about alerts: those that were raised, and one that might be.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, Int256, Uint128};

use crate::subscriber::Cause;
use crate::validator::Incident;

/// A page of the rounds that raised an alert.
#[cw_serde]
pub struct AlertsResponse {
    /// Newest first. Empty past the last page.
    pub alerts: Vec<Alert>,
}

/// The one alert that a round raised.
#[cw_serde]
pub struct Alert {
    /// The number of the round that raised it.
    pub round: u64,
    /// The block in which the first proof landed or, for missing reveals, at which the reveal
    /// window ended.
    pub height: u64,
    /// Whether an incident was proven, or the fail-safe went off.
    pub cause: Cause,
    /// The round's first proven incident; `null` for missing reveals.
    pub incident: Option<Incident>,
    /// The money that moved; `null` while the round is still open.
    pub settlement: Option<Settlement>,
}

/// The money that an alerted round moved.
///
/// `slashed + bounty` equals `reward_each × alerters + burned + to_pool`.
#[cw_serde]
pub struct Settlement {
    /// n: how many nodes were on duty.
    pub members: u32,
    /// How many nodes earned `reward_each`.
    pub alerters: u32,
    /// How many nodes paid the penalty.
    pub payers: u32,
    /// The sum of the penalties that were paid.
    pub slashed: Uint128,
    /// What the pool added: the configured bounty, or what was left. The fail-safe gets none.
    pub bounty: Uint128,
    /// What one alerter earned, rounded down.
    pub reward_each: Uint128,
    /// The penalties that were destroyed, under lockstep's `burn` payout. Otherwise 0.
    pub burned: Uint128,
    /// What no alerter got: the remainder of the division, or the penalties of `slash_absent`.
    pub to_pool: Uint128,
}

/// A page of who paid and who earned in one round.
#[cw_serde]
pub struct PayoffsResponse {
    /// By seat. A node that neither alerted nor paid is left out.
    pub payoffs: Vec<Payoff>,
}

/// What one node gained or lost in a round.
#[cw_serde]
pub struct Payoff {
    /// The seat's number, from 1. Give the last as `start_after` to get the next page.
    pub seat: u32,
    /// Who held the seat in that round.
    pub node: Addr,
    /// The reward of an alerter, which may be zero, or the penalty as a negative amount.
    pub amount: Int256,
}

/// Whether an alert would count.
#[cw_serde]
pub enum CheckAlertResponse {
    /// The alert would count.
    Accepted {
        /// The round that it would count in.
        round: u64,
        /// What the validator says that the evidence proves.
        incident: Incident,
    },
    /// The alert would not count.
    Refused {
        /// The cause, for programs.
        code: RefusalCode,
        /// The cause, as a sentence for people. It may change, and may hold the validator's text.
        reason: String,
    },
}

/// Why an alert would not count.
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
    /// The evidence has more than `max_evidence_bytes`.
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
