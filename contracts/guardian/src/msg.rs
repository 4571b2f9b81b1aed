//! The guardian's messages. Only `send` takes coins.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Binary, CosmosMsg};
pub use lookout_api::MigrateMsg;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::response::OwnershipResponse;
use lookout_api::subscriber::Notice;
use lookout_api::validator::Incident;

pub use crate::actions::Action;
#[cfg(not(target_arch = "wasm32"))]
use crate::response::{ConfigResponse, IncidentResponse, OutlookResponse, StatusResponse};

/// The id under which commit-reveal's fail-safe is recorded. No validator's id has a space.
pub const FAIL_SAFE_ID: &str = "missing reveals";

/// Creates a guardian, which runs fixed actions when an incident is proven. For it to take notices,
/// the protocol's owner must add it with `add_subscriber`. Only the owner and the actions can
/// change later.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub struct InstantiateMsg {
    /// The protocol contract whose notices are taken, and whose validator judges reports.
    pub protocol: String,
    /// What to do about an incident, in order. From 1 to 16, of 32,768 bytes of JSON in all. With
    /// their gas limits they must fit in a notice's 3,000,000 gas.
    pub actions: Vec<Action>,
    /// May dismiss incidents, change the actions and send any message. Defaults to the sender.
    pub owner: Option<String>,
    /// How many blocks old an incident's onset must be for a report; a notice is not held to it.
    /// For an onset that is a time, a block counts as the protocol's `max_block_time_ms`. Evidence
    /// has to stay good for that long. Defaults to 0.
    pub grace_blocks: Option<u32>,
    /// After how many blocks an incident that still stands acts again. At least 1; defaults to 50.
    pub cooldown_blocks: Option<u32>,
    /// For how many blocks a failed action can be run again. At least 1; defaults to 1,000.
    pub retry_blocks: Option<u32>,
    /// Whether the validator still accepts evidence after its condition has ended. An onset then
    /// acts only once. A validator that answers the `nature` query can say so itself. Defaults to
    /// `false`.
    #[serde(default)]
    pub proves_past: bool,
}

impl InstantiateMsg {
    /// With every default.
    pub fn new(protocol: impl Into<String>, actions: Vec<Action>) -> Self {
        Self {
            protocol: protocol.into(),
            actions,
            owner: None,
            grace_blocks: None,
            cooldown_blocks: None,
            retry_blocks: None,
            proves_past: false,
        }
    }
}

/// What can be sent to a guardian. Only `send` takes coins.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub enum ExecuteMsg {
    /// Proves an incident, and runs the actions that are due for it. Refused if there are none. A
    /// new id or a later onset acts at once, and the same one again after `cooldown_blocks` unless
    /// the guardian has `proves_past`. Until then only failed actions run. It earns nothing. Sent
    /// by anyone, in any block.
    Report {
        /// What the protocol's validator is to judge, as in an alert. At most the protocol's
        /// `max_evidence_bytes`.
        evidence: Binary,
    },
    /// Runs an action again that failed, with all of the transaction's gas. If it fails again, so
    /// does this message, with the target's own error. That is possible until the action succeeds,
    /// the incident is dismissed or acts again, the actions change, or `retry_blocks` is over. Sent
    /// by anyone.
    Retry {
        /// The incident's id, or `missing reveals` for the fail-safe.
        id: String,
        /// The name of an action that `status` lists as failed for that id.
        action: String,
    },
    /// Runs actions, and then always fails so that nothing changes. The error holds JSON whose
    /// `actions` give each one's `name`, `error`, `gas_used`, `calls` and `attributes`. Sent by
    /// anyone, usually as a simulation.
    Rehearse {
        /// Runs only the action of this name, without its gas limit. If it fails, the error is the
        /// target's own. `null` runs them all.
        action: Option<String>,
    },
    /// Runs the actions that are due for the notice, and succeeds if there are none. Sent by the
    /// protocol.
    LookoutAlert(Notice),
    /// Ends an incident: its onsets so far act no more, and its failed actions cannot be run again.
    /// A later onset still acts. Send it before reopening, or a late notice can pause again. Sent
    /// by the owner.
    Dismiss {
        /// The incident's id, or `missing reveals` for the fail-safe.
        id: String,
    },
    /// Replaces the actions. Those that failed before cannot be run again. Sent by the owner.
    SetActions {
        /// Up to 16, within the same bounds as at instantiation. With none, the guardian does
        /// nothing.
        actions: Vec<Action>,
    },
    /// Sends messages as the guardian, for whatever else its roles allow. Sent by the owner, or by the
    /// guardian itself to make one call of an action's messages.
    Send {
        /// Any messages, which are sent in order and succeed or fail together.
        msgs: Vec<CosmosMsg>,
    },
    /// Calls itself, and so fails unless the chain allows that much more depth. Sent by the guardian
    /// itself, for `spare_depth`.
    Descend {
        /// How many calls are still to be made, each within the last.
        levels: u8,
    },
    /// Offers ownership, or with `null` takes the offer back. Sent by the owner.
    ProposeOwner {
        /// Who may accept, in place of any earlier offer. `null` takes the offer back.
        owner: Option<String>,
    },
    /// Completes a transfer of ownership. Sent by the proposed owner.
    AcceptOwner {},
}

/// What can be asked of a guardian.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
#[non_exhaustive]
pub enum QueryMsg {
    /// The terms and the actions.
    #[returns(ConfigResponse)]
    Config {},
    /// The incident that acted last, and the actions that can be run again.
    #[returns(StatusResponse)]
    Status {},
    /// What is recorded of one incident.
    #[returns(IncidentResponse)]
    Incident {
        /// The incident's id, or `missing reveals` for the fail-safe.
        id: String,
    },
    /// What a reporter can do now: which of its incidents would act, and what can be run again.
    #[returns(OutlookResponse)]
    Outlook {
        /// Up to 32, as the validator gave them. They are taken on trust.
        incidents: Vec<Incident>,
    },
    /// The owner, and whom it has offered ownership.
    #[returns(OwnershipResponse)]
    Ownership {},
}
