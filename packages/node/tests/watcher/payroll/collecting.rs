//! When wages reach the node.

use lookout_tests::{Protocol, account as named, node};

use super::{WAGE, account, earned, epochs_of, fund_payroll, metric, protocol};
use crate::net::{FROM_CHAIN, Net};

/// Four of these cover a fee.
const SMALL_WAGE: u128 = 100_000;

fn balance(net: &mut Net) -> u128 {
    net.suite().balance(&node(1))
}

#[test]
fn a_hot_key_collects_the_first_small_wage_at_once_and_then_in_every_fourth_epoch() {
    let (mut net, hot) = (protocol(Protocol::Lockstep.with_nodes(1)), named("hot"));
    fund_payroll(&mut net, SMALL_WAGE, 24);
    net.suite().set_signer(1, Some(&hot)).unwrap();
    net.try_watch(1, hot.clone(), FROM_CHAIN).unwrap();
    let before = balance(&mut net);
    net.run_for(12 * 24 - 1);
    assert_eq!(epochs_of(&mut net, "collect", 24), [1, 5, 9]);
    assert_eq!(balance(&mut net) - before, 9 * SMALL_WAGE);
    assert_eq!(net.suite().balance(&hot), 0);
    assert_eq!(metric(&net, "wages_owed"), 2.0 * SMALL_WAGE as f64);
}

#[test]
fn wages_below_the_fee_wait_until_they_cover_it_or_for_sixteen_epochs() {
    for (wage, epochs) in [(WAGE, vec![1, 17]), (40_000, vec![1, 7, 13, 19])] {
        let mut net = protocol(Protocol::Lockstep.with_nodes(1));
        fund_payroll(&mut net, wage, 20);
        net.watch(1, FROM_CHAIN);
        net.run_for(20 * 20 - 1);
        assert_eq!(epochs_of(&mut net, "collect", 20), epochs);
    }
}

#[test]
fn wages_of_fifty_fees_are_collected_at_once() {
    // A fee is about 230,000, so it takes two of the smaller wages.
    for (wage, epochs) in [(13_000_000, vec![1, 2, 3, 4]), (7_000_000, vec![1, 3])] {
        let mut net = protocol(Protocol::Lockstep.with_nodes(1));
        fund_payroll(&mut net, wage, 24);
        net.watch(1, FROM_CHAIN);
        net.run_for(5 * 24 - 1);
        assert_eq!(epochs_of(&mut net, "collect", 24), epochs);
    }
}

#[test]
fn with_claiming_turned_off_wages_are_earned_and_left() {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    fund_payroll(&mut net, WAGE, 24);
    net.watch(1, &format!("{FROM_CHAIN}\nclaim = false"));
    net.run_for(7 * 24 - 1);
    assert_eq!(account(&mut net, 1).unwrap().owed.u128(), 6 * WAGE);
}

#[test]
fn a_node_that_leaves_has_all_of_its_wages_when_its_duty_ends() {
    let mut net = Net::new((Protocol::Lockstep.with_nodes(1)).set("params.unbonding_rounds", 3));
    net.suite().go_to(0, 0);
    fund_payroll(&mut net, WAGE, 10);
    net.watch(1, FROM_CHAIN);
    let before = balance(&mut net);
    net.run_to(0, 8);
    net.suite().unstake(1).unwrap();
    net.run_to(4, 0);
    assert_eq!(earned(&mut net, 1), 3 * WAGE);
    assert_eq!(balance(&mut net) - before, 3 * WAGE);
}

#[test]
fn a_node_that_is_slashed_out_of_its_seat_collects_what_is_left() {
    let mut net = protocol(Protocol::Lockstep.with_stakes(&[100, 1000]));
    fund_payroll(&mut net, WAGE, 10);
    net.watch(1, FROM_CHAIN);
    net.run_to(3, -1);
    assert_eq!(account(&mut net, 1).unwrap().owed.u128(), WAGE);
    net.mine();
    let evidence = net.suite().validator.incident("a");
    net.suite().alert(2, &evidence).unwrap();
    net.run_to(4, 8);
    assert_eq!(net.suite().node(1).seat, None);
    assert!(account(&mut net, 1).unwrap().owed.is_zero());
}

#[test]
fn a_hot_key_whose_node_has_withdrawn_still_collects_for_it() {
    let mut net = Net::new((Protocol::Lockstep.with_nodes(1)).set("params.unbonding_rounds", 2));
    let hot = named("hot");
    net.suite().go_to(0, 0).set_signer(1, Some(&hot)).unwrap();
    fund_payroll(&mut net, WAGE, 10);
    let unclaimed = format!("{FROM_CHAIN}\nclaim = false");
    net.try_watch(1, hot.clone(), &unclaimed).unwrap();
    net.run_to(0, 8);
    net.suite().unstake(1).unwrap();
    net.run_to(4, 0);
    net.suite().withdraw(1).unwrap();
    net.kill(1);
    net.try_watch(1, hot, FROM_CHAIN).unwrap();
    let before = balance(&mut net);
    net.run_for(10);
    assert_eq!(balance(&mut net) - before, 2 * WAGE);
}
