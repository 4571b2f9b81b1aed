//! Subscribers that make the chain panic. No reply catches that, so the whole transaction fails.

use lookout_api::limits::MAX_SUBSCRIBERS;
use lookout_api::response::{NodeStatus, UndeliveredResponse};
use lookout_api::subscriber::Notice;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_chain_tests::{Account, Deployment, PENALTY, Plan, chain, wait_for};
use lookout_node::chain::Msg;
use lookout_probe::msg::{self as probe, Reaction};
use serde_json::{Value, json};

/// The Cosmos SDK's code for a transaction that panicked.
const PANIC: u32 = 111_222;

fn subscriber(reaction: Reaction) -> Value {
    json!({ "code_id": chain().code_id("probe"), "msg": { "reaction": reaction }, "gas_limit": 300_000 })
}

/// The first subscriber reacts in this way, and the second is sound.
fn deploy(plan: Plan, owner: Account, reaction: Reaction) -> Deployment {
    let subscribers = [reaction, Reaction::Accept].map(subscriber);
    (plan.with(json!({ "subscribers": subscribers }))).deploy(owner)
}

fn sound_subscribers_notice(deployment: &Deployment) -> Option<Notice> {
    chain().query(&deployment.subscribers[1], &probe::QueryMsg::Notice {})
}

/// A round from which a node is absent costs it a penalty, and ends in a fail-safe.
fn strict_ballots() -> Plan {
    let rules = json!({ "period_blocks": 28, "reveal_blocks": 15, "slash_absent": true });
    Plan::commit_reveal(12).with(json!({ "rules": { "commit_reveal": rules } }))
}

fn alert() -> ExecuteMsg {
    ExecuteMsg::Alert {
        node: None,
        evidence: b"outage".into(),
        vrf_proof: None,
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_subscriber_can_abort_a_plain_alert_but_not_one_without_notices() {
    let [owner, node] = chain().accounts();
    let deployment = deploy(Plan::always_open(), owner, Reaction::Abort);
    deployment.stake(&node, 2);
    deployment.wait_for_status(&node, NodeStatus::OnDuty);

    let plain = node.execute_with_gas(&deployment.contract, &alert(), 2_000_000);
    assert_eq!(plain.code, PANIC, "{}", plain.log);
    assert!(deployment.proven().is_empty());

    let wrapped = json!({ "without_notices": { "msg": alert() } });
    node.execute(&deployment.contract, &wrapped);
    let round = deployment.proven()[0].round;
    let lacking: UndeliveredResponse = deployment.query(QueryMsg::Undelivered { round });
    assert_eq!(lacking.subscribers.len(), 2);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_alert_by_hand_gets_past_a_subscriber_that_aborts() {
    for reaction in [Reaction::Abort, Reaction::LateAbort] {
        let [owner, node] = chain().accounts();
        let deployment = deploy(Plan::always_open(), owner, reaction);
        deployment.stake(&node, 2);
        deployment.raise("outage");
        deployment.pass_rounds(2);

        let outcome = node.attempt(&["alert"]);

        assert!(outcome.success, "{}", outcome.stderr);
        assert!(outcome.stderr.contains("without notices"), "{outcome:?}");
        assert_eq!(deployment.proven().len(), 1);
    }
}

fn watchers_alert_past(plan: Plan, reaction: Reaction) {
    let [owner, nodes @ ..] = chain().accounts::<3>();
    let deployment = deploy(plan, owner, reaction);
    let _watchers = nodes.each_ref().map(|node| deployment.watch(node));
    for node in &nodes {
        deployment.stake(node, 2);
    }

    let round = deployment.raise("outage");
    chain().wait_for_height(deployment.opening_height(round + 1));

    let rounds = Vec::from_iter(deployment.proven().iter().map(|alert| alert.round));
    assert_eq!(rounds, [round]);
    for node in &nodes {
        assert_eq!(deployment.node(node).stake.u128(), 2 * PENALTY);
    }
    let notice = wait_for("the notice", || sound_subscribers_notice(&deployment));
    assert_eq!(notice.round, round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn watchers_alert_past_a_subscriber_that_aborts() {
    watchers_alert_past(Plan::lockstep(), Reaction::Abort);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn watchers_alert_past_a_subscriber_that_aborts_only_outside_simulations() {
    watchers_alert_past(Plan::lockstep(), Reaction::LateAbort);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_first_in_turn_alerts_past_a_subscriber_that_aborts() {
    let rules = json!({ "slot_blocks": 10, "order": "rotating" });
    watchers_alert_past(Plan::new("sequential", rules), Reaction::LateAbort);
}

#[test]
#[ignore = "needs a chain to itself: scripts/e2e.sh"]
fn on_a_quiet_chain_one_try_in_a_short_window_gets_past_the_most_subscribers() {
    let [owner, node] = chain().accounts();
    let each = subscriber(Reaction::LateAbort);
    let rules = json!({ "period_blocks": 12, "window_blocks": 2 });
    let plan =
        Plan::new("lockstep", rules).with(json!({ "subscribers": vec![each; MAX_SUBSCRIBERS] }));
    let deployment = plan.deploy(owner);
    deployment.stake(&node, 2);
    let mut watcher = deployment.watch(&node);

    let round = deployment.raise("outage");

    let first = watcher.wait_for_log(json!({ "message": "landed", "action": "alert" }));
    assert_eq!(first["ok"], true, "{first}");
    assert_eq!(deployment.proven()[0].round, round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_fail_safe_that_aborts_costs_a_watcher_nothing() {
    let [owner, node] = chain().accounts();
    let deployment = deploy(strict_ballots(), owner, Reaction::Abort);
    let _watcher = deployment.watch(&node);
    deployment.stake(&node, 3);

    // The owner's own node runs no watcher.
    deployment.stake(&deployment.operator, 100);
    deployment.pass_rounds(4);

    assert_eq!(deployment.node(&node).stake.u128(), 3 * PENALTY);
    assert!(deployment.node(&deployment.operator).stake.u128() <= 97 * PENALTY);
}

fn a_node_leaves_past(reaction: Reaction) {
    let [owner, node] = chain().accounts();
    let deployment = deploy(strict_ballots(), owner, reaction);
    deployment.stake(&node, 9);
    deployment.pass_rounds(2);
    let settle = Msg::execute(&deployment.contract, &ExecuteMsg::Settle {}, vec![]).unwrap();
    assert!(node.sender().send(&[settle]).is_err());

    let outcome = node.attempt(&["unstake"]);
    assert!(outcome.success, "{}", outcome.stderr);
    assert!(outcome.stderr.contains("without notices"), "{outcome:?}");
    deployment.pass_rounds(2);

    node.run(&["withdraw"]);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_fail_safe_that_aborts_locks_no_stake() {
    a_node_leaves_past(Reaction::Abort);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_fail_safe_that_aborts_only_outside_simulations_locks_no_stake() {
    a_node_leaves_past(Reaction::LateAbort);
}
