//! Who earns a wage, and who may check in and collect.

use lookout_tests::*;
use serde_json::json;

use super::{EPOCH, WAGE, check_in, earnings, paying};

#[test]
fn a_wage_takes_check_ins_in_two_epochs_in_a_row() {
    let (mut suite, payroll) = paying(1000);
    for (epoch, nodes) in [(0, &[1, 2][..]), (1, &[1]), (2, &[1, 2]), (3, &[1, 2, 3])] {
        check_in(&mut suite, &payroll, epoch, nodes);
    }
    assert_eq!(earnings(&suite, &payroll), [3 * WAGE, WAGE, 0]);
    check_in(&mut suite, &payroll, 5, &[1, 2, 3]);
    assert_eq!(earnings(&suite, &payroll), [3 * WAGE, WAGE, 0]);
}

#[test]
fn a_node_checks_in_once_in_an_epoch() {
    let (mut suite, payroll) = paying(1000);
    check_in(&mut suite, &payroll, 0, &[1]);
    check_in(&mut suite, &payroll, 1, &[1]);
    suite.go_to(1, EPOCH - 1);
    (payroll.check_in(&mut suite, 1)).refused(&["checked in for epoch 1", "height 1020"]);
    assert_eq!(payroll.earned(&suite, 1), WAGE);
}

#[test]
fn a_hot_key_checks_in_and_collects_and_the_wages_go_to_the_node() {
    let (mut suite, payroll) = paying(1000);
    let [check_in, collect] = ["check_in", "collect"].map(|name| json!({name: {"node": node(1)}}));
    (payroll.send(&mut suite, &stranger(), check_in.clone())).refused(&["nor its signer"]);
    suite.set_signer(1, Some(&stranger())).unwrap();
    for epoch in [0, 1] {
        suite.go_to(epoch, 0);
        (payroll.send(&mut suite, &stranger(), check_in.clone())).unwrap();
    }
    // Collecting takes no role, as a node that has withdrawn has no signer.
    suite.set_signer(1, None).unwrap();
    let before = suite.balance(&node(1));
    payroll.send(&mut suite, &stranger(), collect).unwrap();
    assert_eq!(suite.balance(&node(1)), before + WAGE);
    assert_eq!(suite.balance(&stranger()), WALLET);
    assert_eq!(payroll.wages(&suite, 1), (WAGE, 0));
    payroll.collect(&mut suite, 1).refused(&["no wages"]);
}

#[test]
fn a_node_cannot_check_in_before_its_duty_begins_even_by_giving_notice() {
    let (mut suite, payroll) = paying(1000);
    payroll.check_in(&mut suite, 4).refused(&["not on duty"]);
    suite.stake(4, PENALTY).unwrap();
    payroll.check_in(&mut suite, 4).refused(&["not on duty"]);
    suite.unstake(4).unwrap();
    payroll.check_in(&mut suite, 4).refused(&["not on duty"]);
    check_in(&mut suite, &payroll, 1, &[4]);
    assert_eq!(payroll.earned(&suite, 4), 0);
}

#[test]
fn nobody_can_check_in_before_the_first_round() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    let payroll = suite.new_payroll(WAGE, EPOCH, 1000);
    suite.unstake(2).unwrap();
    for number in [1, 2] {
        payroll
            .check_in(&mut suite, number)
            .refused(&["not on duty"]);
    }
}

#[test]
fn a_node_earns_while_it_serves_its_notice_and_collects_after_it_has_gone() {
    let (mut suite, _) = paying(0);
    let payroll = suite.new_payroll(WAGE, EPOCH / 2, 1000);
    suite.unstake(1).unwrap();
    for height in (START..START + 30).step_by(5) {
        suite.go_to_height(height);
        payroll.check_in(&mut suite, 1).unwrap();
    }
    suite.go_to(3, 0);
    payroll.check_in(&mut suite, 1).refused(&["not on duty"]);
    suite.withdraw(1).unwrap();
    payroll.collect(&mut suite, 1).unwrap();
    assert_eq!(suite.balance(&node(1)), WALLET + 5 * WAGE);
}

/// Otherwise a node could be away for most of two epochs, and miss no wage.
#[test]
fn a_node_that_leaves_and_returns_between_two_check_ins_earns_nothing_for_them() {
    let mut suite = (Protocol::Lockstep.with_nodes(1))
        .set("params.unbonding_rounds", 4)
        .build();
    suite.go_to(0, 0);
    let payroll = suite.new_payroll(WAGE, 2 * EPOCH, 1000);
    suite.unstake(1).unwrap();
    // Its duty ends with round 4, half way through epoch 2, and begins again with epoch 3.
    check_in(&mut suite, &payroll, 4, &[1]);
    suite.go_to(5, 0).stake(1, PENALTY).unwrap();
    check_in(&mut suite, &payroll, 6, &[1]);
    assert_eq!(payroll.earned(&suite, 1), 0);
    check_in(&mut suite, &payroll, 8, &[1]);
    assert_eq!(payroll.earned(&suite, 1), WAGE);
}

#[test]
fn a_node_that_is_slashed_off_duty_earns_no_more() {
    let mut suite = Protocol::Lockstep.with_stakes(&[PENALTY; 2]).build();
    suite.go_to(0, 0);
    let payroll = suite.new_payroll(WAGE, EPOCH, 1000);
    check_in(&mut suite, &payroll, 0, &[1, 2]);
    suite.play(0, &[1]);
    check_in(&mut suite, &payroll, 1, &[1]);
    payroll.check_in(&mut suite, 2).refused(&["not on duty"]);
    assert_eq!(earnings(&suite, &payroll), [WAGE, 0, 0]);
}

#[test]
fn the_wage_is_the_same_for_a_node_that_alerts_and_one_that_does_not() {
    let (mut suite, payroll) = paying(1000);
    check_in(&mut suite, &payroll, 0, &[1, 2, 3]);
    suite.play(0, &[2]);
    let protocol = suite.storage();
    check_in(&mut suite, &payroll, 1, &[1, 2, 3]);
    assert_eq!(earnings(&suite, &payroll), [WAGE; 3]);
    assert_eq!(suite.storage(), protocol);
}
