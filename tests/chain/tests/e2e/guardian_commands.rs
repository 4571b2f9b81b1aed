//! `lookout guardian`, `lookout breaker`, and what `deploy` and `status` do with a guardian.

mod deploying;
mod status;

use std::fs;

use lookout_chain_tests::{Account, Deployment, Market, Plan, chain};
use lookout_probe::msg::{self as probe, Reaction};
use serde_json::{Value, json};

fn pause(name: &str, market: &Market) -> Value {
    json!({ "name": name, "contract": market.address, "msg": { "pause": {} } })
}

fn guardian_table(actions: Value) -> Value {
    json!({ "guardian": { "code_id": chain().code_id("guardian"), "actions": actions } })
}

/// A protocol with a guardian, and the guardian's address.
fn guarded(operator: Account, actions: Value) -> (Deployment, String) {
    let deployment = (Plan::always_open().with(guardian_table(actions))).deploy(operator);
    let address = state(&deployment, 0)["address"].as_str().unwrap().into();
    (deployment, address)
}

fn state(deployment: &Deployment, subscriber: usize) -> Value {
    deployment.operator.run(&["status"])["subscriber_states"][subscriber].take()
}

/// The JSON of a command that prints its report and then fails.
#[track_caller]
fn failing(account: &Account, args: &[&str]) -> Value {
    let outcome = account.attempt(&[args, &["--json"]].concat());
    assert!(!outcome.success, "{outcome:?}");
    serde_json::from_str(&outcome.stdout).unwrap_or_else(|_| panic!("{outcome:?}"))
}

#[track_caller]
fn assert_refused(account: &Account, args: &[&str], words: &str) {
    let before = chain().balance(&account.address);
    let outcome = account.attempt(args);
    assert!(!outcome.success, "{outcome:?}");
    assert!(outcome.stderr.contains(words), "{outcome:?}");
    assert_eq!(chain().balance(&account.address), before);
}

#[track_caller]
fn assert_says(value: &Value, words: &str) {
    assert!(value.to_string().contains(words), "no {words:?} in {value}");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_team_is_led_from_a_missing_role_to_a_pause_and_back() {
    let [operator, admin, stranger] = chain().accounts();
    let market = Market::new(&admin);
    let (deployment, guardian) = guarded(operator, json!([pause("stop", &market)]));
    let owner = &deployment.operator;
    deployment.introduce(&stranger);

    let trial = &failing(&stranger, &["guardian", "rehearse"])["actions"][0];
    assert_says(&trial["error"], "only the pauser or the admin may pause");
    let grant = &trial["grants"][0];
    assert_eq!(grant["target"], market.address);
    assert_eq!(grant["to"], guardian);
    assert_eq!(
        grant["msg"],
        json!({ "set_pauser": { "address": guardian } })
    );
    market.set_pauser(&guardian);
    let set_gas = ["guardian", "rehearse", "--set-gas"];
    assert_refused(&stranger, &set_gas, "only the guardian's owner");
    let review = owner.run(&set_gas);
    assert_eq!(review["actions"][0]["fit"], "good");
    assert_eq!(review["subscriber_gas_limit"], review["needed_gas"]);
    assert_eq!(review["warnings"], json!([]));
    assert_eq!(owner.run(&set_gas)["transactions"], json!([]));
    assert_eq!(market.paused_at(), None);

    assert_refused(&stranger, &["guardian", "report"], "sees no incident");
    assert_refused(owner, &["guardian", "dismiss"], "no incident has acted");
    deployment.raise("outage");
    let report = stranger.run(&["guardian", "report"]);
    assert_eq!(report["acted"], json!(["stop"]));
    assert_eq!(market.paused_at(), report["height"].as_u64());
    let incident = &owner.run(&["status"])["incident"];
    assert_eq!(incident["latest"], "outage");
    assert_eq!(incident["standing"], "stands");

    assert_eq!(owner.run(&["guardian", "dismiss"])["incident"], "outage");
    owner.run(&["guardian", "send", &market.address, r#"{"resume":{}}"#]);
    assert_eq!(market.paused_at(), None);
    assert_refused(&stranger, &["guardian", "report"], "has dismissed it");
    let latest = &state(&deployment, 0)["guardian"]["latest"];
    assert_eq!(latest["is_dismissed"], true);
    let mistyped = owner.run(&["guardian", "dismiss", "outrage"]);
    assert_says(&mistyped["warnings"], "never acted");
    let fail_safe = owner.run(&["guardian", "dismiss", "--fail-safe"]);
    assert_eq!(fail_safe["incident"], "missing reveals");

    deployment.raise("another");
    let incident = &owner.run(&["status"])["incident"];
    assert_eq!(incident["standing"], "ended");
    assert_eq!(incident["current"], "another");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_report_tells_what_failed_and_a_retry_runs_it() {
    let [operator, admin] = chain().accounts();
    let (first, second) = (Market::new(&admin), Market::new(&admin));
    let ambusher = admin.instantiate("probe", &json!({ "reaction": Reaction::Ambush }));
    let ambush = json!({
        "name": "ambush", "contract": ambusher, "msg": { "react": {} }, "gas_limit": 1_000_000,
    });
    let actions = json!([ambush, pause("first", &first), pause("second", &second)]);
    let (deployment, guardian) = guarded(operator, actions);
    let owner = &deployment.operator;
    first.set_pauser(&guardian);

    let report = ["guardian", "report", "--evidence-file", "evidence"];
    fs::write(owner.path("evidence"), [b'x'; 4097]).unwrap();
    assert_refused(owner, &report, "larger than the limit of 4096");
    fs::write(owner.path("evidence"), "outage").unwrap();
    let report = failing(owner, &report);
    assert_eq!(report["acted"], json!(["first"]));
    assert_eq!(report["failed"][0]["action"], "ambush");
    assert_eq!(report["failed"][1]["action"], "second");
    assert_says(&state(&deployment, 0)["guardian"]["failed"], "second");

    let retry = ["guardian", "retry", "second"];
    assert_says(&failing(owner, &retry)["retries"], "only the pauser");
    second.set_pauser(&guardian);
    owner.run(&retry);
    assert!(second.paused_at().is_some());
    assert_refused(owner, &retry, "no such failure");
    let reaction = Reaction::Accept;
    admin.execute(&ambusher, &probe::ExecuteMsg::SetReaction { reaction });
    assert_eq!(
        owner.run(&["guardian", "retry"])["retries"][0]["action"],
        "ambush"
    );
    assert_eq!(owner.run(&["guardian", "retry"])["retries"], json!([]));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_rehearsal_judges_limits_and_depth_and_set_gas_mends_both() {
    let [operator] = chain().accounts();
    let target = operator.instantiate("probe", &json!({}));
    let heavy = json!({ "slash": { "nodes": 100 } });
    let relay = json!({ "relay": { "hops": 0, "contract": target, "msg": { "$base64": { "react": {} } } } });
    let action = |name, msg: &Value| json!({ "name": name, "contract": target, "msg": msg });
    let mut actions = json!([
        action("low", &heavy),
        action("high", &json!({ "react": {} })),
        action("open", &json!({ "slash": { "nodes": 101 } })),
        action("deep", &relay),
    ]);
    actions[0]["gas_limit"] = 100_000.into();
    actions[1]["gas_limit"] = 900_000.into();
    actions[3]["gas_limit"] = 250_000.into();
    let (deployment, _) = guarded(operator, actions);
    let owner = &deployment.operator;

    let review = failing(owner, &["guardian", "rehearse"]);
    let [low, high, open, deep] = [0, 1, 2, 3].map(|at| &review["actions"][at]);
    assert_says(&low["error"], "out of gas");
    assert_eq!([&low["fit"], &high["fit"]], ["too_low", "too_high"]);
    // A hundred writes take more than the contract's default, so `deploy` must have raised it.
    assert_eq!(
        (&open["error"], &open["fit"]),
        (&Value::Null, &json!("good"))
    );
    assert_eq!(
        [&deep["needs_spare_depth"], &open["needs_spare_depth"]],
        [true, false]
    );
    assert_says(&review["warnings"], "spare_depth");

    let mended = owner.run(&["guardian", "rehearse", "--set-gas"]);
    assert_eq!(mended["warnings"], json!([]));
    deployment.raise("outage");
    let acted = &owner.run(&["guardian", "report"])["acted"];
    assert_eq!(*acted, json!(["low", "high", "open", "deep"]));
}
