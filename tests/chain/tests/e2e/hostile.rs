//! Honest watchers beside an owner, subscribers and a node that are out to rob or mute them.
//!
//! These use only the messages of version 0.1.0, so that `scripts/compat.sh` can run them on its Wasm.

use cosmwasm_std::to_json_binary;
use lookout_api::event::Event;
use lookout_api::limits::{MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};
use lookout_api::response::{NodeStatus, UndeliveredResponse};
use lookout_api::subscriber::Notice;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_chain_tests::{
    Account, Deployment, MAX_CALL_DEPTH, PENALTY, Plan, chain, get, wait_for, wait_until,
};
use lookout_node::chain::{Msg, Receipt};
use lookout_probe::msg::{self as probe, Reaction};
use serde_json::{Value, json};

fn subscriber(reaction: Reaction, gas_limit: u64) -> Value {
    json!({ "code_id": chain().code_id("probe"), "msg": { "reaction": reaction }, "gas_limit": gas_limit })
}

fn failed_notices(receipt: &Receipt) -> usize {
    let events = receipt.events.iter().map(Event::parse);
    events
        .filter(|event| matches!(event, Ok(Some(Event::NoticeFailed { .. }))))
        .count()
}

fn notified_round(subscriber: &str) -> Option<u64> {
    let notice: Option<Notice> = chain().query(subscriber, &probe::QueryMsg::Notice {});
    notice.map(|notice| notice.round)
}

/// A round from which a node is absent costs it a penalty, and ends in a fail-safe for the subscriber.
/// One idle block follows the reveals, so that the fail-safe is due when a commit is simulated.
fn trap(owner: Account) -> Deployment {
    let rules = json!({ "period_blocks": 28, "reveal_blocks": 15, "slash_absent": true });
    Plan::commit_reveal(12)
        .with(json!({
            "rules": { "commit_reveal": rules },
            "subscribers": [subscriber(Reaction::Ambush, 300_000)],
        }))
        .deploy(owner)
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_owner_cannot_drain_watchers_through_a_subscriber_that_is_cheap_in_simulation() {
    let [owner, nodes @ ..] = chain().accounts::<4>();
    let deployment = trap(owner);
    let watchers = nodes.each_ref().map(|node| deployment.watch(node));
    for node in &nodes {
        deployment.stake(node, 3);
    }

    // The owner's own node runs no watcher.
    deployment.stake(&deployment.operator, 100);
    deployment.pass_rounds(7);

    for node in &nodes {
        assert_eq!(deployment.node(node).stake.u128(), 3 * PENALTY);
    }
    assert!(deployment.node(&deployment.operator).stake.u128() <= 94 * PENALTY);
    let commit = json!({ "message": "landed", "action": "commit" });
    let commits = watchers.iter().flat_map(|watcher| watcher.logged(&commit));
    let ambushes: usize = commits
        .map(|entry| failed_notices(&chain().receipt(entry["hash"].as_str().unwrap())))
        .sum();
    assert!(ambushes > 0, "no commit ever called the subscriber");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_drain_does_not_stop_a_command_when_two_fail_safes_are_due() {
    let [owner, node] = chain().accounts();
    let deployment = trap(owner);
    deployment.stake(&node, 9);
    deployment.pass_rounds(1);
    // One is for this commitment, which is never revealed, and one for the empty round after it.
    let commit = ExecuteMsg::Commit {
        node: None,
        round: deployment.current_round(),
        commitment: [0; 32].into(),
    };
    let commit = Msg::execute(&deployment.contract, &commit, vec![]).unwrap();
    let sent = node.sender().submit(&[commit], 1_000_000, 0).unwrap();
    assert_eq!(chain().receipt(&sent.hash).code, 0);
    deployment.pass_rounds(2);

    let report = node.run(&["unstake"]);

    let receipt = chain().receipt(report["hash"].as_str().unwrap());
    assert_eq!((receipt.code, failed_notices(&receipt)), (0, 2));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_most_subscribers_with_the_most_gas_cannot_drain_an_alerter() {
    let [owner, node] = chain().accounts();
    let count = MAX_SUBSCRIBERS;
    let each = subscriber(Reaction::Ambush, MAX_SUBSCRIBER_GAS / count as u64);
    let plan = Plan::lockstep().with(json!({ "subscribers": vec![each; count] }));
    let deployment = plan.deploy(owner);
    deployment.stake(&node, 2);
    let mut watcher = deployment.watch(&node);

    let round = deployment.raise("outage");

    let first = watcher.wait_for_log(json!({ "message": "landed", "action": "alert" }));
    let receipt = chain().receipt(first["hash"].as_str().unwrap());
    assert_eq!((receipt.code, failed_notices(&receipt)), (0, count));
    assert_eq!(deployment.proven()[0].round, round);
}

#[test]
#[ignore = "needs a chain with large blocks: scripts/e2e.sh"]
fn in_large_blocks_a_watcher_delivers_a_notice_that_was_swallowed_at_the_greatest_depth() {
    let [owner, hostile, honest] = chain().accounts();
    // So deep a call takes seconds to simulate, and must not miss its window.
    let always_open = json!({ "period_blocks": 20, "window_blocks": 20 });
    let deployment = Plan::new("lockstep", always_open)
        .with(json!({ "subscribers": [subscriber(Reaction::Accept, 300_000)] }))
        .deploy(owner);
    let relay = hostile.instantiate("probe", &json!({}));
    deployment.stake(&hostile, 2);
    hostile.run(&["signer", "set", &relay]);
    let _watcher = deployment.watch(&honest);
    deployment.wait_for_status(&hostile, NodeStatus::OnDuty);

    let alert = ExecuteMsg::Alert {
        node: Some(hostile.address.clone()),
        evidence: b"outage".into(),
        vrf_proof: None,
    };
    let deepest = probe::ExecuteMsg::Relay {
        hops: MAX_CALL_DEPTH - 1,
        contract: deployment.contract.clone(),
        msg: to_json_binary(&alert).unwrap(),
    };
    assert_eq!(failed_notices(&hostile.execute(&relay, &deepest)), 1);

    let round = deployment.proven()[0].round;
    let notified = wait_for("the notice", || notified_round(&deployment.subscribers[0]));
    assert_eq!(notified, round);
    let lacking: UndeliveredResponse = deployment.query(QueryMsg::Undelivered { round });
    assert!(lacking.subscribers.is_empty());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_is_unhealthy_until_a_failing_subscriber_has_its_notice() {
    let [owner, node] = chain().accounts();
    let subscribers = [subscriber(Reaction::Fail, 300_000)];
    let plan = Plan::lockstep().with(json!({ "subscribers": subscribers }));
    let deployment = plan.deploy(owner);
    let subscriber = &deployment.subscribers[0];
    deployment.stake(&node, 2);
    let mut watcher = deployment.watch(&node);
    let listener = watcher.listener();
    let is_named = || get(listener, "/health").1.contains(subscriber);

    let round = deployment.raise("outage");
    wait_until("health to name the subscriber", is_named);
    let reaction = Reaction::Accept;
    (deployment.operator).execute(subscriber, &probe::ExecuteMsg::SetReaction { reaction });

    wait_until("health to drop the subscriber", || !is_named());
    assert_eq!(notified_round(subscriber), Some(round));
}
