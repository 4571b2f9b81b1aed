//! How much a watcher asks of its endpoint.

use std::thread;
use std::time::{Duration, Instant};

use lookout_chain_tests::{Fault, Flaky, Setup, chain, wait_until};

use super::scene::{Scene, WINDOW, lockstep, lockstep_of, through};

fn without_websocket() -> Flaky {
    Flaky::with(Setup {
        websocket: false,
        ..Setup::default()
    })
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_quiet_watcher_with_a_subscription_makes_at_most_three_requests_a_block_on_a_quiet_chain() {
    let scene = Scene::without_rival(lockstep());
    let only = Flaky::start();
    let (_watcher, monitor) = scene.watch(through([&only]));

    let (first, before) = (chain().height(), only.traffic().requests);
    chain().wait_for_height(first + 60);
    let (traffic, blocks) = (only.traffic(), chain().height() - first);

    let requests = traffic.requests - before;
    assert!(requests <= 3 * blocks, "{requests} in {blocks} blocks");
    assert!(traffic.subscriptions > 0);
    monitor.wait_until_healthy();
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_endpoint_without_a_websocket_is_enough() {
    let scene = Scene::new(lockstep());
    let only = without_websocket();
    let (_watcher, monitor) = scene.watch(through([&only]));

    let round = scene.raise();

    scene.assert_alerted_within(round, u64::from(WINDOW) - 1);
    scene.assert_rewarded(round);
    monitor.wait_until_healthy();
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_with_no_duty_near_waits_out_a_retry_after() {
    /// Requests that were on their way, from each of the watcher's threads.
    const STRAGGLERS: u64 = 4;
    let scene = Scene::without_rival(lockstep_of(1000, WINDOW));
    let only = without_websocket();
    let (_watcher, monitor) = scene.watch(through([&only]));

    let start = Instant::now();
    only.set(Fault::RateLimit);
    let before = only.traffic().requests;
    wait_until("a refusal", || only.traffic().requests > before);
    // The header asks for five seconds, which cannot have begun before the start.
    thread::sleep(Duration::from_secs(4).saturating_sub(start.elapsed()));

    let requests = only.traffic().requests - before;
    assert!(requests <= 1 + STRAGGLERS, "{requests} requests");
    only.set(Fault::None);
    let before = only.traffic().requests;
    wait_until("it to ask again", || only.traffic().requests > before);
    monitor.wait_until_healthy();
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_retry_after_that_would_outlast_the_window_is_not_waited_out() {
    let scene = Scene::new(lockstep());
    let only = without_websocket();
    let _watcher = scene.watch(through([&only]));
    let round = scene.raise();

    scene.wait_for_block(round, -3);
    only.set(Fault::RateLimit);
    let before = only.traffic().requests;
    scene.wait_for_block(round, -1);
    wait_until("a refusal", || only.traffic().requests > before);
    only.set(Fault::None);

    scene.assert_rewarded(round);
}
