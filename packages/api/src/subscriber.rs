//! The interface of a subscriber: a contract that reacts to an alert. It is the paper's `Alert()`.

use cosmwasm_schema::cw_serde;

use crate::validator::Incident;

/// The message that a subscriber takes. Its own `ExecuteMsg` may have more.
///
/// Anyone can send it, so the subscriber must check that the sender is its protocol contract.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum SubscriberMsg {
    /// Tells of a round's alert. A failure undoes nothing, and anyone can have the notice sent
    /// again.
    LookoutAlert(Notice),
}

/// What a protocol tells each subscriber, once per alerted round, in the message `lookout_alert`.
/// Anyone can send that message, so check that the sender is the protocol. A notice that is retried
/// may arrive late and out of order.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
pub struct Notice {
    /// The number of the round that raised the alert.
    pub round: u64,
    /// Why it was raised. Act on both causes, since a briber can pay nodes to be absent.
    pub cause: Cause,
    /// The round's first proven incident; `null` for missing reveals.
    pub incident: Option<Incident>,
}

/// Why a round raised an alert.
#[cw_serde]
#[derive(Copy, Eq)]
pub enum Cause {
    /// A node proved an incident.
    Proven,
    /// Commit-reveal's fail-safe: nobody proved an incident, and a node was absent.
    MissingReveals,
}
