//! Endpoints that want a password or a key.

use cosmwasm_std::Binary;
use lookout_chain_tests::{Fault, Flaky, Setup};
use serde_json::{Value, json};

use super::scene::{Scene, lockstep};

fn guarded_by(header: &'static str, value: String) -> Flaky {
    Flaky::with(Setup {
        credential: Some((header, value)),
        ..Setup::default()
    })
}

/// Requires that a node with this entry in `rpc` gets in every time, and logs none of `secrets`.
fn assert_admitted(endpoint: &Flaky, entry: Value, secrets: &[&str]) {
    let scene = Scene::new(lockstep());
    let (watcher, monitor) = scene.watch(json!({ "chain": { "rpc": [entry] } }));

    scene.assert_rewarded(scene.raise());

    let traffic = endpoint.traffic();
    assert_eq!(traffic.unauthorized, 0);
    assert!(traffic.subscriptions > 0);
    // Errors are what would quote a request.
    endpoint.set(Fault::ServerError);
    monitor.expect_soon(|health| !health.is_good());
    for secret in secrets {
        assert!(!watcher.log().contains(secret), "the log has {secret}");
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_password_in_the_url_is_percent_decoded() {
    let basic = Binary::from(b"node:p@ss/word").to_base64();
    let endpoint = guarded_by("authorization", format!("Basic {basic}"));
    let url = endpoint.url().replace("//", "//node:p%40ss%2Fword@");

    assert_admitted(&endpoint, json!(url), &["p%40ss", "p@ss", &basic]);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_api_key_reaches_http_and_the_websocket_and_never_the_log() {
    const KEY: &str = "key-of-the-test";
    let endpoint = guarded_by("x-api-key", KEY.into());
    let entry = json!({ "url": endpoint.url(), "headers": { "x-api-key": KEY } });

    assert_admitted(&endpoint, entry, &[KEY]);
}
