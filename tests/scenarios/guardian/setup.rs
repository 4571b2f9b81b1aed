//! The terms and actions that a guardian takes, and those that it refuses.

use cosmwasm_std::{Addr, Binary, coin};
use lookout_tests::*;
use serde_json::{Value, json};

use super::{guarded, with};

fn calling(address: &Addr, msg: &[u8]) -> Value {
    let execute = json!({"contract_addr": address, "msg": Binary::from(msg), "funds": []});
    json!({"name": "pause", "msgs": [{"wasm": {"execute": execute}}]})
}

#[test]
fn a_malformed_action_is_refused_with_its_name_and_cause_at_the_start_and_later() {
    let (mut suite, guardian, target) = guarded(json!({}));
    let sound = || target.action("pause");
    let payment = json!({"bank": {"send": {"to_address": "nobody", "amount": []}}});
    let twice = json!({"bank": {"burn": {"amount": [coin(1, DENOM), coin(2, DENOM)]}}});
    let padded = format!("\"{}\"", "a".repeat(30_000));
    let many = (0..17).map(|number| target.action(&number.to_string()));
    for (actions, cause) in [
        (vec![target.action("")], "a name is"),
        (vec![target.action("stop it")], "\"stop it\" is malformed"),
        (vec![sound(), sound()], "same name"),
        (vec![with(sound(), "msgs", json!([]))], "no messages"),
        (vec![with(sound(), "id_prefix", "stale :")], "id_prefix"),
        (vec![with(sound(), "gas_limit", 30)], "gas_limit is 30"),
        (
            vec![with(sound(), "gas_limit", u64::MAX)],
            "at most 3000000",
        ),
        (vec![with(sound(), "spare_depth", 9)], "spare_depth is 9"),
        (vec![with(sound(), "prefix", "a")], "unknown field `prefix`"),
        (
            vec![with(sound(), "msgs", json!([payment]))],
            "\"nobody\" is not a valid address",
        ),
        (
            vec![with(sound(), "msgs", json!([{"custom": {}}]))],
            "custom message",
        ),
        (vec![with(sound(), "msgs", json!([twice]))], "twice"),
        (vec![calling(&target.0, b"pause")], "not JSON"),
        (vec![calling(&target.0, b"{} {}")], "not JSON"),
        (vec![calling(&stranger(), b"{}")], "is not a contract"),
        (vec![calling(&suite.contract, b"{}")], "is the protocol"),
        (
            vec![calling(&target.0, padded.as_bytes())],
            "limit is 32768",
        ),
        (many.collect(), "at most 16 actions"),
    ] {
        let actions = json!({"actions": actions});
        suite.try_guardian(actions.clone()).refused(&[cause]);
        let change = json!({"set_actions": actions});
        guardian
            .send(&mut suite, &owner(), change)
            .refused(&[cause]);
    }
    let change = json!({"set_actions": {"actions": [calling(&guardian.0, b"{}")]}});
    (guardian.send(&mut suite, &owner(), change)).refused(&["the guardian itself"]);
}

#[test]
fn a_bare_json_string_is_a_message() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let action = calling(&suite.new_target().0, b"\"disable_routing\"");
    assert!(suite.try_guardian(json!({"actions": [action]})).is_ok());
}

#[test]
fn wrong_terms_are_refused_with_their_key() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let target = suite.new_target();
    for (key, value, cause) in [
        ("protocol", json!("inj1..."), "not a valid address"),
        ("protocol", json!(stranger()), "not a contract"),
        ("protocol", json!(target.0), "not a Lookout protocol"),
        ("owner", json!("me"), "not a valid address"),
        ("actions", json!([]), "no actions"),
        ("cooldown_blocks", json!(0), "above 0"),
        ("retry_blocks", json!(0), "above 0"),
        ("cooldown", json!(5), "unknown field"),
    ] {
        let terms = with(json!({"actions": [target.action("pause")]}), key, value);
        suite.try_guardian(terms).refused(&[key, cause]);
    }
}

#[test]
fn any_number_of_actions_without_limits_fits_in_a_notice() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let target = suite.new_target();
    for count in 1..=16 {
        let actions = Vec::from_iter((0..count).map(|number| target.action(&number.to_string())));
        let guardian = suite.try_guardian(json!({"actions": actions})).unwrap();
        let config = guardian.query(&suite, json!({"config": {}}));
        let limits = config["actions"].as_array().unwrap().iter();
        let limits = Vec::from_iter(limits.map(|it| it["gas_limit"].as_u64().unwrap()));
        let total = config["gas_limit"].as_u64().unwrap();
        assert!(limits.iter().sum::<u64>() < total && total <= 3_000_000);
        // A call of another contract takes about 65,000.
        let least = if count <= 8 { 300_000 } else { 130_000 };
        assert!(limits.iter().all(|limit| *limit >= least), "{limits:?}");
    }
}
