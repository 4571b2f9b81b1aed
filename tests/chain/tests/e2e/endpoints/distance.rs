//! Endpoints that take time to reach.

use std::time::Duration;

use lookout_chain_tests::{Fault, Flaky};
use serde_json::json;

use super::scene::{Scene, assert_the_spare_covers, lockstep_of, through};

/// The only node of a protocol whose window is one block, and its endpoint 60 ms away.
fn far_from_a_narrow_window() -> (Scene, Flaky) {
    let far = Flaky::start();
    far.set(Fault::Slow(Duration::from_millis(60)));
    (Scene::without_rival(lockstep_of(10, 1)), far)
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn alerts_from_60_ms_away_land_in_the_first_block_on_a_quiet_chain() {
    let (scene, far) = far_from_a_narrow_window();
    let _watcher = scene.deployment.watch_with(&scene.node, through([&far]));

    for incident in ["first", "second", "third", "fourth"] {
        let round = scene.deployment.raise(incident);
        scene.wait_for_block(round, 0);
        let latest = scene.deployment.latest_alert().map(|alert| alert.height);
        let opening = scene.deployment.opening_height(round);
        assert_eq!(latest, Some(opening), "the {incident} alert");
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_alert_by_hand_from_60_ms_away_lands_in_a_window_of_one_block_on_a_quiet_chain() {
    let (scene, far) = far_from_a_narrow_window();
    let mut settings = through([&far]);
    settings["contract"] = json!(scene.deployment.contract);
    settings["watch"] = json!({ "evidence": { "source": "chain" } });
    scene.node.write_config("lookout.toml", settings);
    scene.raise();

    scene.node.run(&["alert"]);

    let alert = scene.deployment.latest_alert().unwrap();
    assert_eq!(alert.height, scene.deployment.opening_height(alert.round));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_faster_endpoint_is_used_when_the_first_takes_700_ms() {
    assert_the_spare_covers(Fault::Slow(Duration::from_millis(700)));
}
