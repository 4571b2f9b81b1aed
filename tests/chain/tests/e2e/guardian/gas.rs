//! The guardian's allowances of gas, and senders that give too little.

use cosmwasm_std::{BankMsg, coin, to_json_vec};
use lookout_api::limits::MAX_INCIDENT_ID_BYTES;
use lookout_chain_tests::{Account, Deployment, Guardian, OUT_OF_GAS, Plan, chain};
use lookout_guardian::limits::{MAX_ACTIONS, MAX_ACTIONS_BYTES, MAX_NAME_BYTES, MAX_SPARE_DEPTH};
use lookout_guardian::msg::Action;
use lookout_probe::msg::Reaction;
use serde_json::json;

use super::{Target, count_events};

/// Enough for a target to start, so that it burns the rest.
const ACTION_GAS: u64 = 70_000;

/// Actions with the longest names, which all use up their gas.
fn burning(burner: &Target, count: usize) -> Vec<Action> {
    let burn = |number| {
        let mut action = burner.action(&format!("{number:0MAX_NAME_BYTES$}"));
        action.gas_limit = Some(ACTION_GAS);
        action
    };
    (0..count).map(burn).collect()
}

/// Brings actions up to the size limit with short coins, which cost the most to parse for their bytes.
fn padded(mut actions: Vec<Action>) -> Vec<Action> {
    let coin = |number: usize| coin(1, format!("{number:03x}"));
    let room = (MAX_ACTIONS_BYTES - to_json_vec(&actions).unwrap().len()) / actions.len();
    let coins = room / (to_json_vec(&coin(0)).unwrap().len() + 1) - 2;
    for action in &mut actions {
        let amount = (0..coins).map(coin).collect();
        action.msgs.push(BankMsg::Burn { amount }.into());
    }
    actions
}

/// How many failures the guardian records of an alert with the longest id, as the only subscriber.
fn failures_in_a_notice(deployment: &Deployment, node: &Account, address: &str, gas: u64) -> usize {
    let owner = &deployment.operator;
    deployment.subscribe(address, gas);
    deployment.pass_rounds(1);
    let id = format!("{:0MAX_INCIDENT_ID_BYTES$}", chain().height());
    let alert = deployment.alert(node, &id);
    owner.execute(
        &deployment.contract,
        &json!({ "remove_subscriber": { "address": address } }),
    );
    count_events(&alert, "guardian_failed")
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_gas_that_a_guardian_asks_for_covers_its_costliest_notice_with_little_to_spare() {
    let [operator, node] = chain().accounts();
    let deployment = Plan::always_open().deploy(operator);
    deployment.stake(&node, 1);
    let burner = Target::new(&node, Reaction::Burn);
    let small = [1, MAX_ACTIONS].map(|count| burning(&burner, count));

    for actions in small.clone().into_iter().chain(small.map(padded)) {
        let count = actions.len();
        let guardian = Guardian::new(&deployment, actions, |_| {});
        let (asked, burned) = (guardian.config().gas_limit, ACTION_GAS * count as u64);
        let too_little = burned + (asked - burned) * 10 / 16;

        let failures = [asked, too_little]
            .map(|gas| failures_in_a_notice(&deployment, &node, &guardian.address, gas));

        // A notice that runs out of gas is rolled back, and records nothing.
        assert_eq!(failures, [count, 0], "with {asked} and {too_little} gas");
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_report_with_too_little_gas_leaves_no_action_counted_as_done() {
    /// Well below what calling any contract costs, so several attempts run dry in each call.
    const STEP: usize = 15_000;
    let [operator, stingy] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let target = Target::new(&stingy, Reaction::Accept);
    // One limit is below what the transaction has left, and the other above it.
    let (mut tight, mut double) = (target.action("tight"), target.action("double"));
    tight.gas_limit = Some(80_000);
    double.msgs.extend(tight.msgs.clone());
    let guardian = Guardian::subscribed(&deployment, vec![tight, double]);

    let mut attempts = (120_000..2_000_000)
        .step_by(STEP)
        .map(|gas| stingy.execute_with_gas(&guardian.address, &Guardian::report("outage"), gas));
    assert_eq!(attempts.next().unwrap().code, OUT_OF_GAS);
    let cheapest = attempts.find(|receipt| receipt.code != OUT_OF_GAS).unwrap();

    assert_eq!(cheapest.code, 0, "{}", cheapest.log);
    assert_eq!(guardian.last_run("outage").unwrap().height, cheapest.height);
    assert_eq!((target.reactions(), guardian.status().failed), (3, vec![]));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_default_gas_limit_covers_the_greatest_spare_depth() {
    let [operator, reporter] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let target = Target::new(&reporter, Reaction::Accept);
    let mut deep = target.action("deep");
    deep.spare_depth = MAX_SPARE_DEPTH;
    let guardian = Guardian::subscribed(&deployment, vec![deep]);

    reporter.execute(&guardian.address, &Guardian::report("outage"));

    assert_eq!(target.reactions(), 1);
}
