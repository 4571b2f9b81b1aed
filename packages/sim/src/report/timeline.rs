//! Tells the journal in words. Nodes that did the same thing in one block share a line.

use std::collections::BTreeMap;

use cosmwasm_std::{Addr, Uint128};
use lookout_api::event::Event;
use lookout_api::subscriber::Cause;
use serde::Serialize;

use super::{Entry, Fact};
use crate::{NodeId, describe_nodes};

/// A line of the timeline. The text is for people, and may change.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Moment {
    pub height: u64,
    pub text: String,
}

pub fn narrate(journal: &[Entry], ids: &BTreeMap<Addr, NodeId>) -> Vec<Moment> {
    let blocks = journal.chunk_by(|a, b| a.height == b.height);
    blocks.flat_map(|block| narrate_block(block, ids)).collect()
}

fn narrate_block(block: &[Entry], ids: &BTreeMap<Addr, NodeId>) -> Vec<Moment> {
    let mut lines: Vec<(Vec<NodeId>, Moment)> = Vec::new();
    for Entry { height, fact } in block {
        let Some((subject, text)) = phrase(fact) else {
            continue;
        };
        let node = subject.and_then(|address| ids.get(address).copied());
        match lines.iter_mut().find(|(_, line)| line.text == text) {
            Some((nodes, _)) => nodes.extend(node),
            None => lines.push((
                Vec::from_iter(node),
                Moment {
                    height: *height,
                    text,
                },
            )),
        }
    }
    let with_subject = |(nodes, mut line): (Vec<NodeId>, Moment)| {
        if !nodes.is_empty() {
            line.text = format!("{} {}", describe_nodes(&nodes), line.text);
        }
        line
    };
    lines.into_iter().map(with_subject).collect()
}

/// A sentence, or a node and what to say of it.
type Phrase<'a> = (Option<&'a Addr>, String);

fn phrase(fact: &Fact) -> Option<Phrase<'_>> {
    let sentence = match fact {
        Fact::Protocol(event) => {
            return match deed(event) {
                Some((node, deed)) => Some((Some(node), deed)),
                None => Some((None, news(event)?)),
            };
        }
        Fact::RoundOpened { round, members } => format!(
            "round {round} opened with {} on duty",
            count(*members, "node")
        ),
        Fact::FeedUpdated => "the feed published a price".into(),
        Fact::FeedStale => "the feed went stale".into(),
        Fact::BreakerTripped => "the circuit breaker tripped".into(),
        Fact::BreakerReset => "the operator reset the breaker".into(),
        Fact::RoleGranted => "the market gave its pause role to the guardian".into(),
        Fact::Reported => "a reporter with no stake sent evidence to the guardian".into(),
        Fact::GuardianActed { .. } => "the guardian paused the market".into(),
        Fact::Borrowed { amount } => format!("a user borrowed {amount} from the market"),
        Fact::BorrowRefused { reason } => format!("the market refused a loan: {reason}"),
    };
    Some((None, sentence))
}

/// What a node did.
fn deed(event: &Event) -> Option<(&Addr, String)> {
    Some(match event {
        Event::Staked { node, amount, .. } => (node, format!("staked {amount}")),
        Event::EnclaveRegistered { node, .. } => (node, "registered an attested enclave".into()),
        Event::Unstaked { node, .. } => (node, "gave notice".into()),
        Event::Withdrawn {
            node,
            stake,
            rewards,
        } if rewards.is_zero() => (node, format!("withdrew {stake}")),
        Event::Withdrawn {
            node,
            stake,
            rewards,
        } => (node, format!("withdrew {stake} and a reward of {rewards}")),
        Event::Committed { node, .. } => (node, "committed".into()),
        Event::Revealed {
            node, alert: false, ..
        } => (node, "revealed \"no alert\"".into()),
        Event::Proven { node, incident, .. } => (node, format!("proved incident {incident}")),
        _ => return None,
    })
}

/// What happened to the deployment as a whole.
fn news(event: &Event) -> Option<String> {
    Some(match event {
        Event::Funded { amount, .. } => format!("the operator put {amount} in the bounty pool"),
        Event::Alerted {
            round,
            cause: Cause::Proven,
            ..
        } => format!("round {round} raised the alert"),
        Event::Alerted {
            round,
            cause: Cause::MissingReveals,
            ..
        } => format!("round {round} raised the fail-safe alert: reveals are missing"),
        Event::NoticeFailed { .. } => "a subscriber failed to take the notice".into(),
        Event::Settled {
            round,
            alerters,
            payers,
            slashed,
            bounty,
            reward_each,
            burned,
            to_pool,
            ..
        } => {
            let each = if *alerters == 1 { "" } else { " each" };
            let flows = [
                (
                    slashed,
                    format!("{} paid {slashed}", count(*payers, "node")),
                ),
                (bounty, format!("the pool added {bounty}")),
                (
                    reward_each,
                    format!("{} earned {reward_each}{each}", count(*alerters, "alerter")),
                ),
                (burned, format!("{burned} burned")),
                (to_pool, format!("{to_pool} went to the pool")),
            ];
            format!("round {round} settled: {}", list_flows(flows))
        }
        _ => return None,
    })
}

fn list_flows(flows: [(&Uint128, String); 5]) -> String {
    let moved = flows.into_iter().filter(|(amount, _)| !amount.is_zero());
    let moved: Vec<_> = moved.map(|(_, text)| text).collect();
    if moved.is_empty() {
        "no money moved".into()
    } else {
        moved.join(", ")
    }
}

fn count(number: u32, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
