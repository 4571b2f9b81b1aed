//! Endpoints that are behind, stop, or name a height that is not theirs.

use lookout_chain_tests::{Fault, Flaky, Setup, chain, wait_until};

use super::health::{Checkup, Monitor};
use super::scene::{Scene, lockstep, through};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn one_reply_that_names_a_height_a_million_ahead_is_forgotten() {
    let scene = Scene::new(lockstep());
    let [liar, spare] = [Flaky::start(), Flaky::start()];
    let (_watcher, monitor) = scene.watch(through([&liar, &spare]));

    liar.set(Fault::WrongHeightOnce(1_000_000));
    wait_until("the lie to be told", || liar.fault() == Fault::None);

    scene.assert_rewarded(scene.raise());
    monitor.wait_until_healthy();
}

/// Two blocks before the window, the first endpoint takes on the fault that `freeze` makes of that height.
fn assert_a_freeze_costs_under_three_blocks(freeze: impl Fn(u64) -> Fault) {
    let scene = Scene::new(lockstep());
    let [frozen, spare] = [Flaky::start(), Flaky::start()];
    let _watcher = scene.watch(through([&frozen, &spare]));
    let round = scene.raise();

    scene.wait_for_block(round, -2);
    frozen.set(freeze(scene.deployment.opening_height(round) - 2));

    scene.assert_alerted_within(round, 3);
    scene.assert_rewarded(round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_alert_lands_within_three_blocks_when_an_endpoints_height_freezes() {
    assert_a_freeze_costs_under_three_blocks(Fault::FrozenAt);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_alert_lands_within_three_blocks_when_an_endpoint_falls_silent() {
    assert_a_freeze_costs_under_three_blocks(|_| Fault::Stalls);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_query_is_asked_again_when_one_url_alternates_with_a_node_two_blocks_behind() {
    let scene = Scene::new(lockstep());
    let balancer = Flaky::start();
    let _watcher = scene.watch(through([&balancer]));

    balancer.set(Fault::Alternates(2));

    scene.assert_rewarded(scene.raise());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_only_endpoint_30_blocks_behind_is_unhealthy_before_the_window_and_fails_the_check() {
    const LAG: u64 = 30;
    let scene = Scene::without_rival(lockstep());
    let (deployment, syncing) = (&scene.deployment, Flaky::start());
    // The endpoint must have come as far as the stake, or it would show other problems.
    chain().wait_for_height(chain().height() + LAG);
    syncing.set(Fault::Lag(LAG));
    let mut watcher = deployment.watch_with(&scene.node, through([&syncing]));

    let monitor = Monitor::of(&mut watcher);
    // Its first measures take a few seconds, which the notice need not cover.
    chain().wait_for_height(chain().height() + 8);

    let opening = deployment.opening_height(scene.raise());

    monitor.expect_before(opening - 1, |health| health.has_problem("lag"));
    Checkup::run(deployment, &scene.node, through([&syncing])).assert_fails_for("behind");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_endpoint_that_repeats_its_last_block_does_not_lull_the_polling_of_a_spare_on_a_quiet_chain() {
    let scene = Scene::new(lockstep());
    let websocket = false;
    let [stuck, spare] = [
        Flaky::start(),
        Flaky::with(Setup {
            websocket,
            ..Setup::default()
        }),
    ];
    let _watcher = scene.watch(through([&stuck, &spare]));

    stuck.set(Fault::RepeatsAt(chain().height()));
    let round = scene.raise();

    scene.assert_alerted_within(round, 2);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_only_endpoint_that_freezes_as_the_window_opens_is_unhealthy_before_it_closes() {
    let scene = Scene::without_rival(lockstep());
    let only = Flaky::start();
    let (_watcher, monitor) = scene.watch(through([&only]));
    let opening = scene.deployment.opening_height(scene.raise());

    only.set(Fault::FrozenAt(opening - 2));

    monitor.expect_before(opening + 5, |health| health.has_problem("lag"));
}
