//! Gas prices that are not the configured one.

use lookout_chain_tests::{DENOM, Fault, Flaky, GAS_PRICE};
use serde_json::json;

use super::health::{Checkup, Monitor};
use super::scene::{
    Scene, WINDOW, assert_the_spare_covers, commit_reveal_with_a_gap, lockstep, through,
};

/// A percentage of the chain's price.
fn price(percent: u128) -> String {
    format!("{}{DENOM}", GAS_PRICE * percent / 100)
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_price_a_tenth_below_the_chains_is_warned_of_beforehand_and_made_up() {
    let scene = Scene::new(lockstep());
    let settings = json!({ "chain": { "gas_price": price(90) } });

    Checkup::run(&scene.deployment, &scene.node, settings.clone()).assert_warns_of("gas_price");
    let (_watcher, monitor) = scene.watch(settings);
    monitor.expect_soon(|health| health.is_good() && health.has_warning("gas_price"));

    scene.assert_rewarded(scene.raise());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_chains_price_above_the_cap_fails_the_check_and_health() {
    let Scene {
        deployment, node, ..
    } = Scene::without_rival(lockstep());
    let settings = json!({ "chain": { "gas_price": price(90), "max_gas_price": price(95) } });

    Checkup::run(&deployment, &node, settings.clone()).assert_fails_for("max_gas_price");
    let mut watcher = deployment.watch_with(&node, settings);
    Monitor::of(&mut watcher).expect_soon(|health| health.has_problem("gas_price"));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_price_that_rises_by_a_tenth_just_before_the_window_is_paid() {
    let scene = Scene::new(lockstep());
    let only = Flaky::start();
    let _watcher = scene.watch(through([&only]));
    let round = scene.raise();

    scene.wait_for_block(round, -2);
    only.set(Fault::Fee(110));

    scene.assert_rewarded(round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_spare_takes_an_alert_for_which_the_first_endpoint_wants_100_times_the_fee() {
    assert_the_spare_covers(Fault::Fee(10_000));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_endpoint_whose_simulations_take_a_trillion_gas_does_not_set_the_limit() {
    let scene = Scene::new(lockstep());
    let [liar, spare] = [Flaky::start(), Flaky::start()];
    liar.set(Fault::SimulatesGas(1_000_000_000_000));
    let (watcher, _) = scene.watch(through([&liar, &spare]));

    scene.assert_rewarded(scene.raise());

    let sent = watcher.logged(&json!({ "message": "sent", "action": "alert" }));
    assert!(
        sent[0]["gas_limit"].as_u64().unwrap() < 1_000_000,
        "{sent:?}"
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_commit_lands_although_its_simulation_took_no_gas() {
    let scene = Scene::new(commit_reveal_with_a_gap(WINDOW));
    let liar = Flaky::start();
    liar.set(Fault::SimulatesGas(1));
    let (_watcher, _) = scene.watch(through([&liar]));

    scene.assert_rewarded(scene.raise());
}
