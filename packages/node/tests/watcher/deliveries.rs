//! Notices that a subscriber failed to take. An incident is raised once, so only a retry delivers them.

use lookout_api::ExecuteMsg;
use lookout_api::subscriber::Cause;
use lookout_tests::{MockSubscriber, Protocol, owner};

use crate::monitoring::{all_heard, webhook};
use crate::net::{FROM_CHAIN, Net, SIMULATED_GAS, Tx};

/// The longest pause between tries, and a round in which to find a turn.
const PATIENCE: u64 = 64 + 16;

/// Watchers of all `nodes`, and a subscriber that fails.
fn failing(protocol: Protocol, nodes: usize, settings: &str) -> (Net, MockSubscriber) {
    let mut net = Net::new(protocol.with_nodes(nodes));
    let subscriber = net.suite().subscribe();
    subscriber.set_failing(true);
    (1..=nodes).for_each(|number| net.watch(number, settings));
    (net, subscriber)
}

/// Stops at the block of round 0's first alert, which the watchers have not seen yet.
fn raise_alert(net: &mut Net) {
    net.break_feed("stale");
    net.run_to(0, -1);
    while net.suite().undelivered(0).is_empty() {
        assert_eq!(net.suite().round().round, 0, "nobody alerted");
        net.run_for(1);
    }
}

/// Those that got into a block, and so were paid for.
fn retries(net: &mut Net) -> usize {
    let chain = net.chain();
    let sent = chain.included.iter().map(|(_, tx, _)| &tx.msg);
    sent.filter(|msg| matches!(msg, ExecuteMsg::RetryNotice { .. }))
        .count()
}

fn complaint(net: &Net) -> Option<String> {
    net.problem_named(1, "notices")
}

#[test]
fn a_notice_that_failed_only_in_the_alerters_transaction_is_delivered_within_a_round() {
    for protocol in Protocol::CONTRACTS {
        let (mut net, subscriber) = failing(protocol, 5, FROM_CHAIN);
        raise_alert(&mut net);
        subscriber.set_failing(false);
        net.run_to(1, 0);
        assert_eq!(net.suite().notices(&subscriber).len(), 1, "{protocol:?}");
        net.run_to(3, 0);
        assert_eq!(retries(&mut net), 1, "{protocol:?}");
        assert!(net.watchers[&1].health().report().healthy);
        assert_eq!(net.suite().gains(), [0; 5]);
    }
}

#[test]
fn a_subscriber_that_keeps_failing_shows_in_health_until_it_is_mended_and_told() {
    let (hook, bodies) = webhook();
    let (mut net, subscriber) = failing(Protocol::Lockstep, 1, &format!("{FROM_CHAIN}\n{hook}"));
    raise_alert(&mut net);
    for _ in 0..200 {
        net.run_for(1);
        let complaint = complaint(&net).expect("health is silent");
        assert!(complaint.contains(subscriber.address.as_str()));
    }
    assert_eq!(retries(&mut net), 1);

    subscriber.set_failing(false);
    net.run_for(PATIENCE);
    assert_eq!(net.suite().notices(&subscriber).len(), 1);
    assert!(net.watchers[&1].health().report().healthy);
    let heard = all_heard(&mut net, 1, &bodies, "undelivered");
    assert_eq!(heard.len(), 1, "{heard:?}");
    assert_eq!(heard[0]["subscriber"], subscriber.address.as_str());
}

#[test]
fn a_subscriber_that_works_only_in_simulations_is_paid_for_five_times() {
    let (mut net, subscriber) = failing(Protocol::Lockstep, 1, FROM_CHAIN);
    raise_alert(&mut net);
    for _ in 0..4 * PATIENCE {
        subscriber.set_failing(false);
        net.step();
        subscriber.set_failing(true);
        net.mine();
    }
    assert_eq!(retries(&mut net), 5);
    assert!(complaint(&net).is_some());
}

#[test]
fn while_simulations_give_no_answer_the_last_try_is_kept() {
    let (mut net, subscriber) = failing(Protocol::Lockstep, 1, FROM_CHAIN);
    raise_alert(&mut net);
    net.chain().simulated_gas = None;
    net.run_for(3 * PATIENCE);
    assert_eq!(retries(&mut net), 4);

    subscriber.set_failing(false);
    net.chain().simulated_gas = Some(SIMULATED_GAS);
    net.run_for(PATIENCE);
    assert_eq!(net.suite().notices(&subscriber).len(), 1);
}

#[test]
fn retries_leave_alone_the_fees_of_ten_alerts() {
    let (mut net, subscriber) = failing(Protocol::Lockstep, 1, FROM_CHAIN);
    // A unit of gas costs one, and an alert takes over half a million.
    net.chain().fee_balance = 5_000_000;
    raise_alert(&mut net);
    subscriber.set_failing(false);
    net.run_to(3, 0);
    assert_eq!(retries(&mut net), 0);
    assert!(complaint(&net).is_some(), "health is silent");

    net.chain().fee_balance = 50_000_000;
    net.run_to(4, 0);
    assert_eq!(net.suite().notices(&subscriber).len(), 1);
}

#[test]
fn a_watcher_delivers_what_failed_before_it_started() {
    let (mut net, subscriber) = failing(Protocol::Lockstep, 1, FROM_CHAIN);
    raise_alert(&mut net);
    net.kill(1);
    subscriber.set_failing(false);
    net.run_to(5, 0);
    net.watch(1, FROM_CHAIN);
    net.run_to(6, 0);
    assert_eq!(net.suite().notices(&subscriber).len(), 1);
}

#[test]
fn a_retry_that_never_lands_is_not_counted_and_is_gone_before_each_window() {
    let (mut net, subscriber) = failing(Protocol::Lockstep, 1, FROM_CHAIN);
    raise_alert(&mut net);
    subscriber.set_failing(false);
    net.chain().is_congested = true;
    for round in 1..30 {
        net.run_to(round, -1);
        let is_retry = |tx: &Tx| matches!(tx.msg, ExecuteMsg::RetryNotice { .. });
        assert!(!net.chain().mempool.iter().any(is_retry));
    }
    net.chain().is_congested = false;
    net.run_for(PATIENCE);
    assert_eq!(net.suite().notices(&subscriber).len(), 1);
}

#[test]
fn a_run_of_fail_safes_does_not_push_out_a_proven_notice() {
    let (mut net, subscriber) = failing(Protocol::CommitReveal, 2, FROM_CHAIN);
    raise_alert(&mut net);
    net.kill(2);
    net.run_to(10, 0);
    assert_eq!(net.suite().alerts().len(), 10);
    subscriber.set_failing(false);
    net.run_for(PATIENCE);
    let notices = net.suite().notices(&subscriber);
    let told = |round, cause| (notices.iter()).any(|it| it.round == round && it.cause == cause);
    assert!(told(0, Cause::Proven), "{notices:?}");
    assert!(told(9, Cause::MissingReveals), "{notices:?}");
    assert!(net.suite().gains()[0] >= 0);
}

#[test]
fn removing_the_subscriber_ends_the_complaint() {
    let (mut net, subscriber) = failing(Protocol::Lockstep, 1, FROM_CHAIN);
    raise_alert(&mut net);
    net.run_to(1, 0);
    assert!(complaint(&net).is_some(), "health is silent");
    let address = subscriber.address.into();
    let msg = ExecuteMsg::RemoveSubscriber { address };
    net.suite().send(&owner(), &msg).unwrap();
    net.run_to(3, 0);
    assert!(net.watchers[&1].health().report().healthy);
}
