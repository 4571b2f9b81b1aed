//! What the owner alone may do, and the rehearsal that anyone may.

use cosmwasm_std::coins;
use cw_multi_test::Executor;
use lookout_guardian::response::Rehearsal;
use lookout_tests::*;
use serde_json::{Value, json};

use super::guarded;

fn owners_messages(target: &Target) -> [Value; 4] {
    [
        json!({"dismiss": {"id": "a"}}),
        json!({"set_actions": {"actions": []}}),
        json!({"send": {"msgs": [target.pause()]}}),
        json!({"propose_owner": {"owner": null}}),
    ]
}

#[test]
fn ownership_moves_in_two_steps_and_takes_every_power_with_it() {
    let (mut suite, guardian, target) = guarded(json!({}));
    let (heir, accept) = (stranger(), json!({"accept_owner": {}}));
    (guardian.send(&mut suite, &heir, accept.clone())).refused(&["not been proposed"]);
    let offer = json!({"propose_owner": {"owner": heir}});
    guardian.send(&mut suite, &owner(), offer).unwrap();
    for msg in owners_messages(&target) {
        (guardian.send(&mut suite, &heir, msg)).refused(&["only the owner"]);
    }
    guardian.send(&mut suite, &heir, accept).unwrap();
    for msg in owners_messages(&target) {
        (guardian.send(&mut suite, &owner(), msg.clone())).refused(&["only the owner"]);
        guardian.send(&mut suite, &heir, msg).unwrap();
    }
    assert_eq!(suite.pauses(&target).len(), 1);
}

#[test]
fn only_send_takes_coins_and_it_can_pay_them_out_again() {
    let (mut suite, guardian, _) = guarded(json!({}));
    let (payee, amount) = (account("payee"), coins(7, DENOM));
    let payment = json!({"bank": {"send": {"to_address": payee, "amount": amount}}});
    let mut pay = |msg: Value| {
        let sent = (suite.app).execute_contract(owner(), guardian.0.clone(), &msg, &amount);
        sent.map_err(|error| error.to_string())
    };
    pay(json!({"dismiss": {"id": "a"}})).refused(&["accept funds"]);
    pay(json!({"send": {"msgs": []}})).refused(&["no messages"]);
    pay(json!({"send": {"msgs": [payment]}})).unwrap();
    assert_eq!(suite.balance(&payee), 7);
}

#[test]
fn a_dismissal_needs_an_id_that_could_be_one() {
    let (mut suite, guardian, _) = guarded(json!({}));
    for id in ["", "stale: 5", &"a".repeat(129)] {
        (guardian.dismiss(&mut suite, id)).refused(&["not an incident id"]);
    }
}

#[test]
fn the_status_follows_the_latest_incident() {
    let (mut suite, guardian, _) = guarded(json!({}));
    let latest = |suite: &Suite| guardian.query(suite, json!({"status": {}}))["latest"].clone();
    assert_eq!(latest(&suite), Value::Null);
    for id in ["b", "a"] {
        let evidence = suite.validator.incident(id);
        guardian.report(&mut suite, &evidence).unwrap();
    }
    let run = json!({"height": GENESIS, "onset": {"height": 1}, "source": "report"});
    let standing = json!({"id": "a", "last_run": run, "dismissal": null, "is_dismissed": false});
    assert_eq!(latest(&suite), standing);
    guardian.dismiss(&mut suite, "a").unwrap();
    assert_eq!(latest(&suite)["is_dismissed"], true);
    let earlier = guardian.query(&suite, json!({"incident": {"id": "b"}}));
    assert_eq!(earlier["is_dismissed"], false);
}

#[test]
fn a_rehearsal_tells_what_each_action_did_and_changes_nothing() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let [sound, locked, inner] = [(); 3].map(|()| suite.new_target());
    suite.set_failing(&locked, true);
    let nested = sound.pause_and_send(&inner.0, &json!({"pause": {}}));
    let actions = json!([
        sound.action("first"),
        locked.action("locked"),
        {"name": "nested", "msgs": [nested], "spare_depth": 1},
    ]);
    let guardian = suite.guard(json!({"actions": actions}));
    let mut rehearse = |action: Option<&str>| {
        let msg = json!({"rehearse": {"action": action}});
        guardian.send(&mut suite, &stranger(), msg).unwrap_err()
    };

    let all = Rehearsal::from_error(&rehearse(None)).unwrap().actions;
    let told = (all.iter()).map(|it| {
        (
            &*it.name,
            it.error.is_some(),
            it.calls,
            it.attributes.join(" "),
        )
    });
    let expected = [
        ("first", false, 1, "pauses=1".into()),
        ("locked", true, 0, String::new()),
        ("nested", false, 2, "pauses=2 pauses=1".into()),
    ];
    assert_eq!(Vec::from_iter(told), expected);

    let alone = Rehearsal::from_error(&rehearse(Some("first"))).unwrap();
    assert_eq!(alone.actions, all[..1]);
    assert!(rehearse(Some("locked")).contains("lacks the role"));
    assert!(rehearse(Some("other")).contains("no action"));
    assert!(suite.pauses(&sound).is_empty() && suite.pauses(&inner).is_empty());
}

#[test]
fn a_guardian_without_actions_does_nothing_and_even_its_rehearsal_fails() {
    let (mut suite, guardian, _) = guarded(json!({}));
    let msg = json!({"set_actions": {"actions": []}});
    guardian.send(&mut suite, &owner(), msg).unwrap();
    let evidence = suite.validator.incident("a");
    guardian
        .report(&mut suite, &evidence)
        .refused(&["no action"]);
    (guardian.send(&mut suite, &stranger(), json!({"rehearse": {}}))).refused(&["no actions"]);
    let descend = json!({"descend": {"levels": 0}});
    (guardian.send(&mut suite, &owner(), descend)).refused(&["only the guardian"]);
}
