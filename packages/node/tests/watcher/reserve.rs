//! The gas that a duty keeps for subscribers. Too little, and it fails; too much, and it crowds others
//! out of the window.

use lookout_api::ExecuteMsg;
use lookout_api::validator::Verdict;
use lookout_tests::{Protocol, START};

use crate::net::{FROM_CHAIN, Net, SIMULATED_GAS, Tx};

const LIMIT: u64 = 3_000_000;

/// Node 2 is absent, so each round ends in a fail-safe. The watcher leaves it to its next commit.
fn with_an_absentee() -> Net {
    let mut net = Net::new(Protocol::SlashAbsent.with_nodes(2));
    let subscriber = net.suite().new_subscriber();
    net.suite().add_subscriber(&subscriber, LIMIT).unwrap();
    net.watch(1, &format!("{FROM_CHAIN}\nsettle = false\nclaim = false"));
    net
}

fn last_gas_limit(net: &mut Net) -> u64 {
    net.chain().included.last().unwrap().1.gas_limit
}

#[test]
fn a_commit_keeps_a_subscribers_limit_once_whatever_it_takes_in_the_simulation() {
    for taken in [0, LIMIT / 2, LIMIT] {
        let mut net = with_an_absentee();
        net.run_to(1, -1);
        net.chain().simulated_gas = Some(SIMULATED_GAS + taken);
        net.run_to(1, 0);
        assert_eq!(net.heights_of("commit"), [0, 12]);
        let besides = last_gas_limit(&mut net).saturating_sub(LIMIT);
        assert!((SIMULATED_GAS..=500_000).contains(&besides), "{besides}");
    }
}

#[test]
fn a_subscriber_that_breaks_the_simulation_stops_no_commit() {
    let mut net = with_an_absentee();
    net.run_to(1, -1);
    net.chain().simulated_gas = None;
    net.run_to(1, 0);
    assert_eq!(net.heights_of("commit"), [0, 12]);
    assert_eq!(last_gas_limit(&mut net) / LIMIT, 1);
    net.run_to(2, -1);
    assert_eq!(net.suite().gains()[0], 0);
}

#[test]
fn after_a_missed_round_an_unsimulated_commit_allows_for_two_fail_safes() {
    let mut net = with_an_absentee();
    net.run_to(0, 9);
    net.kill(1);
    net.run_to(2, -1);
    net.watch(1, FROM_CHAIN);
    net.chain().simulated_gas = None;
    net.run_to(2, 0);
    assert_eq!(net.heights_of("commit"), [0, 24]);
    assert_eq!(last_gas_limit(&mut net) / LIMIT, 2);
}

#[test]
fn a_commit_never_allows_for_more_than_two_fail_safes() {
    let without_a_gap = Protocol::SlashAbsent.with_nodes(2);
    let mut net = Net::new(without_a_gap.set("rules.period_blocks", 9));
    let subscriber = net.suite().new_subscriber();
    net.suite().add_subscriber(&subscriber, LIMIT).unwrap();
    net.watch(1, FROM_CHAIN);
    net.run_to(0, 4);
    net.kill(1);
    net.run_to(3, -1);
    net.watch(1, FROM_CHAIN);
    net.run_to(3, 0);
    assert_eq!(net.heights_of("commit"), [0, 27]);
    assert_eq!(last_gas_limit(&mut net) / LIMIT, 2);
}

#[test]
fn a_returning_node_allows_for_one_fail_safe_if_another_has_kept_committing() {
    let mut net = with_an_absentee();
    net.run_to(1, -1);
    net.watch(2, FROM_CHAIN);
    net.chain().simulated_gas = None;
    net.run_to(1, 0);
    assert_eq!(net.heights_of("commit"), [0, 12, 12]);
    assert_eq!(last_gas_limit(&mut net) / LIMIT, 1);
}

#[test]
fn a_notice_is_delivered_though_no_simulation_works() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    let subscriber = net.suite().subscribe();
    subscriber.set_failing(true);
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, 0);
    subscriber.set_failing(false);
    net.chain().simulated_gas = None;
    net.run_to(1, 0);
    assert_eq!(net.suite().notices(&subscriber).len(), 1);
}

#[test]
fn a_second_try_allows_for_all_that_the_simulation_took_beside_the_subscribers_limit() {
    const COSTLY_VALIDATOR: u64 = 1_500_000;
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    let subscriber = net.suite().new_subscriber();
    net.suite().add_subscriber(&subscriber, LIMIT).unwrap();
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, -1);
    net.step();
    // The first try fails, and this chain gives no receipt to say why.
    net.suite().validator.set_broken(true);
    net.mine();
    net.suite().validator.set_broken(false);
    net.chain().simulated_gas = Some(COSTLY_VALIDATOR);
    net.run_to(0, 1);
    assert_eq!(net.suite().alerts()[0].height, START + 1);
    assert!(last_gas_limit(&mut net) > COSTLY_VALIDATOR + LIMIT);
}

#[test]
fn a_reveal_that_will_raise_no_alert_keeps_nothing_for_subscribers() {
    for is_lapsed in [false, true] {
        let mut net = with_an_absentee();
        net.break_feed("stale");
        net.run_to(0, 0);
        if is_lapsed {
            let reason = "over".into();
            (net.suite().validator).judge("stale", Verdict::Lapsed { reason });
        }
        net.run_to(0, 3);
        assert_eq!(net.heights_of("reveal"), [3]);
        assert_eq!(last_gas_limit(&mut net) < LIMIT, is_lapsed);
    }
}

#[test]
fn a_retry_times_out_a_whole_block_before_a_window() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    net.suite().subscribe().set_failing(true);
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, 0);
    net.chain().is_congested = true;
    let mut timeouts = Vec::new();
    for _ in 0..300 {
        net.step();
        let is_retry = |tx: &&Tx| matches!(tx.msg, ExecuteMsg::RetryNotice { .. });
        let waiting = net.chain().mempool.clone();
        timeouts.extend(waiting.iter().filter(is_retry).map(|tx| tx.timeout_height));
        net.mine();
    }
    // Rounds have ten blocks.
    let start = net.suite().start_of(0);
    let latest = timeouts.iter().map(|height| (height - start) % 10).max();
    assert_eq!(latest, Some(8));
}
