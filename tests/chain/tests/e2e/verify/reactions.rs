//! Subscribers that do not act, and nodes that are not paid.

use lookout_chain_tests::{Guardian, Market, Plan, action, chain};
use lookout_guardian::msg::ExecuteMsg;
use serde_json::json;

use super::{Report, write_checksums};

pub const UNHEARD: &[&str] = &[
    "custom_code",
    "wide_lockstep",
    "incident_stands",
    "subscriber_gas_impossible",
    "subscriber_gas_low",
    "subscriber_deaf",
    "subscriber_fails",
    "foreign_subscriber",
    "guardian_idle",
    "guardian_lacks_role",
    "action_fails",
    "action_touches_condition",
];
pub const UNDERPAID: &[&str] = &[
    "protocol_admin",
    "validator_admin",
    "subscriber_admin",
    "payroll_admin",
    "thin_stakes",
    "penalty_below_fee",
    "payroll_dry",
    "wage_below_fee",
    "wages_reward_seats",
];
pub const FOREIGN_PAYROLL: &[&str] = &["foreign_payroll", "payroll_admin"];

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn each_subscriber_that_would_not_act_is_named_without_a_key() {
    let [operator, other] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let market = Market::new(&other);
    let probe = |reaction| other.instantiate("probe", &json!({ "reaction": reaction }));
    let [starved, hungry, failing] = ["accept", "accept", "fail"].map(probe);
    let breaker = other.instantiate("circuit-breaker", &json!({ "protocol": other.address }));
    for (address, gas) in [
        (&starved, 30),
        (&hungry, 61_000),
        (&failing, 200_000),
        (&breaker, 200_000),
        (&market.address, 200_000),
    ] {
        deployment.subscribe(address, gas);
    }
    let validator = &deployment.config.params.validator;
    let actions = vec![
        market.pause("stop"),
        action("mistyped", &market.address, &json!({ "halt": {} })),
        action("meddle", validator, &json!({ "react": {} })),
    ];
    let guardian = Guardian::subscribed(&deployment, actions);
    let idle = Guardian::subscribed(&deployment, vec![market.pause("stop")]);
    let (operator, actions) = (&deployment.operator, vec![]);
    operator.execute(&idle.address, &ExecuteMsg::SetActions { actions });
    deployment.begin("outage");

    let report = Report::of(&other, &deployment.contract, &[]);

    report.assert_raises(&[UNHEARD]);
    for (code, contract) in [
        ("subscriber_gas_impossible", &starved),
        ("subscriber_gas_low", &hungry),
        ("subscriber_fails", &failing),
        ("foreign_subscriber", &breaker),
        ("subscriber_deaf", &market.address),
        ("guardian_lacks_role", &guardian.address),
        ("action_fails", &guardian.address),
        ("guardian_idle", &idle.address),
    ] {
        assert_eq!(report.blamed(code), [contract], "{code}");
    }
    report.assert_says("findings", "the incident outage stands now");

    write_checksums(
        &other,
        &["lockstep", "probe", "guardian", "circuit-breaker"],
    );
    let vouched = Report::of(
        &other,
        &deployment.contract,
        &["--checksums", "checksums.txt"],
    );
    assert!(!vouched.codes().iter().any(|code| code.ends_with("_code")));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn poor_pay_is_shown_before_a_stake_and_does_not_stop_it() {
    let [operator, node, other] = chain().accounts();
    let breaker = json!({
        "code_id": chain().code_id("circuit-breaker"),
        "msg": { "protocol": "${protocol}" },
        "gas_limit": 300_000,
    });
    let plan = Plan::lockstep().payroll(7, 24, 6).with(json!({
        "migration_admin": operator.address,
        "params": { "penalty": 1000 },
        "subscribers": [breaker],
    }));
    let deployment = plan.deploy(operator);
    let payroll = ["--payroll", deployment.payroll.as_deref().unwrap()];
    deployment.introduce(&node);
    node.run(&["stake", "1000"]);

    let report = Report::of(&node, &deployment.contract, &payroll);
    report.assert_raises(&[UNDERPAID]);

    let staked = node.attempt(&["stake", "1000"]);
    assert!(staked.success, "{staked:?}");
    for code in UNDERPAID {
        assert!(staked.stderr.contains(&format!("[{code}]")), "{staked:?}");
        assert!(!staked.stdout.contains(code), "{staked:?}");
    }
    let report = Report::of(&node, &deployment.contract, &payroll);
    assert!(!report.codes().contains("thin_stakes"));

    let another = Plan::lockstep().deploy(other);
    Report::of(&node, &another.contract, &payroll).assert_raises(&[FOREIGN_PAYROLL]);
}
