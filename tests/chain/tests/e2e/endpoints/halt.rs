//! A vote that was prepared before a long wait for the next block. To a watcher, an only endpoint that
//! freezes is a chain that halts.

use std::fs;

use lookout_api::QueryMsg;
use lookout_api::response::CommitmentResponse;
use lookout_chain_tests::{Fault, Flaky, chain, wait_for};
use serde_json::{Value, json};

use super::scene::{Scene, commit_reveal_with_a_gap, through};

/// Whether the vote that is revealed is the one that was prepared before a wait of ten blocks.
fn keeps_its_prepared_vote(max_block_time_ms: u32) -> bool {
    let params = json!({ "params": { "max_block_time_ms": max_block_time_ms } });
    let scene = Scene::without_rival(commit_reveal_with_a_gap(18).with(params));
    let (deployment, only) = (&scene.deployment, Flaky::start());
    let _watcher = scene.watch(through([&only]));
    let round = deployment.current_round() + 1;
    let round = round + u64::from(chain().height() + 6 > deployment.opening_height(round));

    only.set(Fault::FrozenAt(deployment.opening_height(round) - 2));
    scene.wait_for_block(round, 8);
    let prepared = fs::read(scene.node.path(&format!("state/opening-{round}.json")));
    let prepared: Value = serde_json::from_slice(&prepared.unwrap()).unwrap();
    only.set(Fault::None);

    let published = wait_for("the reveal", || {
        let node = scene.node.address.clone();
        let CommitmentResponse { commitment } = deployment.query(QueryMsg::Commitment { node });
        commitment.filter(|it| it.round == round && it.revealed)
    });
    json!(published.commitment) == prepared["commitment"]
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_vote_is_made_again_after_a_wait_that_outlasts_the_notice() {
    assert!(!keeps_its_prepared_vote(1000));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_prepared_vote_stands_after_a_wait_that_the_terms_allow_for() {
    assert!(keeps_its_prepared_vote(30_000));
}
