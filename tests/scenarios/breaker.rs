//! The circuit breaker as a subscriber of commit-reveal.

use cosmwasm_std::Addr;
use cw_multi_test::{ContractWrapper, Executor};
use lookout_circuit_breaker::contract::{execute, instantiate, query};
use lookout_tests::*;
use serde_json::{Value, json};

fn with_breaker() -> (Suite, Addr) {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let code = ContractWrapper::new(execute, instantiate, query);
    let code = suite.app.store_code(Box::new(code));
    let msg = json!({"protocol": suite.contract});
    let breaker = (suite.app)
        .instantiate_contract(code, owner(), &msg, &[], "breaker", None)
        .unwrap();
    let msg = json!({"add_subscriber": {"address": breaker, "gas_limit": 300_000}});
    suite.send(&owner(), &msg).unwrap();
    (suite, breaker)
}

fn status(suite: &Suite, breaker: &Addr) -> Value {
    let querier = suite.app.wrap();
    (querier.query_wasm_smart(breaker, &json!({"status": {}}))).unwrap()
}

fn raise_fail_safe(suite: &mut Suite, round: u64) {
    suite.commit_all(round, &[(1, NO_ALERT), (2, NO_ALERT)]);
    suite.go_to(round, 9).settle().unwrap();
}

#[test]
fn an_outage_proven_after_a_fail_safe_is_what_the_breaker_shows() {
    let (mut suite, breaker) = with_breaker();
    raise_fail_safe(&mut suite, 0);
    let shown = status(&suite, &breaker);
    assert_eq!(shown["notice"]["cause"], "missing_reveals");

    suite.play(1, &[1, 2]);
    let shown = status(&suite, &breaker);
    assert_eq!(shown["notice"]["cause"], "proven");
    assert_eq!(shown["notice"]["round"], 1);
    assert_eq!(shown["height"], suite.height());

    raise_fail_safe(&mut suite, 2);
    assert_eq!(suite.alerted_rounds(), [2, 1, 0]);
    assert_eq!(status(&suite, &breaker), shown);
}

#[test]
fn a_second_proven_incident_shows_beside_the_first() {
    let (mut suite, breaker) = with_breaker();
    suite.play_out(0, &[1, 2]);
    assert_eq!(status(&suite, &breaker)["later_proven"], Value::Null);
    suite.play_out(1, &[1, 2]);
    let shown = status(&suite, &breaker);
    assert_eq!(shown["notice"]["round"], 0);
    assert_eq!(shown["later_proven"]["round"], 1);
}
