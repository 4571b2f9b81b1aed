//! `lookout payroll`, and what `status` shows of its work.

use cosmwasm_std::{CosmosMsg, WasmMsg};
use lookout_api::response::NodeStatus;
use lookout_chain_tests::{Account, Deployment, Plan, chain};
use serde_json::{Value, json};

use super::{EPOCH_BLOCKS, WAGE, payroll_of};

fn deploy(operator: Account, funds: u128) -> Deployment {
    (Plan::always_open().payroll(WAGE, EPOCH_BLOCKS, funds)).deploy(operator)
}

/// What a `payroll` command prints, on standard output if it works and otherwise on standard error.
fn said(account: &Account, args: &[&str]) -> Result<String, String> {
    let outcome = account.attempt(&[&["payroll"], args].concat());
    match outcome.success {
        true => Ok(outcome.stdout),
        false => Err(outcome.stderr),
    }
}

#[track_caller]
fn assert_has(text: String, words: &str) {
    assert!(text.contains(words), "no {words:?} in {text}");
}

fn await_next_epoch(account: &Account) {
    let end = &payroll_of(account)["status"]["span"]["end"];
    chain().wait_for_height(end.as_u64().unwrap());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_node_checks_in_and_collects_by_hand() {
    let [operator, node] = chain().accounts();
    let deployment = deploy(operator, 10 * WAGE);
    deployment.introduce(&node);
    assert_has(said(&node, &["check-in"]).unwrap_err(), "not on duty");
    deployment.stake(&node, 2);
    deployment.wait_for_status(&node, NodeStatus::OnDuty);

    assert_has(said(&node, &["check-in", "--dry-run"]).unwrap(), "dry run");
    assert_eq!(payroll_of(&node)["last_epoch"], Value::Null);
    await_next_epoch(&node);
    assert_has(said(&node, &["check-in"]).unwrap(), "earned nothing");
    await_next_epoch(&node);
    assert_has(said(&node, &["check-in"]).unwrap(), "earned 7inj");

    let before = chain().balance(&node.address);
    let collected = node.run(&["payroll", "collect"]);
    let fee: u128 = collected["fee"].as_str().unwrap().parse().unwrap();
    assert_eq!(chain().balance(&node.address) + fee - before, WAGE);
    let wages = payroll_of(&node);
    assert_eq!([&wages["earned"], &wages["owed"]], ["7", "0"]);
    assert_has(said(&node, &["collect"]).unwrap_err(), "no wages");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn anyone_funds_a_payroll_and_its_owner_takes_funds_back_and_hands_it_over() {
    let [operator, heir] = chain().accounts();
    let deployment = deploy(operator, 70);
    let (owner, payroll) = (&deployment.operator, deployment.payroll.as_ref().unwrap());
    let units = json!({ "inj": { "symbol": "INJ", "exponent": 18 } });
    let config = json!({ "contract": deployment.contract, "chain": { "units": units } });
    heir.write_config("lookout.toml", config);
    assert_has(said(&heir, &["fund", "5"]).unwrap_err(), "no payroll is");
    let fund = ["fund", "1.5", "INJ", "--payroll", payroll];
    assert_has(said(&heir, &fund).unwrap(), "received 1.5 INJ");
    assert_eq!(chain().balance(payroll), 1_500_000_000_000_000_070);
    let status = heir.attempt(&["status", "--payroll", payroll]).stdout;
    assert_has(status, "1.50000000000000007 INJ, enough to pay 1 node");

    // With no key of the owner's, the message is made for the owner.
    let recall = ["recall", "9", "--payroll", payroll, "--generate-only=msgs"];
    let msgs: Vec<CosmosMsg> = serde_json::from_str(&said(&heir, &recall).unwrap()).unwrap();
    let expected = WasmMsg::Execute {
        contract_addr: payroll.clone(),
        msg: br#"{"recall":{"amount":"9"}}"#.into(),
        funds: vec![],
    };
    assert_eq!(msgs, [expected.into()]);
    assert_has(said(&heir, &recall[..4]).unwrap_err(), "only the owner");

    assert_has(said(owner, &["withdraw"]).unwrap_err(), "nothing is set");
    let everything = said(owner, &["recall", "--all", "--dry-run"]);
    assert_has(everything.unwrap(), "All that no node is earning");
    assert_has(said(owner, &["recall", "--cancel"]).unwrap(), "Nothing is");
    owner.run(&["payroll", "recall", "1.5e18"]);
    await_next_epoch(owner);
    let before = chain().balance(&heir.address);
    owner.run(&["payroll", "withdraw", "--to", &heir.address]);
    let received = chain().balance(&heir.address) - before;
    assert_eq!(received, 1_500_000_000_000_000_000);
    assert_eq!(payroll_of(owner)["epochs_left"], 10);

    let offer = said(owner, &["propose", &heir.address]).unwrap();
    assert_has(offer, "lookout payroll accept");
    assert_has(
        said(owner, &["cancel", "--dry-run"]).unwrap(),
        "not on offer",
    );
    heir.run(&["payroll", "accept", "--payroll", payroll]);
    assert_eq!(payroll_of(owner)["ownership"]["owner"], heir.address);

    // A wrong address hides nothing else, and gets no coins.
    let wrong = ["--payroll", &deployment.contract];
    let status = owner.run(&[&["status"], &wrong[..]].concat());
    assert_eq!(status["contract"], deployment.contract);
    assert_has(
        status["payroll"]["error"].to_string(),
        "not a Lookout payroll",
    );
    let misdirected = said(owner, &[&["fund", "5"], &wrong[..]].concat());
    assert_has(misdirected.unwrap_err(), "lookout-lockstep");
    let other = [
        "fund",
        "5",
        "--contract",
        &deployment.config.params.validator,
    ];
    assert_has(said(owner, &other).unwrap_err(), "another protocol");
}
