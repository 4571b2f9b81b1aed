//! Endpoints that cannot look a transaction up.

use lookout_chain_tests::{Fault, Flaky, Index, PENALTY, Setup, chain, wait_for};
use lookout_node::tendermint_rpc::endpoint::broadcast::tx_sync;
use serde_json::json;

use super::scene::{Scene, lockstep, lockstep_of, through};

fn endpoint(index: Index) -> Flaky {
    Flaky::with(Setup {
        index,
        ..Setup::default()
    })
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn commands_work_with_no_index_or_a_psql_one() {
    let Scene {
        deployment, node, ..
    } = Scene::without_rival(lockstep());
    for only in [Index::Null, Index::Psql].map(endpoint) {
        let mut settings = through([&only]);
        settings["contract"] = json!(deployment.contract);
        node.write_config("lookout.toml", settings);
        let before = deployment.node(&node).stake.u128();

        node.run(&["stake", &PENALTY.to_string()]);

        assert_eq!(deployment.node(&node).stake.u128(), before + PENALTY);
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_with_a_psql_index_is_healthy_after_its_alert() {
    let scene = Scene::new(lockstep());
    let only = endpoint(Index::Psql);
    let (_watcher, monitor) = scene.watch(through([&only]));

    let round = scene.raise();

    scene.assert_rewarded(round);
    // A `missed` would last until this round is over.
    let last = scene.deployment.opening_height(round + 2) - 2;
    monitor.expect_before(last, |health| health.is_good());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_alert_that_fails_in_its_block_shows_as_missed_with_no_index() {
    let strict = json!({ "code_id": chain().code_id("probe"), "msg": { "is_strict": true } });
    let scene = Scene::without_rival(lockstep_of(24, 14).with(json!({ "validator": strict })));
    let only = endpoint(Index::Null);
    let (_watcher, monitor) = scene.watch(through([&only]));

    // The alert is held back until the validator no longer accepts its evidence.
    only.set(Fault::BlackHole);
    let round = scene.raise();
    let alert = wait_for("the alert", || only.traffic().alerts.pop());
    scene.deployment.begin("another");
    let sent = chain().rpc.call(tx_sync::Request::new(alert)).unwrap();
    only.set(Fault::None);

    assert_ne!(chain().receipt(&sent.hash.to_string()).code, 0);
    let next = scene.deployment.opening_height(round + 1);
    monitor.expect_before(next - 1, |health| health.has_problem("missed"));
}
