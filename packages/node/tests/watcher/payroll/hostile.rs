//! What is at the payroll's address may be anything.

use std::time::Duration;

use cosmwasm_std::{
    Addr, Binary, Deps, DepsMut, Env, MessageInfo, Response, StdError, StdResult, to_json_binary,
};
use cw_multi_test::ContractWrapper;
use lookout_tests::{DENOM, Protocol, START, node, stranger};
use serde_json::{Value, json};

use super::{WAGE, earned, fund_payroll, hire, paid_for, protocol, warning, watch_all};
use crate::net::{FROM_CHAIN, Net};
use crate::restraint::assert_duties_go_first;

const TERMS: &[u8] = b"terms";

fn instantiate(deps: DepsMut, _: Env, _: MessageInfo, terms: Value) -> StdResult<Response> {
    deps.storage.set(TERMS, terms.to_string().as_bytes());
    Ok(Response::new())
}

fn execute(_: DepsMut, _: Env, _: MessageInfo, _: Value) -> StdResult<Response> {
    Err(StdError::msg("out of gas"))
}

fn query(deps: Deps, _: Env, msg: Value) -> StdResult<Binary> {
    let fortune = u128::MAX.to_string();
    let account = json!({
        "node": node(1), "last_epoch": 0, "last_height": 0, "earned": fortune, "owed": fortune,
    });
    match msg.get("config") {
        Some(_) => Ok(deps.storage.get(TERMS).unwrap().into()),
        None => to_json_binary(&json!({ "account": account })),
    }
}

/// It has both messages due at all times, and fails them.
pub fn insatiable(net: &mut Net, changes: Value) -> Addr {
    let protocol = net.suite().contract.clone();
    let mut terms = json!({
        "protocol": protocol, "denom": DENOM, "wage": "1", "epoch_blocks": 1, "start_height": 0,
    });
    (terms.as_object_mut().unwrap()).extend(changes.as_object().cloned().unwrap());
    let code = ContractWrapper::new(execute, instantiate, query);
    hire(net, Box::new(code), &terms)
}

fn is_healthy(net: &Net) -> bool {
    net.watchers[&1].health().report().healthy
}

#[test]
fn it_takes_no_more_than_its_budget_and_leaves_the_watcher_healthy() {
    for epoch_blocks in [1, 30] {
        let mut net = protocol(Protocol::Lockstep.with_nodes(1));
        insatiable(&mut net, json!({ "epoch_blocks": epoch_blocks }));
        net.watch(1, FROM_CHAIN);
        net.run_for(300);
        let spent: u64 = (net.chain().other_included.iter().map(|it| it.1.gas_limit)).sum();
        let budget = 8_000_000 + 40_000 * 300;
        assert!((budget / 2..=budget).contains(&spent), "{spent}");
        assert!(is_healthy(&net));
    }
}

#[test]
fn a_check_in_that_always_fails_is_tried_a_few_times_in_a_long_epoch_and_once_near_its_end() {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    insatiable(&mut net, json!({ "epoch_blocks": 1000 }));
    net.watch(1, &format!("{FROM_CHAIN}\nclaim = false"));
    net.run_for(500);
    assert!(warning(&net).unwrap().contains("check-in to no effect"));
    net.run_for(499);
    let tries = paid_for(&mut net, "check_in");
    assert!(
        tries.len() <= 20 && tries.last().unwrap().0 > 980,
        "{tries:?}"
    );
}

#[test]
fn every_alert_lands_where_it_would_without_it() {
    let alerts = |kind: Protocol, has_payroll: bool| {
        let mut net = protocol(kind.with_nodes(3));
        if has_payroll {
            insatiable(&mut net, json!({}));
        }
        net.chain().lead_blocks = 3;
        watch_all(&mut net, 3);
        for round in [1, 3] {
            net.run_to(round, -4);
            net.break_feed(&round.to_string());
        }
        net.run_to(5, 0);
        assert_eq!(net.chain().other_included.is_empty(), !has_payroll);
        let heights = Vec::from_iter(net.suite().alerts().iter().map(|alert| alert.height));
        (heights, net.suite().gains())
    };
    for kind in Protocol::CONTRACTS {
        let plain = alerts(kind, false);
        assert!(plain.0.len() >= 2, "{kind:?}");
        assert_eq!(alerts(kind, true), plain, "{kind:?}");
    }
}

#[test]
fn no_duty_finds_one_of_its_messages_waiting_ahead_even_in_full_blocks() {
    for kind in Protocol::CONTRACTS {
        let mut net = protocol(kind.with_nodes(3));
        insatiable(&mut net, json!({}));
        watch_all(&mut net, 3);
        assert_duties_go_first(net, kind);
    }
}

#[test]
fn it_is_asked_nothing_in_a_block_that_is_kept_free_and_seldom_once_it_hangs() {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    let payroll = fund_payroll(&mut net, WAGE, 24);
    net.chain().mute = Some(payroll);
    net.watch(1, FROM_CHAIN);
    net.run_for(100);
    let asked = net.chain().unanswered.clone();
    // The window is blocks 0 to 2, and the block before it is free too.
    let is_free = |height: &u64| (3..=8).contains(&((height + 1 - START) % 10));
    assert!(asked.iter().all(is_free), "{asked:?}");
    assert!((2..=8).contains(&asked.len()), "{asked:?}");
    assert!(warning(&net).unwrap().contains("does not answer") && is_healthy(&net));

    net.chain().mute = None;
    net.run_for(100);
    assert!(earned(&mut net, 1) > 0 && warning(&net).is_none());
}

#[test]
fn the_wrong_contract_is_named_and_sent_nothing() {
    let cases = [
        (Some(json!({ "protocol": stranger() })), "another protocol"),
        (Some(json!({ "epoch_blocks": 0 })), "not a Lookout payroll"),
        (
            Some(json!({ "denom": "\u{1b}[2J" })),
            "not a Lookout payroll",
        ),
        (None, "not a Lookout payroll"),
    ];
    for (changes, complaint) in cases {
        let mut net = protocol(Protocol::Lockstep.with_nodes(1));
        let address = match changes {
            Some(changes) => insatiable(&mut net, changes),
            None => net.suite().guard_a_target(json!({})).0.0,
        };
        net.options.payroll = Some(address.to_string());
        net.watch(1, FROM_CHAIN);
        net.run_for(30);
        let warning = warning(&net).unwrap();
        assert!(warning.contains(complaint) && warning.contains(address.as_str()));
        assert!(net.chain().other_included.is_empty() && is_healthy(&net));
    }
}

#[test]
fn one_that_answers_slowly_is_asked_seldom_and_not_near_a_duty() {
    let mut net = protocol(Protocol::Lockstep.with_nodes(1));
    let payroll = insatiable(&mut net, json!({}));
    (net.chain().delays).insert(payroll, Duration::from_millis(210));
    net.watch(1, FROM_CHAIN);
    net.run_for(40);
    let mut asked = net.chain().delayed.clone();
    asked.dedup();
    // Blocks 3 to 8 are free, and the last three of them are near the next window.
    let is_far = |height: &u64| (3..=5).contains(&((height + 1 - START) % 10));
    assert!(
        asked.len() <= 5 && asked[1..].iter().all(is_far),
        "{asked:?}"
    );
    assert!(warning(&net).unwrap().contains("slowly"));
}
