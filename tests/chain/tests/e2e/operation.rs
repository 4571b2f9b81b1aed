//! What a node runner sets up: keys, evidence sources and monitoring.

use std::sync::{Arc, Mutex, OnceLock};

use lookout_chain_tests::{BOUNTY, Plan, Reply, Server, Watcher, chain, get, wait_until, wasm};
use serde_json::{Value, json};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_feed_that_goes_stale_trips_the_breaker() {
    let [operator, node] = chain().accounts();
    let feed = operator.instantiate("demo-feed", &json!({ "price": "65000" }));
    let band = json!({ "address": feed, "base": "BTC", "quote": "USD" });
    let plan = Plan::lockstep().with(json!({
        "validator": { "code": wasm("stale-feed"), "msg": { "feed": { "band": band }, "max_age_seconds": 3600 } },
        "subscribers": [{ "code": wasm("circuit-breaker"), "msg": { "protocol": "${protocol}" }, "gas_limit": 300_000 }],
    }));
    let deployment = plan.deploy(operator);
    let breaker = || chain().query::<Value>(&deployment.subscribers[0], &json!({ "status": {} }));
    deployment.stake(&node, 2);
    let mut watcher = deployment.watch(&node);
    assert_eq!(breaker()["tripped"], false);

    let long_ago = json!({ "set_price": { "price": "65000", "updated_at": 1_700_000_000 } });
    deployment.operator.execute(&feed, &long_ago);
    let landed = watcher.wait_to_land("alert");

    assert_eq!(breaker()["height"], landed["height"]);
    assert_eq!(breaker()["notice"]["incident"]["id"], "stale:1700000000");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_hot_key_alerts_for_its_node_and_cannot_take_the_reward() {
    let [operator, node, hot] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    deployment.stake(&node, 2);
    node.run(&["signer", "set", &hot.address]);
    let watcher = deployment.watch_with(&hot, json!({ "node": node.address }));

    let round = deployment.raise("outage");
    assert_eq!(deployment.wait_for_alert().round, round);
    watcher.terminate();

    deployment.introduce(&hot);
    assert!(!hot.attempt(&["claim"]).success);
    assert_eq!(deployment.node(&node).rewards.u128(), BOUNTY);
    let worth = || chain().balance(&node.address) + chain().fees_paid(&node.address);
    let before = worth();
    node.run(&["claim"]);
    assert_eq!(worth() - before, BOUNTY);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn evidence_from_a_url_raises_an_alert() {
    let [operator, node] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    deployment.stake(&node, 2);
    let asked = OnceLock::new();
    // Nothing at first, and then "outage" in hex.
    let source = Server::start(move |_| match asked.set(()) {
        Ok(()) => Reply::Answer(204, vec![]),
        Err(()) => Reply::Answer(200, b"6f7574616765\n".into()),
    });
    let evidence = json!({ "source": "url", "url": source.url(), "encoding": "hex" });

    let _watcher = deployment.watch_with(&node, json!({ "watch": { "evidence": evidence } }));

    assert_eq!(deployment.wait_for_alert().incident.unwrap().id, "outage");
}

/// A webhook, and the names of the events that it has been sent.
fn webhook() -> (Server, Arc<Mutex<Vec<String>>>) {
    let events = Arc::<Mutex<Vec<String>>>::default();
    let received = events.clone();
    let server = Server::start(move |body| {
        let body: Value = serde_json::from_slice(&body).unwrap();
        assert_eq!(body["version"], 1);
        received
            .lock()
            .unwrap()
            .push(body["event"].as_str().unwrap().into());
        Reply::Answer(204, vec![])
    });
    (server, events)
}

/// The value of a Prometheus sample. Every sample must be a number under a name of Lookout's.
fn metric(watcher: &mut Watcher, name: &str) -> f64 {
    let (status, text) = get(watcher.listener(), "/metrics");
    assert_eq!(status, 200);
    let samples = text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let mut found = None;
    for sample in samples {
        let (series, value) = sample.rsplit_once(' ').unwrap();
        let value = value.parse().unwrap();
        assert!(series.starts_with("lookout_"), "{sample}");
        found = found.or((series == name).then_some(value));
    }
    found.unwrap_or_else(|| panic!("no {name} in:\n{text}"))
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn webhook_and_metrics_report_an_alert_a_slash_and_low_funds() {
    let [operator, honest, silent] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let [(honest_hook, honest_events), (silent_hook, silent_events)] = [webhook(), webhook()];
    deployment.stake(&honest, 2);
    deployment.stake(&silent, 2);
    let _honest = deployment.watch_with(
        &honest,
        json!({ "watch": { "webhook": honest_hook.url() } }),
    );
    let mut settings = Watcher::silenced();
    settings["watch"]["webhook"] = json!(silent_hook.url());
    settings["watch"]["min_fee_balance"] = json!(
        chain()
            .balance(&silent.address)
            .saturating_add(1)
            .to_string()
    );
    let mut watcher = deployment.watch_with(&silent, settings);

    let round = deployment.raise("outage");

    let has =
        |events: &Mutex<Vec<String>>, event: &str| events.lock().unwrap().contains(&event.into());
    wait_until("the alerter's webhook", || has(&honest_events, "alert"));
    for event in ["alert", "slashed", "low_stake", "low_fee_balance"] {
        wait_until(&format!("the webhook's {event}"), || {
            has(&silent_events, event)
        });
    }
    assert_eq!(*honest_events.lock().unwrap(), ["alert"]);
    let opening = deployment.opening_height(round) as f64;
    wait_until("the metrics to follow", || {
        metric(&mut watcher, "lookout_height") >= opening
    });
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_watcher_and_the_command_line_alert_in_a_private_order() {
    let [operator, node] = chain().accounts();
    let key = node.run(&["keys", "new-vrf", "--file", "vrf.key"]);
    let rules = json!({ "slot_blocks": 12, "order": { "vrf": key } });
    let plan = Plan::new("sequential", rules).with(json!({ "params": { "max_nodes": 2 } }));
    let deployment = plan.deploy(operator);
    deployment.stake(&node, 1);
    let settings = json!({ "watch": { "vrf_key": { "file": "vrf.key" } } });
    let watcher = deployment.watch_with(&node, settings);
    let round = deployment.raise("first");
    assert_eq!(deployment.wait_for_alert().round, round);
    watcher.terminate();

    let round = deployment.raise("second");
    chain().wait_for_height(deployment.opening_height(round) - 3);
    node.run(&["alert", "--config", "watch.toml"]);
    assert_eq!(deployment.proven().len(), 2);
}
