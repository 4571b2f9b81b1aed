//! The guardian's events. On chain each name has `wasm-` before it.

use cosmwasm_std::SubMsgResult;

use crate::response::Source;

/// How much is kept of a text that another contract chose, since each byte costs gas.
const MAX_TEXT_CHARS: usize = 200;

pub enum Event<'a> {
    /// An action is being run. Unless `Failed` follows, it succeeded.
    Acted {
        incident: &'a str,
        action: &'a str,
        source: Source,
    },
    Failed {
        incident: &'a str,
        action: &'a str,
        error: String,
    },
    /// An action that had failed has succeeded.
    Retried {
        incident: &'a str,
        action: &'a str,
    },
    /// A notice found nothing due.
    Ignored {
        round: u64,
        reason: String,
    },
    Dismissed {
        incident: &'a str,
    },
    ActionsSet {
        count: usize,
    },
    /// The owner sent messages.
    Sent {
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
