//! Crashes, lost replies and mistakes at the keyboard.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};

use lookout_api::ExecuteMsg;
use lookout_chain_tests::{Account, Deployment, Handling, Plan, Proxy, chain, wait_until};
use serde_json::json;

fn has_committed(deployment: &Deployment, node: &Account, round: u64) -> bool {
    deployment
        .commitment(node)
        .is_some_and(|commitment| commitment.round == round)
}

/// The new process has no evidence of its own, so only the opening on disk can raise the alert.
fn assert_a_restart_reveals(deployment: &Deployment, node: &Account, round: u64) {
    assert!(!deployment.commitment(node).unwrap().revealed);
    let _watcher = deployment.watch_with(node, lookout_chain_tests::Watcher::silenced());
    assert_eq!(deployment.wait_for_alert().round, round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_killed_between_commit_and_reveal_still_reveals() {
    let [operator, node] = chain().accounts();
    let deployment = Plan::commit_reveal(20).deploy(operator);
    deployment.stake(&node, 2);
    let watcher = deployment.watch(&node);
    let round = deployment.raise("outage");

    wait_until("the commit", || has_committed(&deployment, &node, round));
    watcher.kill();

    assert_a_restart_reveals(&deployment, &node, round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_commit_that_lands_after_the_watcher_gave_up_and_died_is_revealed() {
    let [operator, node] = chain().accounts();
    let deployment = Plan::commit_reveal(36).deploy(operator);
    deployment.stake(&node, 2);
    let held_round = Arc::new(AtomicU64::new(u64::MAX));
    let held = held_round.clone();
    let proxy = Proxy::start(move |call| match call.broadcast() {
        Some(ExecuteMsg::Commit { round, .. }) if round == held.load(SeqCst) => Handling::Hold,
        _ => Handling::Forward,
    });
    let impatient = json!({ "chain": { "rpc": [proxy.url()], "timeout_ms": 2000 } });
    let watcher = deployment.watch_with(&node, impatient);
    let round = deployment.raise("outage");
    held_round.store(round, SeqCst);

    let commit = proxy.wait_for_abandoned();
    watcher.kill();
    assert!(!has_committed(&deployment, &node, round));
    commit.forward().unwrap();
    wait_until("the late commit", || {
        has_committed(&deployment, &node, round)
    });

    assert_a_restart_reveals(&deployment, &node, round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_alert_whose_sequence_the_command_line_took_is_retried_in_its_window() {
    let [operator, node] = chain().accounts();
    let rules = json!({ "period_blocks": 40, "window_blocks": 36 });
    let deployment = Plan::new("lockstep", rules).deploy(operator);
    deployment.stake(&node, 2);
    let (node, overtaken) = (Arc::new(node), Arc::new(AtomicBool::new(false)));
    let (same_key, done) = (node.clone(), overtaken.clone());
    // The alert is already signed when the other transaction takes its sequence.
    let proxy = Proxy::start(move |call| {
        if matches!(call.broadcast(), Some(ExecuteMsg::Alert { .. })) && !done.load(SeqCst) {
            same_key.run(&["fund", "1"]);
            done.store(true, SeqCst);
        }
        Handling::Forward
    });
    let _watcher = deployment.watch_with(&node, json!({ "chain": { "rpc": [proxy.url()] } }));

    let round = deployment.raise("outage");

    assert_eq!(deployment.wait_for_alert().round, round);
    assert!(overtaken.load(SeqCst));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_mistyped_config_path_or_key_is_named_and_nothing_runs() {
    let [operator] = chain().accounts();
    let Deployment {
        operator, contract, ..
    } = Plan::lockstep().deploy(operator);
    let mut config = json!({
        "contract": contract,
        "watch": { "evidence": { "source": "chain" }, "listen": "127.0.0.1:0" },
    });
    // A good file in the default place, which the watcher must not fall back to.
    operator.write_config("lookout.toml", config.clone());
    config["watch"]["pol_ms"] = json!(100);
    operator.write_config("typo.toml", config);

    for (file, named) in [("lokout.toml", "lokout.toml"), ("typo.toml", "pol_ms")] {
        let outcome = operator.attempt(&["watch", "--config", file]);
        assert!(
            !outcome.success && outcome.stderr.contains(named),
            "{outcome:?}"
        );
    }
}
