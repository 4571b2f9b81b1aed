//! The guardian's events. On chain each name has `wasm-` before it.

use cosmwasm_schema::schemars::JsonSchema;
use cosmwasm_std::SubMsgResult;

use crate::response::Source;

/// How much is kept of a text that another contract chose, since each byte costs gas.
const MAX_TEXT_CHARS: usize = 200;

/// What a guardian announces. On chain an event's type is `wasm-` and its name, and every attribute
/// is text.
#[derive(JsonSchema)]
#[schemars(crate = "cosmwasm_schema::schemars")]
#[non_exhaustive]
pub enum Event<'a> {
    /// An action is being run. It succeeded unless `lookout_guardian_failed` follows.
    #[schemars(rename = "lookout_guardian_acted")]
    Acted {
        /// The incident's id, or `missing reveals` for the fail-safe.
        incident: &'a str,
        /// The name of the action that is run.
        action: &'a str,
        /// How the guardian heard of the incident.
        source: Source,
    },
    /// An action failed, and anyone can run it again with `retry`.
    #[schemars(rename = "lookout_guardian_failed")]
    Failed {
        /// The incident's id, or `missing reveals` for the fail-safe.
        incident: &'a str,
        /// The name to give `retry`.
        action: &'a str,
        /// The first 200 characters of the cause. Most chains give only a code; rehearse the action
        /// alone for more.
        error: String,
    },
    /// An action that had failed has succeeded in a `retry`.
    #[schemars(rename = "lookout_guardian_retried")]
    Retried {
        /// The incident's id, or `missing reveals` for the fail-safe.
        incident: &'a str,
        /// The name of the action that succeeded.
        action: &'a str,
    },
    /// A notice found nothing due.
    #[schemars(rename = "lookout_guardian_ignored")]
    Ignored {
        /// The protocol's round that raised the alert.
        round: u64,
        /// Why nothing was due, for people.
        reason: String,
    },
    /// The owner ended an incident.
    #[schemars(rename = "lookout_guardian_dismissed")]
    Dismissed {
        /// The incident's id, or `missing reveals` for the fail-safe.
        incident: &'a str,
    },
    /// The owner replaced the actions.
    #[schemars(rename = "lookout_guardian_actions_set")]
    ActionsSet {
        /// How many there are now.
        count: usize,
    },
    /// The owner sent messages as the guardian.
    #[schemars(rename = "lookout_guardian_sent")]
    Sent {
        /// How many were sent.
        count: usize,
    },
}

impl From<Event<'_>> for cosmwasm_std::Event {
    fn from(event: Event) -> Self {
        let named = |name| Self::new(format!("lookout_guardian_{name}"));
        let about = |name, incident| named(name).add_attribute("incident", incident);
        match event {
            Event::Acted {
                incident,
                action,
                source,
            } => {
                let source = match source {
                    Source::Report => "report",
                    Source::Notice => "notice",
                };
                about("acted", incident).add_attributes([("action", action), ("source", source)])
            }
            Event::Failed {
                incident,
                action,
                error,
            } => about("failed", incident).add_attributes([("action", action), ("error", &error)]),
            Event::Retried { incident, action } => {
                about("retried", incident).add_attribute("action", action)
            }
            Event::Ignored { round, reason } => {
                named("ignored").add_attributes([("round", round.to_string()), ("reason", reason)])
            }
            Event::Dismissed { incident } => about("dismissed", incident),
            Event::ActionsSet { count } => {
                named("actions_set").add_attribute("count", count.to_string())
            }
            Event::Sent { count } => named("sent").add_attribute("count", count.to_string()),
        }
    }
}

/// Why a call failed. It is never blank, as a chain would refuse the event, and with it every action.
pub fn error_of(result: &SubMsgResult) -> Option<String> {
    match result {
        SubMsgResult::Ok(_) => None,
        SubMsgResult::Err(error) if error.trim().is_empty() => Some("no reason given".into()),
        SubMsgResult::Err(error) => Some(clip(error.trim())),
    }
}

pub fn clip(text: &str) -> String {
    text.chars().take(MAX_TEXT_CHARS).collect()
}
