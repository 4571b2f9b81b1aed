//! Making a guardian, with a protocol or for one.

use std::fs;

use lookout_chain_tests::{Market, Plan, chain};
use serde_json::{Value, json};

use super::{assert_refused, assert_says, failing, guardian_table, pause, state};
use crate::deploying::{apply, edit_deploy_file};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_deployment_refuses_a_false_target_for_free_and_resumes_after_a_stop() {
    let [operator, admin, heir] = chain().accounts();
    let market = Market::new(&admin);
    let deployment = Plan::always_open().deploy(operator);
    let (operator, deploy) = (&deployment.operator, ["deploy", "deploy.toml", "--yes"]);
    let mut guardian = guardian_table(json!([pause("stop", &market)]))["guardian"].take();
    guardian["owner"] = json!(heir.address);
    edit_deploy_file(operator, |file| {
        file["guardian"] = guardian.clone();
        file["guardian"]["actions"][0]["contract"] = json!(admin.address);
    });
    assert_refused(operator, &deploy, "is not a contract");

    guardian["code_id"] = chain().code_id("demo-market").into();
    edit_deploy_file(operator, |file| file["guardian"] = guardian);
    assert_refused(operator, &deploy, "is not the contract lookout-guardian");
    let stopped = operator
        .attempt(&[&deploy[..], &["--force"]].concat())
        .stderr;
    let (_, journal) = stopped.split_once("deploy again:\n").expect(&stopped);
    edit_deploy_file(operator, |file| {
        file["guardian"]["code_id"] = chain().code_id("guardian").into();
        journal.lines().for_each(|line| apply(file, line));
    });
    let report = operator.run(&deploy);
    let (guardian, review) = (&report["guardian"], &report["guardian_review"]);
    assert_eq!(review["actions"][0]["grants"][0]["to"], *guardian);
    assert_eq!(review["subscriber_gas_limit"], review["needed_gas"]);
    assert_eq!(review["ownership"]["proposed"], heir.address);

    let line = format!("[guardian]: address = {guardian}");
    edit_deploy_file(operator, |file| apply(file, &line));
    assert_eq!(operator.run(&deploy)["transactions"], json!([]));
    edit_deploy_file(operator, |file| {
        file["guardian"]["actions"][0]["name"] = "halt".into()
    });
    assert_refused(operator, &deploy, "set-actions");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_guardian_is_added_to_a_protocol_handed_over_and_given_new_actions() {
    let [operator, admin, heir] = chain().accounts();
    let (first, second) = (Market::new(&admin), Market::new(&admin));
    let deployment = Plan::always_open().deploy(operator);
    let operator = &deployment.operator;
    deployment.introduce(&heir);
    assert_refused(
        operator,
        &["guardian", "rehearse"],
        "is a guardian; name one",
    );
    operator.write_config(
        "guardian.toml",
        guardian_table(json!([pause("first", &first)])),
    );
    let add = ["guardian", "deploy", "guardian.toml", "--yes"];
    let added = operator.run(&add);
    let guardian = added["guardian"].as_str().unwrap();

    let actions = json!([pause("first", &first), pause("second", &second)]);
    fs::write(operator.path("actions.json"), actions.to_string()).unwrap();
    let review = operator.run(&["guardian", "set-actions", "actions.json"]);
    assert!(review["needed_gas"].as_u64() > added["needed_gas"].as_u64());
    assert_eq!(review["subscriber_gas_limit"], review["needed_gas"]);
    operator.run(&["guardian", "set-actions", "guardian.toml"]);

    operator.run(&["guardian", "propose", &admin.address]);
    operator.run(&["guardian", "cancel"]);
    operator.run(&["guardian", "propose", &heir.address]);
    heir.run(&["guardian", "accept"]);
    fs::write(heir.path("actions.json"), actions.to_string()).unwrap();
    let review = heir.run(&["guardian", "set-actions", "actions.json"]);
    let command = format!(
        "add-subscriber {guardian} --gas-limit {}",
        review["needed_gas"]
    );
    assert_says(&review["warnings"], &command);
    assert_eq!(state(&deployment, 0)["guardian"]["is_short_of_gas"], true);

    fs::copy(operator.path("guardian.toml"), admin.path("guardian.toml")).unwrap();
    deployment.introduce(&admin);
    let strangers = admin.run(&add);
    assert_says(&strangers["warnings"], "already has the guardian");
    assert_says(&strangers["warnings"], "only the protocol's owner");
    assert_eq!(strangers["ownership"]["proposed"], Value::Null);
    deployment.subscribe(strangers["guardian"].as_str().unwrap(), 500_000);
    let payment =
        json!([{ "bank": { "send": { "to_address": admin.address, "amount": "7inj" } } }]);
    fs::write(heir.path("pay.json"), payment.to_string()).unwrap();
    let pay = ["guardian", "send", "--file", "pay.json", "--funds", "7inj"];
    assert_refused(&heir, &pay, "has 2 guardians");
    let to = |address| [&pay[..], &["--guardian", address]].concat();
    assert_refused(&heir, &to(&first.address), "is not a guardian");
    let before = chain().balance(&admin.address);
    heir.run(&to(guardian));
    assert_eq!(chain().balance(&admin.address), before + 7);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_file_without_a_guardian_resumes_as_before_and_can_gain_one() {
    let [operator, admin] = chain().accounts();
    let market = Market::new(&admin);
    let deployment = Plan::always_open().deploy(operator);
    let (operator, deploy) = (&deployment.operator, ["deploy", "deploy.toml", "--yes"]);
    let validator = &deployment.config.params.validator;
    edit_deploy_file(operator, |file| {
        apply(file, &format!("[validator]: address = {validator:?}"));
        apply(
            file,
            &format!("[protocol]: address = {:?}", deployment.contract),
        );
    });
    let report = operator.run(&deploy);
    assert_eq!(report["transactions"], json!([]));
    assert_eq!(report["guardian"], Value::Null);

    let mut table = guardian_table(json!([pause("stop", &market)]));
    edit_deploy_file(operator, |file| file["guardian"] = table["guardian"].take());
    assert_eq!(
        operator.run(&deploy)["guardian"],
        state(&deployment, 0)["address"]
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_action_that_calls_the_watched_feed_draws_a_warning() {
    let [operator] = chain().accounts();
    let feed = operator.instantiate("demo-feed", &json!({ "price": "1" }));
    let band = json!({ "band": { "address": feed, "base": "BTC", "quote": "USD" } });
    let validator = json!({ "validator": {
        "code_id": chain().code_id("stale-feed"),
        "msg": { "feed": band, "max_age_seconds": 60 },
    } });
    let mend =
        json!({ "name": "mend", "contract": feed, "msg": { "set_price": { "price": "2" } } });
    let plan = Plan::always_open().with(validator);
    let deployment = plan.with(guardian_table(json!([mend]))).deploy(operator);
    let review = failing(&deployment.operator, &["guardian", "rehearse"]);
    assert_says(&review["warnings"], &format!("mend calls {feed}"));
}
