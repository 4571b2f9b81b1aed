//! Subscribers that fail the whole transaction, as a panic of the chain does.

use lookout_api::ExecuteMsg;
use lookout_tests::{Builder, MockSubscriber, Protocol, START};
use serde_json::Value;

use crate::net::{Aborter, FROM_CHAIN, Net, OtherTx, SILENCED};

const LIMIT: u64 = 1_000_000;

/// Gives the one subscriber that is sound.
fn with_a_subscriber(builder: Builder) -> (Net, MockSubscriber) {
    let mut net = Net::new(builder);
    net.chain().simulates_any_message = true;
    let sound = net.suite().new_subscriber();
    net.suite().add_subscriber(&sound, LIMIT).unwrap();
    (net, sound)
}

fn with_an_aborter(builder: Builder, hides: bool) -> (Net, MockSubscriber) {
    let (mut net, sound) = with_a_subscriber(builder);
    let address = net.suite().subscribe().address.clone();
    net.chain().aborter = Some(Aborter { address, hides });
    (net, sound)
}

fn lockstep(nodes: usize, window_blocks: u32) -> Builder {
    (Protocol::Lockstep.with_nodes(nodes)).set("rules.window_blocks", window_blocks)
}

/// The transactions that carried the message of this name without notices, with their heights.
fn wrapped(net: &mut Net, name: &str) -> Vec<(u64, OtherTx)> {
    let has_it = |msg: &Value| msg["without_notices"]["msg"].get(name).is_some();
    let included = net.chain().other_included.clone().into_iter();
    let found = included.filter(|(_, tx, _)| has_it(&tx.msg.1));
    found.map(|(height, tx, _)| (height, tx)).collect()
}

#[test]
fn every_node_alerts_past_an_aborter_and_the_sound_subscriber_hears() {
    for (window, hides) in (1..=6).flat_map(|window| [(window, false), (window, true)]) {
        let (mut net, sound) = with_an_aborter(lockstep(2, window), hides);
        net.watch(1, FROM_CHAIN);
        net.watch(2, FROM_CHAIN);
        net.break_feed("stale");
        net.run_to(2, -1);
        let settlement = net.suite().alerts()[0].settlement.clone().unwrap();
        assert_eq!(settlement.alerters, 2, "in a window of {window}");
        assert_eq!(net.suite().alerts()[0].round, 0);
        assert_eq!(net.suite().notices(&sound).len(), 1);
    }
}

#[test]
fn with_time_for_two_tries_subscribers_hear_in_the_alerts_own_block() {
    let (mut net, sound) = with_a_subscriber(lockstep(1, 4));
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, 0);
    assert_eq!(net.heights_of("alert"), [0]);
    assert_eq!(net.suite().notices(&sound).len(), 1);
}

#[test]
fn in_a_short_window_an_alert_keeps_nothing_for_subscribers_and_they_hear_a_block_later() {
    let (mut net, sound) = with_a_subscriber(lockstep(1, 1));
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, 1);
    let (height, alert) = &wrapped(&mut net, "alert")[0];
    assert_eq!(*height, START);
    assert!(alert.gas_limit < LIMIT);
    assert_eq!(net.suite().notices(&sound).len(), 1);
}

#[test]
fn a_plain_alert_that_all_nodes_have_room_for_may_land_in_any_block_of_the_window() {
    let (mut net, _) = with_a_subscriber(lockstep(2, 4));
    net.chain().block_gas = Some(10 * LIMIT);
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, 0);
    assert_eq!(net.chain().included[0].1.timeout_height, START + 3);
}

#[test]
fn a_plain_alert_that_is_crowded_out_cannot_take_the_windows_last_block() {
    let (mut net, _) = with_an_aborter(lockstep(2, 4), true);
    net.chain().block_gas = Some(3 * LIMIT);
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.chain().is_congested = true;
    net.run_to(0, 2);
    net.chain().is_congested = false;
    net.run_to(0, 3);
    assert_eq!(net.suite().alerts()[0].height, START + 3);
}

#[test]
fn a_fail_safe_that_aborts_costs_a_node_nothing() {
    for (commit_blocks, hides) in [(3, false), (3, true), (4, false), (4, true)] {
        let builder = (Protocol::SlashAbsent.with_nodes(2))
            .set("rules.period_blocks", 16)
            .set("rules.commit_blocks", commit_blocks)
            .set("rules.reveal_blocks", 7);
        let (mut net, sound) = with_an_aborter(builder, hides);
        net.watch(1, FROM_CHAIN);
        net.run_to(3, -1);
        assert_eq!(net.suite().gains()[0], 0);
        assert!(!net.suite().notices(&sound).is_empty());
    }
}

#[test]
fn a_commits_form_and_gas_do_not_betray_its_vote() {
    let (mut net, _) = with_an_aborter(Protocol::SlashAbsent.with_nodes(2), true);
    net.watch(1, FROM_CHAIN);
    net.watch(2, SILENCED);
    net.break_feed("stale");
    net.run_to(0, 2);
    let [(_, first), (_, second)] = &wrapped(&mut net, "commit")[..] else {
        panic!("both commits go without notices");
    };
    assert_eq!(first.gas_limit, second.gas_limit);
    assert_eq!(first.timeout_height, second.timeout_height);
}

#[test]
fn a_retry_that_aborts_is_paid_for_five_times_at_most() {
    for (hides, paid) in [(false, 0), (true, 5)] {
        let (mut net, _) = with_an_aborter(lockstep(1, 1), hides);
        net.watch(1, FROM_CHAIN);
        net.break_feed("stale");
        net.run_to(40, 0);
        let included = net.chain().included.clone();
        let failed = included
            .iter()
            .filter(|(_, tx, is_ok)| !is_ok && matches!(tx.msg, ExecuteMsg::RetryNotice { .. }));
        assert_eq!(failed.count(), paid);
    }
}

#[test]
fn a_retry_is_simulated_once_and_never_for_a_block_that_is_kept_free() {
    // The window is block 0 of ten, and block 9 is free too.
    for offset in 0..10 {
        let (mut net, _) = with_an_aborter(lockstep(1, 1), false);
        net.break_feed("stale");
        net.watch(1, FROM_CHAIN);
        net.run_to(1, offset);
        net.chain().simulated.clear();
        // A restart makes the aborter's retry due at once.
        net.kill(1);
        net.watch(1, FROM_CHAIN);
        net.run_to(3, 0);
        let simulated = net.chain().simulated.clone();
        let retries =
            (simulated.iter()).filter(|(_, msg)| msg.to_string().contains("retry_notice"));
        let blocks = Vec::from_iter(retries.map(|(height, _)| height + 1 - START));
        assert!(!blocks.is_empty() && blocks.is_sorted_by(|a, b| a < b));
        assert!(
            blocks.iter().all(|it| (1..=8).contains(&(it % 10))),
            "{blocks:?}"
        );
    }
}

#[test]
fn settling_past_an_aborter_leaves_the_fees_for_duties_alone() {
    // A unit of gas costs one, and ten alerts ask for well over 3,000,000.
    for (fee_balance, is_settled) in [(3_000_000, false), (100_000_000, true)] {
        let builder = (Protocol::SlashAbsent.with_nodes(2)).set("rules.period_blocks", 16);
        let (mut net, _) = with_an_aborter(builder, false);
        net.chain().fee_balance = fee_balance;
        net.watch(1, FROM_CHAIN);
        net.run_to(1, -1);
        assert_eq!(!wrapped(&mut net, "settle").is_empty(), is_settled);
    }
}
