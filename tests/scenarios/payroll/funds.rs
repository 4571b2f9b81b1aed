//! Low funds, and an owner who wants them back.

use cosmwasm_std::coins;
use cw_multi_test::Executor;
use lookout_tests::*;
use serde_json::json;

use super::{EPOCH, WAGE, check_in, earnings, paying};

#[test]
fn low_funds_are_shared_equally_in_whatever_order_the_nodes_check_in() {
    for order in [[1, 2, 3], [3, 1, 2], [2, 3, 1]] {
        let (mut suite, payroll) = paying(3 * WAGE + 14);
        for (epoch, each) in [(0, 0), (1, WAGE), (2, WAGE + 4), (3, WAGE + 4)] {
            check_in(&mut suite, &payroll, epoch, &order);
            assert_eq!(earnings(&suite, &payroll), [each; 3]);
        }
        assert_eq!(payroll.status(&suite).available.u128(), 2);
    }
}

#[test]
fn funds_that_come_between_two_check_ins_count_from_the_next_epoch() {
    for first in [&[][..], &[1]] {
        let (mut suite, payroll) = paying(4);
        check_in(&mut suite, &payroll, 0, &[1, 2]);
        check_in(&mut suite, &payroll, 1, first);
        payroll.fund(&mut suite, &stranger(), 100).unwrap();
        check_in(&mut suite, &payroll, 1, &[1, 2][first.len()..]);
        assert_eq!(earnings(&suite, &payroll), [2, 2, 0]);
        check_in(&mut suite, &payroll, 2, &[1, 2]);
        assert_eq!(earnings(&suite, &payroll), [2 + WAGE, 2 + WAGE, 0]);
    }
}

#[test]
fn a_plain_transfer_funds_it_too() {
    let (mut suite, payroll) = paying(0);
    check_in(&mut suite, &payroll, 0, &[1]);
    let sent = (suite.app).send_tokens(stranger(), payroll.0.clone(), &coins(50, DENOM));
    sent.unwrap();
    check_in(&mut suite, &payroll, 1, &[1]);
    assert_eq!(payroll.earned(&suite, 1), WAGE);
}

#[test]
fn what_was_held_for_a_node_that_stays_away_pays_later_wages() {
    let (mut suite, payroll) = paying(2 * WAGE);
    check_in(&mut suite, &payroll, 0, &[1, 2]);
    check_in(&mut suite, &payroll, 1, &[1]);
    check_in(&mut suite, &payroll, 2, &[1]);
    assert_eq!(earnings(&suite, &payroll), [2 * WAGE, 0, 0]);
}

#[test]
fn the_owner_cannot_take_what_is_earned_or_being_earned() {
    let (mut suite, payroll) = paying(1000);
    check_in(&mut suite, &payroll, 0, &[1, 2]);
    check_in(&mut suite, &payroll, 1, &[1]);
    payroll.recall(&mut suite, u128::MAX).unwrap();
    payroll
        .withdraw(&mut suite)
        .refused(&["nothing is set aside"]);
    // Those that check in after the request do not thin the wage of one that came before it.
    check_in(&mut suite, &payroll, 1, &[2, 3]);

    suite.go_to(2, 0);
    payroll.withdraw(&mut suite).unwrap();
    suite.go_to(2, EPOCH - 1);
    for number in 1..=3 {
        payroll.check_in(&mut suite, number).unwrap();
        payroll.collect(&mut suite, number).unwrap();
    }
    assert_eq!(earnings(&suite, &payroll), [2 * WAGE, 2 * WAGE, WAGE]);
    assert_eq!(suite.balance(&owner()), WALLET - 5 * WAGE);
    assert_eq!(suite.balance(&payroll.0), 0);
}

#[test]
fn a_recall_is_made_once_and_can_be_changed_until_its_epoch_ends() {
    let (mut suite, payroll) = paying(1000);
    payroll.recall(&mut suite, 900).unwrap();
    payroll.recall(&mut suite, 0).unwrap();
    suite.go_to(1, 0);
    payroll
        .withdraw(&mut suite)
        .refused(&["nothing is set aside"]);
    payroll.recall(&mut suite, 300).unwrap();
    suite.go_to(9, 0);
    let to_stranger = json!({"withdraw_funds": {"recipient": stranger()}});
    payroll.send(&mut suite, &owner(), to_stranger).unwrap();
    assert_eq!(suite.balance(&stranger()), WALLET + 300);
    suite.go_to(10, 0);
    payroll
        .withdraw(&mut suite)
        .refused(&["nothing is set aside"]);
}

#[test]
fn only_the_owner_takes_funds_back_and_ownership_moves_in_two_steps() {
    let (mut suite, payroll) = paying(1000);
    let powers = [
        json!({"recall": {"amount": "5"}}),
        json!({"withdraw_funds": {}}),
    ];
    let offer = json!({"propose_owner": {"owner": stranger()}});
    (payroll.send(&mut suite, &stranger(), offer.clone())).refused(&["only the owner"]);
    payroll.send(&mut suite, &owner(), offer).unwrap();
    for msg in powers.clone() {
        (payroll.send(&mut suite, &stranger(), msg)).refused(&["only the owner"]);
    }
    (payroll.send(&mut suite, &stranger(), json!({"accept_owner": {}}))).unwrap();
    for (epoch, msg) in (0..).zip(powers) {
        suite.go_to(epoch, 0);
        (payroll.send(&mut suite, &owner(), msg.clone())).refused(&["only the owner"]);
        payroll.send(&mut suite, &stranger(), msg).unwrap();
    }
    assert_eq!(suite.balance(&stranger()), WALLET + 5);
}
