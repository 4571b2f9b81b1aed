//! The payroll's terms, the coins that it takes, and what it tells programs.

use cosmwasm_std::{Event, coins};
use lookout_tests::*;
use serde_json::{Value, json};

use super::{check_in, paying};

#[test]
fn the_notice_for_leaving_must_span_two_epochs() {
    let (mut suite, _) = paying(0);
    let mut with_epochs =
        |blocks| suite.try_payroll(json!({"wage": "7", "epoch_blocks": blocks}), &[]);
    with_epochs(11).refused(&["it is 20 blocks and an epoch is 11"]);
    with_epochs(0).refused(&["epoch_blocks must be above 0"]);
    assert!(with_epochs(10).is_ok());
}

#[test]
fn it_needs_a_wage_and_a_protocol() {
    let (mut suite, other) = paying(0);
    let free = json!({"wage": "0", "epoch_blocks": 5});
    (suite.try_payroll(free, &[])).refused(&["wage must be above 0"]);
    for (protocol, cause) in [
        (other.0.as_str(), "not a Lookout protocol"),
        ("x", "valid address"),
    ] {
        let msg = json!({"wage": "7", "epoch_blocks": 5, "protocol": protocol});
        suite.try_payroll(msg, &[]).refused(&[cause]);
    }
}

#[test]
fn it_takes_only_the_protocols_coins_and_only_as_funds() {
    let (mut suite, payroll) = paying(0);
    let (ours, others) = (coins(5, DENOM), coins(5, OTHER_DENOM));
    let terms = json!({"wage": "7", "epoch_blocks": 5});
    suite.try_payroll(terms, &others).refused(&[OTHER_DENOM]);
    let mut send = |msg, funds| payroll.send_with(&mut suite, &node(1), msg, funds);
    send(json!({"fund": {}}), &others).refused(&[DENOM]);
    send(json!({"fund": {}}), &[]).refused(&["No funds"]);
    send(json!({"check_in": {}}), &ours).refused(&["accept funds"]);
    send(json!({"fund": {}}), &ours).unwrap();
}

#[test]
fn the_queries_show_the_epoch_the_funds_and_who_is_awake() {
    let (mut suite, payroll) = paying(100);
    check_in(&mut suite, &payroll, 0, &[1, 2, 3]);
    suite.go_to(1, 4);
    payroll.check_in(&mut suite, 2).unwrap();
    payroll.recall(&mut suite, 30).unwrap();
    let ask = |msg| payroll.query::<Value>(&suite, msg);
    assert_eq!(
        ask(json!({"config": {}})),
        json!({"protocol": suite.contract, "denom": DENOM, "wage": "7", "epoch_blocks": 10, "start_height": 1000})
    );
    assert_eq!(
        ask(json!({"status": {}})),
        json!({
            "epoch": 1, "span": {"start": 1010, "end": 1020}, "epoch_wage": "7",
            "check_ins": 1, "previous_check_ins": 3,
            "owed": "7", "reserved": "14", "withdrawable": "0", "available": "79", "pending_recall": "30",
        })
    );
    assert_eq!(
        ask(json!({"account": {"node": node(2)}}))["account"],
        json!({"node": node(2), "last_epoch": 1, "last_height": 1014, "earned": "7", "owed": "7"})
    );
    assert!(ask(json!({"account": {"node": node(4)}}))["account"].is_null());

    let mut nodes = [1, 2, 3].map(node);
    nodes.sort();
    let page = ask(json!({"accounts": {"start_after": nodes[0], "limit": 1}}));
    assert_eq!(page["accounts"].as_array().unwrap().len(), 1);
    assert_eq!(page["accounts"][0]["node"], json!(nodes[1]));
}

#[test]
fn each_change_has_an_event() {
    let told = |sent: Result<Vec<Event>, String>| {
        let mut events = sent.unwrap().into_iter();
        let event = events.find(|it| it.ty.starts_with("wasm-")).unwrap();
        let pairs = event.attributes[1..]
            .iter()
            .map(|it| format!(" {}={}", it.key, it.value));
        event.ty.clone() + &String::from_iter(pairs)
    };
    let (mut suite, payroll) = paying(100);
    check_in(&mut suite, &payroll, 0, &[1]);
    let mut events = vec![told(payroll.recall(&mut suite, 30))];
    suite.go_to(1, 0);
    events.push(told(payroll.check_in(&mut suite, 1)));
    events.push(told(payroll.collect(&mut suite, 1)));
    events.push(told(payroll.fund(&mut suite, &stranger(), 9)));
    events.push(told(payroll.withdraw(&mut suite)));
    let expected = [
        "recalled amount=30 from_height=1010".into(),
        format!("checked_in node={} epoch=1 amount=7", node(1)),
        format!("collected node={} amount=7", node(1)),
        format!("funded funder={} amount=9", stranger()),
        format!("withdrawn recipient={} amount=30", owner()),
    ];
    assert_eq!(
        events,
        expected.map(|it| format!("wasm-lookout_payroll_{it}"))
    );
}
