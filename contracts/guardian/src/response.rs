//! The answers to [`QueryMsg`](crate::msg::QueryMsg), and a rehearsal's. Later versions may add fields.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, Timestamp};
use lookout_api::validator::Onset;

use crate::actions::Action;

/// A guardian's terms and actions. Only the actions, and the gas that they need, can change.
#[cw_serde]
#[non_exhaustive]
pub struct ConfigResponse {
    /// The protocol contract whose notices are taken.
    pub protocol: Addr,
    /// The protocol's validator, which judges reports.
    pub validator: Addr,
    /// The most bytes that a report's evidence may have, which is the protocol's limit.
    pub max_evidence_bytes: u32,
    /// How many blocks old an incident's onset must be for a report.
    pub grace_blocks: u32,
    /// After how many blocks an incident that still stands acts again.
    pub cooldown_blocks: u32,
    /// For how many blocks a failed action can be run again.
    pub retry_blocks: u32,
    /// Whether an onset acts only once, because its evidence outlasts the condition.
    pub proves_past: bool,
    /// In the order in which they run. Each has its `gas_limit` filled in.
    pub actions: Vec<Action>,
    /// What a notice takes if every action uses its limit and fails. With a lower limit as a
    /// subscriber, one action that burns its gas can block the others.
    pub gas_limit: u64,
}

/// What a guardian did last, and what it has left undone.
#[cw_serde]
#[non_exhaustive]
pub struct StatusResponse {
    /// The incident that acted last; `null` if none has.
    pub latest: Option<IncidentResponse>,
    /// What can be run again, for the 30 latest incidents that have any.
    pub failed: Vec<Failure>,
}

/// What a guardian has recorded under one incident's id.
#[cw_serde]
#[non_exhaustive]
pub struct IncidentResponse {
    /// The incident's id, or `missing reveals` for the fail-safe.
    pub id: String,
    /// When its actions last ran; `null` if they never have.
    pub last_run: Option<Run>,
    /// What the owner's latest dismissal covers; `null` if it was never dismissed.
    pub dismissal: Option<Dismissal>,
    /// Whether it was dismissed, and has not acted since.
    pub is_dismissed: bool,
}

/// A time that an incident's actions were run.
#[cw_serde]
#[derive(Copy, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The height of the block that ran them.
    pub height: u64,
    /// The latest onset that has acted.
    pub onset: Onset,
    /// How the guardian heard of it.
    pub source: Source,
}

/// How a guardian heard of an incident.
#[cw_serde]
#[derive(Copy, Eq)]
#[non_exhaustive]
pub enum Source {
    /// Someone sent evidence.
    Report,
    /// The protocol sent a notice.
    Notice,
}

/// The onsets that act no more.
#[cw_serde]
#[derive(Copy, Eq)]
#[non_exhaustive]
pub struct Dismissal {
    /// An onset that is a height is covered up to and including this one.
    pub height: u64,
    /// An onset that is a time is covered up to and including this one.
    pub time: Timestamp,
}

/// An action that `retry` would run.
#[cw_serde]
#[derive(Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The incident's id, or `missing reveals` for the fail-safe.
    pub id: String,
    /// The name to give `retry`.
    pub action: String,
    /// The last block in which it can be run again.
    pub last_height: u64,
    /// What the guardian's part of a retry takes, if the action keeps to its limit.
    pub gas_limit: u64,
}

/// What a reporter can do now.
#[cw_serde]
#[non_exhaustive]
pub struct OutlookResponse {
    /// One for each incident that was asked about, in that order.
    pub incidents: Vec<Outlook>,
    /// The actions that can be run again, as in `status`.
    pub failed: Vec<Failure>,
}

/// What a report of one incident would do now.
#[cw_serde]
#[non_exhaustive]
pub struct Outlook {
    /// Why a report would not start a new run; `null` if it would.
    pub obstacle: Option<String>,
    /// Whether the id has acted, and has not been dismissed since.
    pub has_acted: bool,
    /// The most gas that the run would take, apart from the transaction and the validator.
    pub gas_limit: u64,
}

/// What the error of a `rehearse` message holds, as JSON after [`Self::MARKER`].
#[cw_serde]
#[derive(Default)]
#[non_exhaustive]
pub struct Rehearsal {
    /// In the order that they ran.
    pub actions: Vec<Rehearsed>,
}

#[cw_serde]
#[non_exhaustive]
pub struct Rehearsed {
    /// The action's name.
    pub name: String,
    /// `null` if it succeeded. Most chains give only a code here; rehearse it alone for the cause.
    pub error: Option<String>,
    /// `null` on a chain that does not tell contracts. A simulation's own total still shows it.
    pub gas_used: Option<u64>,
    /// How many calls of other contracts it made, directly or not.
    pub calls: u32,
    /// The first few attributes of those contracts' events, as `key=value`.
    pub attributes: Vec<String>,
}

impl Rehearsal {
    pub const MARKER: &str = "the rehearsal is over, and changed nothing: ";

    /// Finds a rehearsal in the text of an error, whatever the chain has put around it. A target can
    /// put the same text in an error of its own.
    pub fn from_error(text: &str) -> Option<Self> {
        let (_, rest) = text.split_once(Self::MARKER)?;
        let mut ends = rest.match_indices("]}");
        ends.find_map(|(at, end)| {
            cosmwasm_std::from_json(rest.get(..at.checked_add(end.len())?)?).ok()
        })
    }
}
