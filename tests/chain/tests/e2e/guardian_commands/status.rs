//! What `status` shows of other subscribers, and `breaker reset`.

use lookout_api::response::NodeStatus;
use lookout_chain_tests::{Account, Plan, chain};
use lookout_node::chain::Msg;
use lookout_probe::msg::{self as probe, Reaction};
use serde_json::json;

use super::{assert_refused, state};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn status_shows_a_tripped_breaker_until_it_is_reset_and_what_the_roster_can_bear() {
    let [operator, first, second] = chain().accounts();
    let subscriber =
        |name, msg| json!({ "code_id": chain().code_id(name), "msg": msg, "gas_limit": 300_000 });
    let subscribers = [
        subscriber("circuit-breaker", json!({ "protocol": "${protocol}" })),
        subscriber("probe", json!({ "reaction": Reaction::Fail })),
    ];
    let deployment =
        (Plan::always_open().with(json!({ "subscribers": subscribers }))).deploy(operator);
    let owner = &deployment.operator;
    deployment.stake(&first, 2);
    deployment.stake(&second, 5);
    let roster = &owner.run(&["status"])["roster"];
    assert_eq!(roster["penalties_until_first_out"], 2);
    assert_eq!(roster["penalties_until_all_out"], 5);

    deployment.wait_for_status(&first, NodeStatus::OnDuty);
    deployment.alert(&first, "outage");
    let notice = &state(&deployment, 0)["breaker"]["notice"];
    assert_eq!(notice["incident"]["id"], "outage");
    assert_eq!(
        state(&deployment, 1)["undelivered"],
        json!([notice["round"]])
    );
    assert_refused(&first, &["breaker", "reset"], "owner");
    owner.run(&["breaker", "reset"]);
    assert_eq!(state(&deployment, 0)["breaker"]["tripped"], false);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn hostile_subscribers_neither_break_status_nor_steer_the_terminal() {
    let [operator] = chain().accounts();
    let deployment = Plan::always_open().deploy(operator);
    let owner = &deployment.operator;
    let id = "\u{1b}[2J\u{9b}0m\u{202e}\nforged";
    let breaker = owner.instantiate("circuit-breaker", &json!({ "protocol": owner.address }));
    let incident = json!({ "id": id, "onset": { "height": 1 } });
    let notice = json!({ "round": 1, "cause": "proven", "incident": incident });
    owner.execute(&breaker, &json!({ "lookout_alert": notice }));
    deployment.subscribe(&breaker, 300_000);
    deployment.subscribe(&false_guardian(owner), 300_000);
    deployment.raise(id);

    for args in [&["status"][..], &["status", "--json"]] {
        let outcome = owner.attempt(args);
        assert!(
            outcome.success && outcome.stdout.contains("forged"),
            "{outcome:?}"
        );
        assert!(!outcome.stdout.contains(['\u{1b}', '\u{9b}', '\u{202e}']));
        assert!(!outcome.stdout.contains("\nforged"));
    }
    assert_eq!(state(&deployment, 0)["breaker"]["notice"], notice);
    assert!(state(&deployment, 1)["error"].is_string());
}

/// Has a guardian's name, and answers none of its queries.
fn false_guardian(owner: &Account) -> String {
    let (code_id, mut sender) = (chain().code_id("probe"), owner.sender());
    let instantiate = Msg::Instantiate {
        code_id,
        label: "false guardian".into(),
        admin: Some(owner.address.clone()),
        msg: b"{}".into(),
        funds: vec![],
    };
    let contract = sender
        .send(&[instantiate])
        .unwrap()
        .contract_address()
        .unwrap();
    let name = br#"{"contract":"crates.io:lookout-guardian","version":"0.2.0"}"#;
    let entries = vec![(b"contract_info".into(), name.into())];
    let migrate = Msg::Migrate {
        contract: contract.clone(),
        code_id,
        msg: serde_json::to_vec(&probe::MigrateMsg { entries }).unwrap(),
    };
    sender.send(&[migrate]).unwrap();
    contract
}
