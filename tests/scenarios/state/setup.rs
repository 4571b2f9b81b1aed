//! Instantiating the state validator.

use cosmwasm_std::testing::{message_info, mock_dependencies, mock_env};
use cosmwasm_std::{Binary, coins};
use cw_multi_test::Executor;
use lookout_api::validator::Nature;
use lookout_state_validator::contract;
use lookout_state_validator::msg::{ExecuteMsg, QueryMsg};
use lookout_state_validator::response::ConfigResponse;
use lookout_tests::{DENOM, Outcome, Watched, owner};
use serde_json::{Value, json};

use super::scene::{OTHER, OWN, Scene, app_at, watch, watched};

fn usual() -> Value {
    json!(watched(OTHER, watch()).instantiate_msg())
}

/// At this height, with one part of the usual message replaced.
fn instantiate(height: u64, part: &str, value: Value) -> Result<(), String> {
    let (mut app, mut msg) = (app_at(height), usual());
    *msg.pointer_mut(part).unwrap() = value;
    let code = app.store_code(Watched::code());
    let made = app.instantiate_contract(code, owner(), &msg, &[], "validator", None);
    made.map(drop).map_err(|error| error.to_string())
}

#[test]
fn it_keeps_its_terms_and_knows_whether_it_watches_its_own_chain() {
    for (id, is_own_chain) in [(OWN, true), (OTHER, false)] {
        let scene = Scene::of(id);
        let ConfigResponse {
            terms, conditions, ..
        } = scene.query(QueryMsg::Config {});
        assert_eq!((&*terms.chain_id, terms.is_own_chain), (id, is_own_chain));
        assert_eq!(
            (terms.timing, conditions),
            (watch().timing, watch().conditions)
        );
        assert!(scene.query::<Nature>(QueryMsg::Nature {}).proves_past);
    }
}

#[test]
fn each_time_has_its_range() {
    for (name, good, bad, range) in [
        ("period_seconds", 5, 4, "from 5 to"),
        ("max_age_seconds", 1, 0, "from 1 to 1000"),
        ("max_age_seconds", 1000, 1001, "from 1 to 1000"),
        (
            "trusting_period_seconds",
            31_536_000,
            31_536_001,
            "to 31536000",
        ),
        ("onset_step_seconds", 1, 0, "from 1 to 600"),
        ("onset_step_seconds", 600, 601, "from 1 to 600"),
    ] {
        let with = |seconds| instantiate(1100, &format!("/timing/{name}"), json!(seconds));
        with(good).unwrap();
        with(bad).refused(&[&format!("{name} is {bad}"), range]);
    }
}

#[test]
fn bad_conditions_are_refused() {
    let condition = &usual()["conditions"][0];
    let price = json!({"redstone": {"feed": "ETH"}});
    for (part, value, reason) in [
        ("", json!([]), "the number of conditions is 0"),
        (
            "",
            json!(vec![condition; 17]),
            "the number of conditions is 17",
        ),
        (
            "",
            json!([condition, condition]),
            "`drained` is given twice",
        ),
        ("/0/name", json!("frozen"), "kept for a frozen light client"),
        ("/0/name", json!("a:1"), "cannot name a condition"),
        ("/0/readings/0/source", price, "no signers are given"),
    ] {
        instantiate(1100, &format!("/conditions{part}"), value).refused(&[reason]);
    }
    let signers = json!({"signers": ["11".repeat(20)], "threshold": 2});
    instantiate(1100, "/redstone", signers).refused(&["threshold is 2"]);
}

#[test]
fn a_bad_checkpoint_is_refused() {
    let first = &usual()["checkpoint"]["next_validators"][0];
    for (part, value, reason) in [
        (
            "header",
            json!(Binary::from(b"noise")),
            "not a header in protobuf",
        ),
        ("next_validators", json!([]), "voting power is out of range"),
        ("next_validators", json!([first]), "not those that it names"),
        ("next_validators", json!([first, first]), "appears twice"),
        (
            "next_validators",
            json!(vec![first; 513]),
            "too many validators",
        ),
        (
            "next_validators/0/key",
            json!("AAAA"),
            "a key is not Ed25519",
        ),
        (
            "next_validators/0/power",
            json!(u64::MAX.to_string()),
            "voting power is out of range",
        ),
    ] {
        let made = instantiate(1100, &format!("/checkpoint/{part}"), value);
        made.refused(&["the checkpoint is not usable", reason]);
    }
}

#[test]
fn a_checkpoint_is_neither_expired_nor_over_ten_minutes_ahead() {
    let at = |height| instantiate(height, "", usual());
    at(399).refused(&["over ten minutes ahead"]);
    at(400).unwrap();
    at(3999).unwrap();
    at(4000).refused(&["the trusting period of block 1000 ended at 4000"]);
}

#[test]
fn it_announces_its_checkpoint_and_no_message_takes_coins() {
    let (watched, mut deps, mut env) = (watched(OTHER, watch()), mock_dependencies(), mock_env());
    env.block = app_at(1100).block_info();
    let [free, paid] = [vec![], coins(1, DENOM)].map(|funds| message_info(&owner(), &funds));
    let mut make =
        |info| contract::instantiate(deps.as_mut(), env.clone(), info, watched.instantiate_msg());
    let mut errors = vec![make(paid.clone()).unwrap_err()];
    let event = make(free).unwrap().events.remove(0);
    let values = [0, 1].map(|place| event.attributes[place].value.as_str());
    assert_eq!(
        (&*event.ty, values),
        ("lookout_state_anchored", ["0", "1000"])
    );

    let route = watched.route(0, &[1000, 1010]).encode();
    let (first, second) = (route.clone(), route.clone());
    for msg in [
        ExecuteMsg::Advance { route },
        ExecuteMsg::Freeze { first, second },
    ] {
        errors.push(contract::execute(deps.as_mut(), env.clone(), paid.clone(), msg).unwrap_err());
    }
    for error in errors {
        assert!(error.to_string().contains("accept funds"), "{error}");
    }
}
