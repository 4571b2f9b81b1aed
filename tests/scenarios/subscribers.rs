//! The embedded chain meters no gas, so a subscriber that runs out of it appears here as one that
//! fails, and the tests check the limit that each call carries.

use lookout_api::event::Event;
use lookout_api::response::{Subscriber, SubscribersResponse};
use lookout_api::subscriber::{Cause, Notice};
use lookout_api::validator::{Incident, Onset};
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_tests::{Outcome, Protocol, owner};

fn notice(round: u64) -> Notice {
    let incident = Incident {
        id: format!("incident-{round}"),
        onset: Onset::Height(1),
    };
    Notice {
        round,
        cause: Cause::Proven,
        incident: Some(incident),
    }
}

#[test]
fn the_first_proof_notifies_at_once_and_later_ones_do_not() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(3).build();
        let subscriber = suite.subscribe();
        let events = suite.play(0, &[1, 2]);
        assert_eq!(
            events
                .iter()
                .filter(|event| matches!(event, Event::Alerted { .. }))
                .count(),
            1
        );
        assert_eq!(suite.notices(&subscriber), [notice(0)]);
        suite.go_to(1, 0).settle().unwrap();
        assert_eq!(
            (suite.notices(&subscriber), suite.undelivered(0)),
            (vec![notice(0)], vec![])
        );
    }
}

#[test]
fn failing_subscribers_are_named_and_block_neither_the_alert_nor_a_healthy_one() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(2).build();
        let [first, healthy, last] = [(); 3].map(|()| suite.subscribe());
        first.set_failing(true);
        last.set_failing(true);
        let events = suite.play(0, &[2]);
        for failed in [&first, &last] {
            let subscriber = failed.address.clone();
            assert!(suite.undelivered(0).contains(&subscriber));
            assert!(events.contains(&Event::NoticeFailed {
                round: 0,
                subscriber
            }));
            assert_eq!(suite.notices(failed), []);
        }
        assert_eq!(
            (suite.notices(&healthy), suite.undelivered(0).len()),
            (vec![notice(0)], 2)
        );
        assert_eq!(suite.cash_out(), [-100, 100]);
    }
}

#[test]
fn anyone_retries_a_failed_notice_until_it_is_taken_once() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let subscriber = suite.subscribe();
    subscriber.set_failing(true);
    suite.play(0, &[1]);
    suite.play(1, &[1]);
    suite.retry_notice(0, &subscriber).unwrap();
    assert_eq!(
        suite.undelivered(0),
        std::slice::from_ref(&subscriber.address)
    );

    subscriber.set_failing(false);
    suite.retry_notice(1, &subscriber).unwrap();
    suite.retry_notice(0, &subscriber).unwrap();
    suite
        .retry_notice(0, &subscriber)
        .refused(&[subscriber.address.as_str(), "round 0"]);
    assert_eq!(
        (suite.notices(&subscriber), suite.undelivered(0)),
        (vec![notice(1), notice(0)], vec![])
    );
}

#[test]
fn a_retry_cannot_replay_or_invent_a_notice() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let served = suite.subscribe();
    suite.play_out(0, &[1]);
    let newcomer = suite.subscribe();
    for (round, subscriber) in [(0, &served), (1, &served), (0, &newcomer)] {
        suite
            .retry_notice(round, subscriber)
            .refused(&[subscriber.address.as_str()]);
    }
}

#[test]
fn a_removed_subscriber_is_not_called_again() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let subscriber = suite.subscribe();
    subscriber.set_failing(true);
    suite.play(0, &[1]);
    subscriber.set_failing(false);
    let remove = ExecuteMsg::RemoveSubscriber {
        address: subscriber.address.to_string(),
    };
    suite.send(&owner(), &remove).unwrap();
    suite
        .send(&owner(), &remove)
        .refused(&[subscriber.address.as_str()]);
    suite
        .retry_notice(0, &subscriber)
        .refused(&[subscriber.address.as_str()]);
    suite.play(1, &[1]);
    assert_eq!(suite.notices(&subscriber), []);
}

#[test]
fn each_call_carries_its_subscribers_latest_gas_limit() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let [_, raised] = [(); 2].map(|()| suite.subscribe());
    suite.add_subscriber(&raised, 500_000).unwrap();
    suite.play(0, &[1]);
    let mut limits = Vec::from_iter(
        suite
            .take_usage()
            .messages
            .iter()
            .map(|call| call.gas_limit),
    );
    limits.sort();
    assert_eq!(limits, [Some(200_000), Some(500_000)]);
}

#[test]
fn subscribers_are_capped_in_number_and_in_gas() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let [first, ..] = [(); 8].map(|()| suite.subscribe());
    let ninth = suite.new_subscriber();
    suite.add_subscriber(&ninth, 200_000).refused(&["8"]);
    for too_much in [1_600_001, u64::MAX] {
        suite.add_subscriber(&first, too_much).refused(&["3000000"]);
    }
    suite.add_subscriber(&first, 0).refused(&["gas"]);
    suite.add_subscriber(&first, 1_600_000).unwrap();
}

#[test]
fn a_subscriber_is_a_contract_and_is_listed_with_its_limit() {
    let mut suite = Protocol::Lockstep.with_nodes(0).build();
    let wallet = ExecuteMsg::AddSubscriber {
        address: owner().into(),
        gas_limit: 1,
    };
    suite.send(&owner(), &wallet).refused(&["not a contract"]);
    let address = suite.subscribe().address;
    let listed: SubscribersResponse = suite.query(QueryMsg::Subscribers {});
    assert_eq!(
        listed.subscribers,
        [Subscriber {
            address,
            gas_limit: 200_000,
            from_round: 0,
            earlier_gas_limit: None,
        }]
    );
}

#[test]
fn the_owner_cannot_raise_the_gas_that_an_open_round_needs() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(2).build();
        let [raised, lowered] = [(); 2].map(|()| suite.subscribe());
        let added = suite.go_to(0, 0).subscribe();
        suite.add_subscriber(&raised, 200_001).unwrap();
        suite.add_subscriber(&raised, 200_002).unwrap();
        suite.add_subscriber(&lowered, 199_999).unwrap();

        suite.play(0, &[1]);
        let calls = suite.take_usage().messages;
        let limits = Vec::from_iter(calls.iter().filter_map(|call| call.gas_limit));
        assert_eq!(limits, [200_000, 199_999]);
        assert_eq!(suite.notices(&added), []);
        assert_eq!(suite.undelivered(0), std::slice::from_ref(&added.address));
        suite.retry_notice(0, &added).unwrap();
        suite.play(1, &[1]);
        for subscriber in [&added, &raised, &lowered] {
            assert_eq!(suite.notices(subscriber), [notice(0), notice(1)]);
        }
    }
}
