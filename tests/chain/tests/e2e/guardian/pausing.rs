//! Who pauses the market, and when it stays open.

use lookout_api::QueryMsg;
use lookout_api::response::{NodeStatus, UndeliveredResponse};
use lookout_chain_tests::{Guardian, Market, PENALTY, Plan, Watcher, chain, get, wait_until};
use lookout_guardian::msg::ExecuteMsg;
use lookout_guardian::response::{Rehearsal, Source};
use lookout_probe::msg::Reaction;
use serde_json::json;

use super::{Target, count_events};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn with_every_node_silent_a_reporter_without_a_stake_pauses_the_market() {
    let [operator, reporter, nodes @ ..] = chain().accounts::<4>();
    let deployment = Plan::lockstep().deploy(operator);
    let market = Market::new(&deployment.operator);
    let guardian = Guardian::subscribed(&deployment, vec![market.pause("pause")]);
    market.set_pauser(&guardian.address);
    let _silent = nodes.each_ref().map(|node| {
        deployment.stake(node, 2);
        deployment.watch_with(node, Watcher::silenced())
    });
    let mut watcher = deployment.watch(&reporter);
    let listener = watcher.listener();
    let is_healthy = || get(listener, "/health").0 == 200;
    wait_until("the reporter to be healthy", is_healthy);
    assert_eq!(market.paused_at(), None);

    let round = deployment.raise("outage");

    let landed = watcher.wait_to_land("report");
    assert_eq!(market.paused_at(), landed["height"].as_u64());
    chain().wait_for_height(deployment.opening_height(round + 1));
    assert!(is_healthy());
    assert!(deployment.proven().is_empty());
    for node in &nodes {
        assert_eq!(deployment.node(node).stake.u128(), 2 * PENALTY);
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn with_no_reporter_a_paid_alert_pauses_the_market() {
    let [operator, node] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let market = Market::new(&deployment.operator);
    let guardian = Guardian::subscribed(&deployment, vec![market.pause("pause")]);
    market.set_pauser(&guardian.address);
    deployment.stake(&node, 2);
    let _watcher = deployment.watch_with(&node, json!({ "reporting": { "enabled": false } }));

    deployment.raise("outage");

    assert_eq!(market.wait_for_pause(), deployment.proven()[0].height);
    assert_eq!(guardian.last_run("outage").unwrap().source, Source::Notice);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_market_that_is_reopened_during_the_outage_closes_again_after_the_cooldown() {
    const COOLDOWN: u32 = 40;
    let [operator, node] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let market = Market::new(&deployment.operator);
    let actions = vec![market.pause("pause")];
    let guardian = Guardian::new(&deployment, actions, |msg| {
        msg.cooldown_blocks = Some(COOLDOWN)
    });
    market.set_pauser(&guardian.subscribe(&deployment).address);
    deployment.stake(&node, 2);
    let _watcher = deployment.watch(&node);
    deployment.raise("outage");
    let first = market.wait_for_pause();
    deployment.wait_for_alert();

    market.resume();

    assert!(market.wait_for_pause() >= first + u64::from(COOLDOWN));
    assert_eq!(deployment.proven().len(), 1);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_action_that_fails_or_burns_its_gas_blocks_neither_of_two_others() {
    for reaction in [Reaction::Fail, Reaction::Burn, Reaction::Ambush] {
        let [operator, reporter] = chain().accounts();
        let deployment = Plan::lockstep().deploy(operator);
        let owner = &deployment.operator;
        let [first, broken, last] =
            [Reaction::Accept, reaction, Reaction::Accept].map(|each| Target::new(owner, each));
        let actions = vec![
            first.action("first"),
            broken.action("broken"),
            last.action("last"),
        ];
        let guardian = Guardian::new(&deployment, actions, |msg| {
            msg.cooldown_blocks = Some(100_000)
        });
        let guardian = guardian.subscribe(&deployment);
        let reactions = || [&first, &broken, &last].map(Target::reactions);
        let mut watcher = deployment.watch(&reporter);

        deployment.raise("outage");

        let report = watcher.wait_for_log(json!({ "message": "landed", "action": "report" }));
        assert_eq!(report["ok"], true, "{reaction:?}");
        assert_eq!(reactions(), [1, 0, 1], "{reaction:?}");
        assert_eq!(guardian.failed("outage"), ["broken"]);

        broken.set(owner, Reaction::Accept);
        wait_until("the action to be run again", || broken.reactions() > 0);
        assert_eq!(reactions(), [1, 1, 1], "{reaction:?}");
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_late_notice_after_a_dismissal_does_nothing_and_a_later_onset_acts() {
    let [operator, node] = chain().accounts();
    let deployment = Plan::always_open().deploy(operator);
    let market = Market::new(&deployment.operator);
    let actions = vec![market.pause("pause")];
    let guardian = Guardian::new(&deployment, actions, |msg| msg.cooldown_blocks = Some(1));
    let guardian = guardian.subscribe(&deployment);
    market.set_pauser(&guardian.address);
    deployment.stake(&node, 2);
    deployment.wait_for_status(&node, NodeStatus::OnDuty);
    let round = deployment.raise("outage");
    node.execute(&guardian.address, &Guardian::report("outage"));
    let id = "outage".into();
    (deployment.operator).execute(&guardian.address, &ExecuteMsg::Dismiss { id });
    market.resume();
    chain().wait_for_height(deployment.opening_height(round));

    let alert = deployment.alert(&node, "outage");

    assert_eq!(count_events(&alert, "guardian_ignored"), 1);
    assert_eq!(market.paused_at(), None);
    let round = deployment.proven()[0].round;
    let lacking: UndeliveredResponse = deployment.query(QueryMsg::Undelivered { round });
    assert!(lacking.subscribers.is_empty());

    deployment.raise("outage");
    let report = node.execute(&guardian.address, &Guardian::report("outage"));
    assert_eq!(market.paused_at(), Some(report.height));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_rehearsal_that_is_sent_as_a_transaction_changes_nothing() {
    let [operator, stranger] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let market = Market::new(&deployment.operator);
    let burner = Target::new(&stranger, Reaction::Burn);
    let actions = vec![market.pause("pause"), burner.action("burn")];
    let guardian = Guardian::subscribed(&deployment, actions);
    market.set_pauser(&guardian.address);
    let before = guardian.status();
    let rehearse = |action: Option<&str>| {
        let action = action.map(String::from);
        let msg = ExecuteMsg::Rehearse { action };
        let receipt = stranger.execute_with_gas(&guardian.address, &msg, 1_500_000);
        assert_ne!(receipt.code, 0);
        let told = Rehearsal::from_error(&receipt.log).unwrap_or_default();
        Vec::from_iter(told.actions.iter().map(|each| each.error.is_none()))
    };

    assert_eq!(rehearse(None), [true, false]);
    assert_eq!(rehearse(Some("pause")), [true]);
    assert!(rehearse(Some("burn")).is_empty());

    assert_eq!((market.paused_at(), burner.reactions()), (None, 0));
    assert_eq!(guardian.status(), before);
}
