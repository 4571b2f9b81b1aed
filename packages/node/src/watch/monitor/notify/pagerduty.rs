//! A message as PagerDuty's Events API v2 takes it.
//!
//! Only `recovered` resolves an incident: the one that `unhealthy` opened. If it is lost on its way, that
//! stays open until a person resolves it, and later messages of `unhealthy` join it and page nobody.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::message::Event;
use super::{Message, chat};
use crate::watch::state::Identity;

const MAX_SUMMARY_BYTES: usize = 1024;

pub(super) fn events(routing_key: &str, from: &Identity, message: &Message) -> Vec<Value> {
    let dedup_key = dedup_key(from, message);
    let event = |action: &str| json!({ "routing_key": routing_key, "event_action": action, "dedup_key": dedup_key });
    let mut trigger = event("trigger");
    trigger["payload"] = payload(from, message);
    match message.event() {
        Event::Recovered => vec![event("resolve")],
        // A test leaves no incident open.
        Event::Test => vec![trigger, event("resolve")],
        _ => vec![trigger],
    }
}

fn payload(from: &Identity, message: &Message) -> Value {
    json!({
        "summary": chat::headline(from, message, MAX_SUMMARY_BYTES),
        "source": from.node,
        "severity": severity(message.event()),
        "component": from.contract,
        "group": from.chain_id,
        "class": message.event(),
    })
}

fn severity(event: Event) -> &'static str {
    match event {
        Event::Alert | Event::Slashed | Event::ActionFailed | Event::Unhealthy => "critical",
        Event::Undelivered | Event::AtRisk => "error",
        Event::LowStake | Event::LowFeeBalance => "warning",
        Event::Recovered | Event::Test => "info",
    }
}

/// The same for a node's messages on one subject, also after a restart. It is a hash because a key
/// may have only 255 characters.
fn dedup_key(from: &Identity, message: &Message) -> String {
    let subject = match message {
        Message::Unhealthy { .. } | Message::Recovered {} => json!("health"),
        Message::LowStake { .. } | Message::LowFeeBalance { .. } => json!(message.event()),
        _ => json!(message),
    };
    let hash = Sha256::digest(json!([from, subject]).to_string());
    format!("lookout-{}", hex::encode(hash))
}
