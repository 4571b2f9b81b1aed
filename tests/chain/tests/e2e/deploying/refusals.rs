//! What `deploy` can know to be a mistake costs nothing.

use lookout_chain_tests::{Account, Market, Plan, chain, wasm};
use serde_json::{Value, json};

use super::{DEPLOY, assert_refused_for_free};

fn band(operator: &Account) -> Value {
    let feed = operator.instantiate("demo-feed", &json!({ "price": "1" }));
    json!({ "band": { "address": feed, "base": "BTC", "quote": "USD" } })
}

fn from_file(name: &str, msg: Value) -> Value {
    json!({ "validator": { "code": wasm(name), "msg": msg } })
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn terms_that_cannot_have_been_meant_are_deployed_only_by_force() {
    let [operator] = chain().accounts();
    let reports = json!({
        "feed": band(&operator), "report_feed": "BTC", "signers": ["ab".repeat(20)], "threshold": 1,
        "max_deviation_bps": 200, "max_report_age_seconds": 5,
    });
    let starved = json!({ "code_id": chain().code_id("probe"), "msg": {}, "gas_limit": 30 });
    let denom = |denom| json!({ "params": { "denom": denom }, "protocol": { "pool": 0 } });
    let hurried = json!({ "params": { "max_block_time_ms": 2 } });
    for (change, code) in [
        (denom("INJ"), "unknown_denom"),
        (denom("uatom"), "unknown_denom"),
        (hurried.clone(), "block_time_impossible"),
        (
            json!({ "subscribers": [starved] }),
            "subscriber_gas_impossible",
        ),
        (
            from_file("price-deviation", reports),
            "evidence_never_counts",
        ),
    ] {
        Plan::lockstep().with(change).write(&operator);
        assert_refused_for_free(&operator, DEPLOY, code);
    }
    let deployment = Plan::lockstep().with(hurried).forced().deploy(operator);
    assert_eq!(deployment.config.params.max_block_time_ms, 2);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_message_that_a_bundled_validator_would_refuse_costs_nothing() {
    let [operator] = chain().accounts();
    let misspelt = json!({ "feed": band(&operator), "max_age_secs": 3600 });
    let stored = json!({ "code_id": chain().code_id("stale-feed"), "msg": misspelt });
    let no_feed = json!({ "band": { "address": operator.address, "base": "BTC", "quote": "USD" } });
    let unanswered = json!({ "feed": no_feed, "max_age_seconds": 3600 });
    for (change, args, words) in [
        (from_file("stale-feed", misspelt), DEPLOY, "max_age_secs"),
        (
            json!({ "validator": stored }),
            &["deploy", "deploy.toml", "--check"],
            "max_age_secs",
        ),
        (
            from_file("stale-feed", unanswered),
            DEPLOY,
            "cannot read BTC/USD",
        ),
    ] {
        Plan::lockstep().with(change).write(&operator);
        assert_refused_for_free(&operator, args, words);
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn only_a_subscriber_without_lookout_alert_is_pointed_to_the_guardian() {
    let [operator] = chain().accounts();
    let breaker = json!({ "protocol": "${protocol}" });
    for (mut subscriber, is_warned) in [
        (json!({ "address": Market::new(&operator).address }), true),
        (json!({ "code": wasm("demo-market"), "msg": {} }), true),
        (
            json!({ "code_id": chain().code_id("probe"), "msg": {} }),
            false,
        ),
        (
            json!({ "code_id": chain().code_id("circuit-breaker"), "msg": breaker }),
            false,
        ),
    ] {
        subscriber["gas_limit"] = 300_000.into();
        let plan = Plan::lockstep().with(json!({ "subscribers": [subscriber] }));
        plan.write(&operator);
        let warnings = operator.run(&["deploy", "deploy.toml", "--check"])["warnings"].to_string();
        assert_eq!(
            warnings.contains("guardian"),
            is_warned,
            "{subscriber}: {warnings}"
        );
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_code_id_that_is_not_the_tables_contract_costs_nothing() {
    let [operator] = chain().accounts();
    for (code_id, words) in [
        (
            chain().code_id("probe"),
            "is not the contract lookout-lockstep",
        ),
        (1_000_000, "code 1000000 cannot be read"),
    ] {
        let plan = Plan::lockstep().with(json!({ "protocol": { "code_id": code_id } }));
        plan.write(&operator);
        assert_refused_for_free(&operator, DEPLOY, words);
    }
}
