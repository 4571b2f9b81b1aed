//! Endpoints that refuse or lose an alert.

use lookout_chain_tests::{Fault, Flaky, chain};

use super::scene::{Scene, WINDOW, lockstep, through, was_slashed};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_alert_that_is_always_refused_shows_as_missed_through_the_next_round() {
    let scene = Scene::new(lockstep());
    let (deployment, only) = (&scene.deployment, Flaky::start());
    let (_watcher, monitor) = scene.watch(through([&only]));
    only.set(Fault::RefusesAlerts);

    let round = scene.raise();

    assert!(was_slashed(deployment, &scene.node, round));
    assert!(!only.traffic().alerts.is_empty());
    for offset in [0, WINDOW.into()] {
        scene.wait_for_block(round + 1, offset);
        let (health, height) = (monitor.read(), chain().height());
        assert!(health.has_problem("missed"), "at {height}: {health:?}");
    }
    only.set(Fault::None);
    monitor.wait_until_healthy();
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_alert_that_is_evicted_and_stays_cached_is_sent_again_in_other_bytes() {
    let scene = Scene::new(lockstep());
    let only = Flaky::start();
    let _watcher = scene.watch(through([&only]));
    only.set(Fault::EvictsAlert);

    scene.assert_rewarded(scene.raise());

    let alerts = only.traffic().alerts;
    assert!(alerts.iter().any(|later| *later != alerts[0]));
}
