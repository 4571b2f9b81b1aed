//! One check-in in each epoch.

use cw_multi_test::Executor;
use lookout_tests::{Protocol, account as named, node};
use serde_json::json;

use super::{
    BLOCK_GAS, WAGE, account, earned, epochs_of, fund_payroll, metric, paid_for, protocol, warning,
    watch_all,
};
use crate::guardians::{begin, end, paid};
use crate::net::{FROM_CHAIN, Net};

fn lone_node(epoch_blocks: u64) -> Net {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    fund_payroll(&mut net, WAGE, epoch_blocks);
    net.watch(1, FROM_CHAIN);
    net
}

#[test]
fn a_watcher_earns_every_wage_of_short_epochs_in_each_protocol_and_one_that_is_down_earns_none() {
    for (kind, epoch_blocks) in Protocol::CONTRACTS.into_iter().zip([7, 8, 9]) {
        let mut net = protocol(kind.with_nodes(4));
        fund_payroll(&mut net, WAGE, epoch_blocks);
        watch_all(&mut net, 3);
        net.run_for(12 * epoch_blocks - 1);
        let wages = [1, 2, 3, 4].map(|number| earned(&mut net, number) / WAGE);
        assert_eq!(wages, [11, 11, 11, 0], "{kind:?}");
        assert_eq!(epochs_of(&mut net, "check_in", epoch_blocks).len(), 3 * 12);
        assert_eq!(warning(&net), None);
    }
}

#[test]
fn more_nodes_than_an_epoch_has_blocks_all_check_in_and_leave_room_in_every_slot() {
    let mut net = protocol((Protocol::Rotating.with_nodes(31)).set("params.max_nodes", 31));
    fund_payroll(&mut net, WAGE, 24);
    watch_all(&mut net, 31);
    for _ in 0..3 * 24 - 1 {
        net.step();
        let asked: u64 = (net.chain().other_mempool.iter().map(|tx| tx.gas_limit)).sum();
        assert!(asked <= BLOCK_GAS / 3, "{asked}");
        net.mine();
    }
    assert!((1..=31).all(|number| earned(&mut net, number) == 2 * WAGE));
}

#[test]
fn a_window_that_outlasts_an_epoch_costs_no_wage() {
    for window_blocks in [34, 40] {
        let rules = json!({"period_blocks": 40, "window_blocks": window_blocks});
        let mut net = protocol(Protocol::Lockstep.with_nodes(1).set("rules", rules));
        fund_payroll(&mut net, WAGE, 16);
        net.watch(1, FROM_CHAIN);
        net.run_for(10 * 16 - 1);
        assert_eq!(earned(&mut net, 1), 9 * WAGE, "{window_blocks}");
    }
}

#[test]
fn a_lost_check_in_is_sent_again_within_its_epoch() {
    let mut net = lone_node(24);
    net.run_for(23);
    net.chain().is_congested = true;
    net.run_for(14);
    net.chain().other_mempool.clear();
    net.chain().is_congested = false;
    net.run_for(10);
    assert_eq!(epochs_of(&mut net, "check_in", 24), [0, 1]);
}

#[test]
fn a_refused_check_in_is_sent_again_within_its_epoch() {
    let (mut net, hot) = (protocol(Protocol::Lockstep.with_nodes(1)), named("hot"));
    fund_payroll(&mut net, WAGE, 24);
    net.suite().set_signer(1, Some(&hot)).unwrap();
    net.try_watch(1, hot.clone(), FROM_CHAIN).unwrap();
    net.step_until(|net| {
        let is_sent = !net.chain().other_mempool.is_empty();
        if !is_sent {
            net.mine();
        }
        is_sent
    });
    net.suite().set_signer(1, None).unwrap();
    net.mine();
    net.suite().set_signer(1, Some(&hot)).unwrap();
    net.run_to(2, 3);
    let outcomes = paid_for(&mut net, "check_in").into_iter().map(|it| it.1);
    assert_eq!(Vec::from_iter(outcomes), [false, true]);
    assert_eq!(warning(&net), None);
}

#[test]
fn a_watcher_that_is_restarted_in_any_block_sends_no_check_in_twice() {
    for restart in 0..24 {
        let mut net = lone_node(24);
        net.run_for(restart);
        net.step();
        net.kill(1);
        net.watch(1, FROM_CHAIN);
        net.run_for(3 * 24 - 1 - restart);
        assert_eq!(epochs_of(&mut net, "check_in", 24), [0, 1, 2], "{restart}");
    }
}

#[test]
fn a_node_checks_in_only_while_the_payroll_would_take_it() {
    let mut net = Net::new((Protocol::Lockstep.with_nodes(0)).set("params.unbonding_rounds", 4));
    net.suite().go_to(0, 0);
    fund_payroll(&mut net, WAGE, 10);
    net.watch(1, FROM_CHAIN);
    net.run_to(1, 4);
    net.suite().stake(1, 1000).unwrap();
    net.suite().unstake(1).unwrap();
    net.run_to(9, 0);
    // It is on duty from round 2, and its notice is rounds 2 to 5.
    assert_eq!(epochs_of(&mut net, "check_in", 10), [2, 3, 4, 5]);
    assert_eq!(warning(&net), None);
}

#[test]
fn a_check_in_asks_for_more_gas_in_the_round_of_the_nodes_notice_only() {
    let mut net = lone_node(10);
    net.run_to(1, 0);
    net.suite().unstake(1).unwrap();
    net.run_to(3, 0);
    let sent = net.chain().other_included.clone();
    let check_ins = sent
        .iter()
        .filter(|it| it.1.msg.1.get("check_in").is_some());
    let limits = Vec::from_iter(check_ins.map(|(_, tx, is_ok)| (tx.gas_limit, *is_ok)));
    assert_eq!(limits, [(230_800, true), (360_800, true), (230_800, true)]);
}

#[test]
fn check_ins_leave_the_fees_for_duties_and_go_on_once_there_is_more() {
    let mut net = lone_node(24);
    // Those of 20,000,000 gas are kept.
    net.chain().fee_balance = 20_100_000;
    net.run_for(47);
    assert!(account(&mut net, 1).is_none());
    assert!(warning(&net).unwrap().contains("kept for duties"));
    assert!(net.watchers[&1].health().report().healthy);
    assert_eq!(metric(&net, "check_in_overdue"), 1.0);

    net.chain().fee_balance = 30_000_000;
    net.run_for(48);
    assert_eq!((earned(&mut net, 1), warning(&net)), (WAGE, None));
    assert_eq!(metric(&net, "check_in_overdue"), 0.0);
    assert_eq!(metric(&net, "wages_earned"), WAGE as f64);
}

#[test]
fn a_guardian_that_is_due_in_every_free_block_costs_no_wage() {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    net.suite().guard_a_target(json!({"cooldown_blocks": 1}));
    fund_payroll(&mut net, WAGE, 24);
    net.watch(1, FROM_CHAIN);
    for block in 0..3 * 24 - 1 {
        end(&mut net);
        begin(&mut net, &block.to_string());
        net.run_for(1);
    }
    assert!(paid(&mut net, "report") > 35);
    assert_eq!(earned(&mut net, 1), 2 * WAGE);
}

#[test]
fn a_check_in_by_hand_is_not_repeated() {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    let (payroll, msg) = (fund_payroll(&mut net, WAGE, 24), json!({"check_in": {}}));
    net.watch(1, FROM_CHAIN);
    let by_hand = (net.suite().app).execute_contract(node(1), payroll, &msg, &[]);
    by_hand.unwrap();
    net.run_for(47);
    assert_eq!(epochs_of(&mut net, "check_in", 24), [1]);
}
