use cosmwasm_std::{Addr, Event as ChainEvent, Uint128};
use lookout_api::event::{BadEvent, Event};
use lookout_api::subscriber::Cause;

/// One event to a line: its type, then its attributes.
const GOLDEN: &str = include_str!("events.golden");

#[rustfmt::skip]
fn every_event() -> Vec<Event> {
    let (node, other) = (|| Addr::unchecked("node"), || Addr::unchecked("other"));
    let (round, one, two) = (7, Uint128::new(1), Uint128::new(2));
    vec![
        Event::Staked { node: node(), amount: one, stake: two },
        Event::Joined { node: node(), seat: 3, from_round: round },
        Event::Unstaked { node: node(), leaves_at_height: 120 },
        Event::Withdrawn { node: node(), stake: one, rewards: two },
        Event::Claimed { node: node(), rewards: one },
        Event::SignerSet { node: node(), signer: Some(other()) },
        Event::SignerSet { node: node(), signer: None },
        Event::Committed { round, node: node() },
        Event::Revealed { round, node: node(), alert: true },
        Event::Proven { round, node: node(), incident: "stale".into() },
        Event::Alerted { round, cause: Cause::Proven, incident: Some("stale".into()) },
        Event::Alerted { round, cause: Cause::MissingReveals, incident: None },
        Event::Settled {
            round, members: 5, alerters: 2, payers: 3, slashed: Uint128::new(300),
            bounty: Uint128::new(31), reward_each: Uint128::new(15), burned: Uint128::new(300),
            to_pool: one,
        },
        Event::NoticeFailed { round, subscriber: other() },
        Event::NoticeRetried { round, subscriber: other() },
        Event::BurnFailed { amount: one },
        Event::Funded { sender: other(), amount: one, pool: two },
        Event::PoolWithdrawn { recipient: other(), amount: one, pool: two },
        Event::AllowlistChanged { address: node(), allowed: false },
        Event::SubscriberAdded { subscriber: other(), gas_limit: 200_000 },
        Event::SubscriberRemoved { subscriber: other() },
        Event::OwnerProposed { owner: node(), proposed: Some(other()) },
        Event::OwnerProposed { owner: node(), proposed: None },
        Event::OwnerChanged { owner: other() },
        Event::EnclaveRegistered { node: node(), public_key: [0xab, 1].into() },
        Event::CheckpointSet { height: 120, hash: [0xcd, 2].into() },
    ]
}

fn from_line(line: &str) -> ChainEvent {
    let mut words = line.split(' ');
    let event = ChainEvent::new(words.next().unwrap_or_default());
    event.add_attributes(words.filter_map(|word| word.split_once('=')))
}

#[test]
fn every_event_is_written_as_the_golden_file_says() {
    let written: Vec<ChainEvent> = every_event().into_iter().map(Into::into).collect();
    assert_eq!(written, Vec::from_iter(GOLDEN.lines().map(from_line)));
}

#[test]
fn every_event_parses_back_as_a_chain_reports_it() {
    for (line, event) in GOLDEN.lines().zip(every_event()) {
        let reported = from_line(&format!("wasm-{line} msg_index=0"));
        assert_eq!(Event::parse(&reported), Ok(Some(event)));
    }
}

#[test]
fn an_event_of_another_kind_is_not_an_error() {
    assert_eq!(Event::parse(&from_line("transfer amount=1")), Ok(None));
}

#[test]
fn a_missing_or_malformed_attribute_is_named() {
    for (line, attribute) in [
        ("lookout_alerted cause=proven", "round"),
        ("lookout_alerted round=-1 cause=proven", "round"),
        ("lookout_alerted round=7 cause=rumour", "cause"),
    ] {
        let event = "lookout_alerted";
        assert_eq!(
            Event::parse(&from_line(line)),
            Err(BadEvent { event, attribute })
        );
    }
}
