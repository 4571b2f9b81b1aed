//! Endpoints that are dead, die or fail.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use lookout_chain_tests::{Fault, Handling, Proxy, chain, get, wait_until};
use serde_json::{Value, json};

use super::scene::{assert_the_spare_covers, wide_lockstep};

/// An endpoint, and the switch that brings it up or down.
fn endpoint(up: bool) -> (Proxy, Arc<AtomicBool>) {
    let switch = Arc::new(AtomicBool::new(up));
    let up = switch.clone();
    let proxy = Proxy::start(move |_| {
        if up.load(SeqCst) {
            Handling::Forward
        } else {
            Handling::HangUp
        }
    });
    (proxy, switch)
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_alerts_past_a_dead_first_endpoint_and_a_second_that_dies() {
    let [operator, node] = chain().accounts();
    let deployment = wide_lockstep().deploy(operator);
    deployment.stake(&node, 2);
    let [(dead, _), (dying, is_up), (sound, _)] = [false, true, true].map(endpoint);
    let rpc = [dead.url(), dying.url(), sound.url()];
    let _watcher = deployment.watch_with(&node, json!({ "chain": { "rpc": rpc } }));

    is_up.store(false, SeqCst);
    let round = deployment.raise("outage");

    assert_eq!(deployment.wait_for_alert().round, round);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn health_fails_while_the_chain_is_out_of_reach() {
    let [operator, node] = chain().accounts();
    let deployment = wide_lockstep().deploy(operator);
    deployment.stake(&node, 2);
    let (only, is_up) = endpoint(true);
    let settings = json!({ "chain": { "rpc": [only.url()] }, "watch": { "stall_seconds": 2 } });
    let mut watcher = deployment.watch_with(&node, settings);
    let listener = watcher.listener();

    for (up, expected) in [(true, 200), (false, 503), (true, 200)] {
        is_up.store(up, SeqCst);
        wait_until(&format!("/health to answer {expected}"), || {
            let (status, body) = get(listener, "/health");
            assert!(serde_json::from_str::<Value>(&body).unwrap().is_object());
            status == expected
        });
    }

    is_up.store(false, SeqCst);
    watcher.terminate();
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_spare_is_used_when_heights_come_and_every_query_gets_an_internal_error() {
    assert_the_spare_covers(Fault::FailsQueries);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_spare_is_used_when_the_app_refuses_every_query() {
    assert_the_spare_covers(Fault::RefusesQueries);
}
