//! One check-in in each epoch.

use std::collections::BTreeMap;

use cw_multi_test::Executor;
use lookout_tests::{Protocol, account as named, node};
use serde_json::json;

use super::{
    BLOCK_GAS, WAGE, earned, epochs_of, fund_payroll, lone_node, paid_for, protocol,
    run_with_incidents, warning, watch_all,
};
use crate::guardians::paid;
use crate::net::{FROM_CHAIN, Net};

#[test]
fn a_watcher_earns_every_wage_of_short_epochs_in_each_protocol_and_one_that_is_down_earns_none() {
    for (kind, epoch_blocks) in Protocol::CONTRACTS.into_iter().zip([7, 8, 9]) {
        let mut net = protocol(kind.with_nodes(4));
        // Each wage is worth a collection, for which the budget has no room.
        let wage = 20_000_000;
        fund_payroll(&mut net, wage, epoch_blocks);
        watch_all(&mut net, 3);
        net.run_for(100 * epoch_blocks - 1);
        let wages = [1, 2, 3, 4].map(|number| earned(&mut net, number) / wage);
        assert_eq!(wages, [99, 99, 99, 0], "{kind:?}");
        assert_eq!(epochs_of(&mut net, "check_in", epoch_blocks).len(), 3 * 100);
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
fn a_guardian_that_is_due_in_every_free_block_costs_no_wage() {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    net.suite().guard_a_target(json!({"cooldown_blocks": 1}));
    fund_payroll(&mut net, WAGE, 24);
    net.watch(1, FROM_CHAIN);
    run_with_incidents(&mut net, 3 * 24 - 1);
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

#[test]
fn a_node_that_leaves_early_in_an_epoch_has_a_last_call_before_it_does() {
    let mut net = Net::new((Protocol::Lockstep.with_nodes(1)).set("params.unbonding_rounds", 5));
    net.suite().go_to(0, 0).unstake(1).unwrap();
    net.suite().guard_a_target(json!({"cooldown_blocks": 1}));
    fund_payroll(&mut net, WAGE, 24);
    net.watch(1, FROM_CHAIN);
    // Its duty ends with block 59, and epoch 2 with block 71.
    run_with_incidents(&mut net, 60);
    assert_eq!(epochs_of(&mut net, "check_in", 24), [0, 1, 2]);
}

#[test]
fn near_a_window_the_reports_and_check_ins_of_all_nodes_share_half_of_a_block() {
    let mut net = protocol((Protocol::Rotating.with_nodes(31)).set("params.max_nodes", 31));
    net.suite().guard_a_target(json!({"cooldown_blocks": 1}));
    fund_payroll(&mut net, WAGE, 24);
    watch_all(&mut net, 31);
    run_with_incidents(&mut net, 23);
    assert!(paid(&mut net, "report") > 0 && paid(&mut net, "check_in") > 0);
    let mut asked = BTreeMap::<u64, u64>::new();
    for (height, tx, _) in &net.chain().other_included {
        *asked.entry(*height).or_default() += tx.gas_limit;
    }
    // As slots fill the round, one more seat a block may report, and one check in.
    let most = BLOCK_GAS / 2 + 800_000 + 240_000;
    assert!(asked.values().all(|gas| *gas <= most), "{asked:?}");
}

#[test]
fn a_node_that_has_no_free_block_in_a_whole_epoch_says_so() {
    let rules = json!({"period_blocks": 40, "window_blocks": 38});
    let mut net = protocol(Protocol::Lockstep.with_nodes(1).set("rules", rules));
    fund_payroll(&mut net, WAGE, 16);
    // While its source fails, it keeps all of its window free.
    net.watch(1, "evidence = { source = 'command', command = ['false'] }");
    net.run_to(1, 36);
    assert_eq!(epochs_of(&mut net, "check_in", 16), [2]);
    assert!(warning(&net).unwrap().contains("no block"));
    net.run_to(2, 5);
    assert_eq!(warning(&net), None);
}
