//! Making a payroll, with a protocol or for one.

use lookout_chain_tests::{Market, POOL, Plan, chain};
use serde_json::{Value, json};

use super::{DEPLOY, apply, assert_refused_for_free, edit_deploy_file};

const FUNDS: u128 = 100_000;

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_deployment_that_resumes_funds_its_pool_and_its_payroll_once() {
    let [operator, heir] = chain().accounts();
    let grant = chain().balance(&operator.address);
    let plan = Plan::lockstep().payroll(7, 24, grant - POOL);
    plan.with(json!({ "payroll": { "owner": heir.address } }))
        .write(&operator);
    assert_refused_for_free(&operator, DEPLOY, "the payroll is to get");

    edit_deploy_file(&operator, |file| {
        file["payroll"]["funds"] = FUNDS.to_string().into();
        file["payroll"]["code_id"] = chain().code_id("guardian").into();
    });
    assert_refused_for_free(&operator, DEPLOY, "is not the contract lookout-payroll");

    // The pool is funded before the guardian, whose code is wrong, stops the deployment.
    let pause =
        json!({ "name": "stop", "contract": Market::new(&heir).address, "msg": { "pause": {} } });
    edit_deploy_file(&operator, |file| {
        file["payroll"]["code_id"] = chain().code_id("payroll").into();
        file["guardian"] = json!({ "code_id": chain().code_id("lockstep"), "actions": [pause] });
    });
    let stopped = operator.attempt(&[DEPLOY, &["--force"]].concat()).stderr;
    let (_, journal) = stopped.split_once("deploy again:\n").expect(&stopped);
    edit_deploy_file(&operator, |file| {
        journal.lines().for_each(|line| apply(file, line));
        file.as_object_mut().unwrap().remove("guardian");
    });
    let report = operator.run(DEPLOY);
    let payroll = report["payroll"].as_str().unwrap();
    let ask = |query: &str| chain().query::<Value>(payroll, &json!({ query: {} }));
    assert_eq!(ask("config")["protocol"], report["contract"]);
    assert_eq!(ask("config")["wage"], "7");
    assert_eq!(ask("ownership")["proposed"], heir.address);

    let resuming = format!("[payroll]: address = {payroll:?}");
    assert_refused_for_free(&operator, DEPLOY, &resuming);
    edit_deploy_file(&operator, |file| apply(file, &resuming));
    let line = format!("payroll = {payroll:?}");
    assert!(operator.attempt(DEPLOY).stdout.contains(&line));
    assert_eq!(operator.run(DEPLOY)["transactions"], json!([]));
    assert_eq!(chain().balance(payroll), FUNDS);
    let spent = POOL + FUNDS + chain().fees_paid(&operator.address);
    assert_eq!(chain().balance(&operator.address), grant - spent);

    edit_deploy_file(&operator, |file| file["payroll"]["wage"] = 8.into());
    assert_refused_for_free(&operator, DEPLOY, "differs from the file in its wage");
    edit_deploy_file(&operator, |file| {
        file["payroll"]["address"] = report["validator"].clone()
    });
    assert_refused_for_free(&operator, DEPLOY, "is not a payroll");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_payroll_is_added_to_a_protocol_whose_notice_spans_two_epochs() {
    let [operator] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let (operator, add) = (
        &deployment.operator,
        ["payroll", "deploy", "payroll.toml", "--yes"],
    );
    let write = |epoch_blocks: u32| {
        let table = json!({
            "code_id": chain().code_id("payroll"), "wage": 7, "epoch_blocks": epoch_blocks,
            "funds": FUNDS.to_string(),
        });
        operator.write_config("payroll.toml", json!({ "payroll": table }));
    };
    write(13);
    assert_refused_for_free(operator, &add, "must span two epochs");

    write(12);
    let foreseen = operator.run(&["payroll", "deploy", "payroll.toml", "--dry-run"]);
    assert_eq!(foreseen["step"]["tables"], json!(["[payroll]"]));
    let report = operator.run(&add);
    assert_eq!(chain().balance(report["payroll"].as_str().unwrap()), FUNDS);
    let codes = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["code"]);
    assert_eq!(
        Vec::from_iter(codes),
        ["wage_below_fee", "wages_reward_seats"]
    );

    assert_refused_for_free(operator, &add, "has already made a payroll");
    let second = operator.run(&[&add[..], &["--force"]].concat());
    assert_ne!(second["payroll"], report["payroll"]);
}
