use std::collections::{BTreeMap, BTreeSet};

use cosmwasm_std::{Addr, Event, HexBinary, Uint128};
use serde_json::Value;

use crate::SCHEMAS;
use crate::page::{quoted, rows, section, variants};

/// Each event's attributes, by its name. One that may be left out ends in `?`.
type Events = BTreeMap<String, BTreeSet<String>>;

fn in_the_schemas() -> Events {
    let all = SCHEMAS.values().flat_map(|it| variants(&it["events"]));
    all.map(|(name, body)| (name.clone(), attributes(body)))
        .collect()
}

fn attributes(event: &Value) -> BTreeSet<String> {
    let required = event["required"].as_array().unwrap();
    let marked = |key: &String| match required.iter().any(|it| it == key) {
        true => key.clone(),
        false => format!("{key}?"),
    };
    event["properties"]
        .as_object()
        .unwrap()
        .keys()
        .map(marked)
        .collect()
}

fn on_the_page() -> Events {
    let event = |row: Vec<&str>| {
        let name = quoted(row[0]).next()?;
        Some((name.into(), quoted(row[1]).map(Into::into).collect()))
    };
    rows(section("Events")).filter_map(event).collect()
}

/// These contracts write their attributes by hand. A protocol's come from its type's own fields.
#[rustfmt::skip]
fn written_by_hand() -> Vec<Event> {
    use lookout_circuit_breaker::Event as Breaker;
    use lookout_guardian::Event as Guardian;
    use lookout_guardian::response::Source;
    use lookout_payroll::Event as Payroll;
    use lookout_state_validator::Event as State;

    let (incident, action, node) = ("stale:1", "pause", &Addr::unchecked("node"));
    let (amount, hash) = (Uint128::one(), &HexBinary::from([1]));
    vec![
        Breaker::Tripped { round: 1 }.into(),
        Breaker::Reset { round: 1 }.into(),
        Guardian::Acted { incident, action, source: Source::Report }.into(),
        Guardian::Failed { incident, action, error: "no".into() }.into(),
        Guardian::Retried { incident, action }.into(),
        Guardian::Ignored { round: 1, reason: "no".into() }.into(),
        Guardian::Dismissed { incident }.into(),
        Guardian::ActionsSet { count: 1 }.into(),
        Guardian::Sent { count: 1 }.into(),
        Payroll::CheckedIn { node, epoch: 1, amount }.into(),
        Payroll::Collected { node, amount }.into(),
        Payroll::Funded { funder: node, amount }.into(),
        Payroll::Recalled { amount, from_height: 1 }.into(),
        Payroll::Withdrawn { recipient: node, amount }.into(),
        State::Anchored { anchor: 1, height: 1, hash }.into(),
        State::Frozen { from_height: 1 }.into(),
    ]
}

#[test]
fn the_page_lists_exactly_the_events_and_attributes_that_exist() {
    assert_eq!(on_the_page(), in_the_schemas());
}

#[test]
fn an_event_that_is_written_by_hand_has_the_name_and_attributes_of_its_schema() {
    let mut expected = in_the_schemas();
    for (name, _) in variants(&SCHEMAS["lockstep"]["events"]) {
        expected.remove(name);
    }
    let keys = |event: &Event| event.attributes.iter().map(|it| it.key.clone()).collect();
    let written = written_by_hand();
    let written = Events::from_iter(written.iter().map(|it| (it.ty.clone(), keys(it))));
    assert_eq!(written, expected);
}
