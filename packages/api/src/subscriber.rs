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
    LookoutAlert(Notice),
}

/// A subscriber takes one notice per alerted round. One that is retried may arrive out of order.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
pub struct Notice {
    pub round: u64,
    pub cause: Cause,
    /// `null` for missing reveals.
    pub incident: Option<Incident>,
}

#[cw_serde]
#[derive(Copy, Eq)]
pub enum Cause {
    /// A node proved an incident.
    Proven,
    /// Commit-reveal's fail-safe: nobody proved an incident, and a node was absent.
    MissingReveals,
}
