//! A watcher with no stake.

use lookout_node::watch::Concern;
use lookout_tests::{PENALTY, Protocol, Root, node, owner};
use serde_json::json;

use crate::guardians::{begin, delays, guarded};
use crate::net::{FROM_CHAIN, Net};

/// The number of an account that has not staked.
const REPORTER: usize = 9;

#[test]
fn with_every_node_silent_a_reporter_pauses_in_the_next_block_whenever_it_is() {
    for protocol in [Protocol::Lockstep, Protocol::Vrf, Protocol::CommitReveal] {
        let delays = delays(protocol, &[REPORTER]);
        // Eight alerts leave a block of this window room for half of four reporters.
        assert!(delays.iter().all(|delay| *delay <= 2), "{delays:?}");
        let late = delays.iter().filter(|delay| **delay > 1).count();
        assert!(late == 0 || protocol != Protocol::Vrf, "{delays:?}");
    }
}

#[test]
fn a_reporter_is_healthy_for_as_long_as_it_has_a_guardian_and_fees() {
    let (mut net, guardian, _) = guarded(Protocol::Lockstep, 1, json!({}));
    net.watch(REPORTER, FROM_CHAIN);
    net.run_for(1);
    assert!(net.watchers[&REPORTER].health().report().healthy);

    net.chain().fee_balance = 0;
    begin(&mut net, "a");
    net.run_for(1);
    assert!(net.problem(REPORTER, Concern::Fees).is_some());
    assert!(net.problem(REPORTER, Concern::Guardians).is_some());

    let msg = json!({"remove_subscriber": {"address": guardian.0}});
    net.suite().send(&owner(), &msg).unwrap();
    net.run_for(1);
    assert!(net.problem(REPORTER, Concern::Seat).is_some());
    assert_eq!(net.problem(REPORTER, Concern::Guardians), None);
}

#[test]
fn a_reporter_spends_the_fees_that_a_node_keeps_for_its_duties() {
    for (number, pauses) in [(1, 0), (REPORTER, 1)] {
        let (mut net, _, target) = guarded(Protocol::Lockstep, 1, json!({}));
        // A unit of gas costs one, and an alert takes about a million.
        net.chain().fee_balance = 3_000_000;
        net.watch(number, FROM_CHAIN);
        net.run_for(1);
        let foreboding = net.problem(number, Concern::Guardians);
        assert_eq!(foreboding.is_some(), pauses == 0);
        begin(&mut net, "a");
        net.run_for(5);
        assert_eq!(net.suite().pauses(&target).len(), pauses);
        let complaint = net.problem(number, Concern::Guardians);
        assert_eq!(complaint.is_some(), pauses == 0);
    }
}

#[test]
fn a_reporter_needs_no_enclave() {
    let mut net = Net::new(Protocol::CommitReveal.with_nodes(0).attested(Root::Test));
    assert!(net.try_watch(1, node(1), FROM_CHAIN).is_err());
    let (_, target) = net.suite().guard_a_target(json!({}));
    net.watch(1, FROM_CHAIN);
    net.run_to(1, 0);
    begin(&mut net, "a");
    net.run_for(1);
    assert_eq!(net.suite().pauses(&target).len(), 1);
    assert!(net.watchers[&1].health().report().healthy);
}

#[test]
fn a_reporter_that_stakes_without_the_orders_key_is_told_that_it_does_no_duty() {
    let (mut net, ..) = guarded(Protocol::Vrf, 1, json!({}));
    assert!(net.try_watch(1, node(1), FROM_CHAIN).is_err());
    net.watch(2, FROM_CHAIN);
    net.run_for(1);
    net.suite().stake(2, PENALTY).unwrap();
    net.run_for(1);
    assert!(net.problem(2, Concern::Seat).unwrap().contains("vrf_key"));
}

#[test]
fn a_hot_key_whose_config_names_no_node_does_not_pass_for_a_reporter() {
    let (mut net, ..) = guarded(Protocol::Lockstep, 1, json!({}));
    net.suite().set_signer(1, Some(&node(REPORTER))).unwrap();
    net.watch(REPORTER, FROM_CHAIN);
    net.run_for(1);
    let problem = net.problem(REPORTER, Concern::Seat).unwrap();
    assert!(problem.contains(node(1).as_str()) && problem.contains("`node`"));
}
