//! Contracts of the last release, run with the current `lookout` and migrated to the current code.

use lookout_api::response::NodeStatus;
use lookout_chain_tests::Version::{Current, Released};
use lookout_chain_tests::{BOUNTY, PENALTY, POOL, Plan, chain};
use serde_json::json;

use crate::scene::{Protocol, Scene};

fn migrate(protocol: Protocol) {
    let scene = Scene::begin(protocol, Released, Current);
    scene.migrate_in_mid_round();
    scene.assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_current_watcher_serves_a_released_lockstep() {
    Scene::begin(Protocol::Lockstep, Released, Current).assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_current_watcher_serves_a_released_sequential() {
    Scene::begin(Protocol::Sequential, Released, Current).assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_current_watcher_serves_a_released_commit_reveal() {
    Scene::begin(Protocol::CommitReveal, Released, Current).assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_current_watcher_serves_a_released_attested_commit_reveal() {
    Scene::begin(Protocol::Attested(Current), Released, Current).assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn a_released_lockstep_migrated_in_mid_round_settles_it() {
    migrate(Protocol::Lockstep);
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn a_released_sequential_migrated_in_mid_round_settles_it() {
    migrate(Protocol::Sequential);
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn a_released_commit_reveal_migrated_in_mid_round_settles_it() {
    migrate(Protocol::CommitReveal);
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn a_released_attested_commit_reveal_migrated_in_mid_round_settles_it() {
    migrate(Protocol::Attested(Current));
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_current_commands_work_on_a_released_contract() {
    let [operator, node, hot] = chain().accounts();
    let code = json!({ "protocol": { "code_id": Released.code_id("lockstep") } });
    let deployment = Plan::lockstep().with(code).deploy(operator);
    let owner = &deployment.operator;
    let breaker = owner.instantiate(
        "circuit-breaker",
        &json!({ "protocol": deployment.contract }),
    );
    owner.run(&["owner", "add-subscriber", &breaker, "--gas-limit", "300000"]);
    owner.run(&["fund", "7"]);
    owner.run(&["owner", "withdraw-pool", "2"]);
    deployment.stake(&node, 2);
    node.run(&["signer", "set", &hot.address]);
    let watch = json!({ "evidence": { "source": "chain" } });
    hot.write_config(
        "lookout.toml",
        json!({ "contract": deployment.contract, "node": node.address, "watch": watch }),
    );
    deployment.wait_for_status(&node, NodeStatus::OnDuty);
    hot.run(&["watch", "--check"]);

    let round = deployment.raise("outage");
    chain().wait_for_height(deployment.opening_height(round) - 3);
    hot.run(&["alert"]);
    deployment.wait_for_alert();
    node.run(&["claim"]);

    let status = node.run(&["status"]);
    assert_eq!(status["funds"]["pool"], (POOL + 7 - 2 - BOUNTY).to_string());
    assert_eq!(status["funds"]["staked"], (2 * PENALTY).to_string());
    assert_eq!(status["funds"]["rewards"], "0");
    let tripped: serde_json::Value = chain().query(&breaker, &json!({ "status": {} }));
    assert_eq!(tripped["tripped"], true);
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn a_node_is_warned_that_a_released_contract_lets_a_subscriber_abort_alerts() {
    for (version, is_exposed) in [(Released, true), (Current, false)] {
        let [operator, node] = chain().accounts();
        let code = json!({ "protocol": { "code_id": version.code_id("lockstep") } });
        let deployment = Plan::lockstep().with(code).deploy(operator);
        let watch = json!({ "evidence": { "source": "chain" } });
        node.write_config(
            "lookout.toml",
            json!({ "contract": deployment.contract, "watch": watch }),
        );

        let staked = node.attempt(&["stake", &PENALTY.to_string()]).stderr;
        let checked = node.run(&["watch", "--check"]).to_string();

        for said in [staked, checked] {
            assert_eq!(
                said.contains("lacks `without_notices`"),
                is_exposed,
                "{said}"
            );
        }
    }
}
