//! A key that is short of fees. A unit of gas costs 1.

use lookout_tests::{Protocol, account as named};
use serde_json::json;

use super::hostile::insatiable;
use super::{
    WAGE, account, earned, fund_payroll, lone_node, metric, paid_for, protocol, run_with_incidents,
    warning,
};
use crate::guardians::{begin, paid};
use crate::monitoring::{expect, webhook};
use crate::net::{FROM_CHAIN, Net};

/// What no guardian and no payroll may take.
const FLOOR: u128 = 20_000_000;

#[test]
fn check_ins_leave_the_fees_for_duties_and_go_on_once_there_is_more() {
    let mut net = lone_node(24);
    net.chain().fee_balance = FLOOR + 100_000;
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
fn a_balance_is_called_low_before_check_ins_stop() {
    let (hook, bodies) = webhook();
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    fund_payroll(&mut net, WAGE, 24);
    net.chain().fee_balance = FLOOR + 1_000_000;
    net.watch(1, &format!("{FROM_CHAIN}\n{hook}"));
    net.run_for(47);
    assert_eq!(earned(&mut net, 1), WAGE);
    // An alert of 450,000, and ten check-ins of 230,800.
    expect(
        &bodies,
        json!({"event": "low_fee_balance", "minimum": "22758000"}),
    );
}

fn guarded_node(fee_balance: u128) -> Net {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    net.suite().guard_a_target(json!({"cooldown_blocks": 1}));
    fund_payroll(&mut net, WAGE, 24);
    net.chain().fee_balance = fee_balance;
    net.watch(1, FROM_CHAIN);
    net
}

#[test]
fn only_a_new_incident_may_have_the_fees_of_the_next_check_ins() {
    let mut net = guarded_node(FLOOR + 2_000_000);
    begin(&mut net, "lasting");
    net.run_for(47);
    assert_eq!((paid(&mut net, "report"), earned(&mut net, 1)), (1, WAGE));
}

#[test]
fn a_check_in_counts_the_fee_of_a_report_in_the_same_block() {
    // There is enough for either, and not for both.
    let mut net = guarded_node(FLOOR + 1_400_000);
    run_with_incidents(&mut net, 47);
    let reports = Vec::from_iter(paid_for(&mut net, "report").into_iter().map(|it| it.0));
    assert!(reports.len() > 20, "{reports:?}");
    let check_ins = paid_for(&mut net, "check_in");
    assert!(check_ins.iter().all(|(at, _)| !reports.contains(at)));
}

#[test]
fn wages_that_would_refill_the_key_are_collected_below_the_floor() {
    for (wage, is_hot, collections) in [(300_000, false, 2), (300_000, true, 1), (WAGE, false, 1)] {
        let mut net = protocol(Protocol::Lockstep.with_nodes(1));
        fund_payroll(&mut net, wage, 24);
        if is_hot {
            net.suite().set_signer(1, Some(&named("hot"))).unwrap();
            net.try_watch(1, named("hot"), FROM_CHAIN).unwrap();
        } else {
            net.watch(1, FROM_CHAIN);
        }
        net.run_for(3 * 24 - 1);
        net.chain().fee_balance = FLOOR / 2;
        net.run_for(24);
        assert_eq!(paid(&mut net, "collect"), collections, "{wage} {is_hot}");
    }
}

#[test]
fn a_payroll_that_promises_a_refill_gets_one_fee_below_the_floor() {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    insatiable(&mut net, json!({}));
    net.chain().fee_balance = FLOOR / 2;
    net.watch(1, FROM_CHAIN);
    net.run_for(100);
    assert_eq!(net.chain().other_included.len(), 1);
}
