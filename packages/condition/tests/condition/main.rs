#![allow(
    clippy::arithmetic_side_effects,
    clippy::indexing_slicing,
    clippy::unwrap_used,
    reason = "a panic in a helper is a failed test"
)]

mod arithmetic;
mod invalid;
mod keys;
mod logic;
mod prices;
mod values;
mod words;

use cosmwasm_std::Timestamp;
use lookout_condition::{Comparison, Condition, Reading, Source, State, Term, Test};

const ADDRESS: &str = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz";
const RAW_ADDRESS: &str = "ade4a5f5803a439835c636395a8d648dee57b2fc";
const TIME: Timestamp = Timestamp::from_nanos(1_234_500_000_000);

/// Reads the whole of the item of that name.
fn item(name: &str) -> Reading {
    let source = Source::Item {
        contract: ADDRESS.into(),
        item: name.into(),
        path: Vec::new(),
    };
    Reading::new(name, source)
}

fn price(name: &str) -> Reading {
    Reading::new(name, Source::Redstone { feed: name.into() })
}

fn over_items(test: Test, names: &[&str]) -> Condition {
    Condition::new("c", test, names.iter().map(|name| item(name)).collect())
}

/// `None` is an item that is proven absent.
fn state(items: &[(&str, Option<&str>)]) -> State {
    let mut state = State::at(TIME);
    for (name, json) in items {
        let place = item(name).source.place().unwrap().unwrap();
        state.entries.insert(place, json.map(Vec::from));
    }
    state
}

fn read(name: &str) -> Term {
    Term::Reading(name.into())
}

fn constant(text: impl ToString) -> Term {
    Term::Constant(text.to_string())
}

fn compare(left: Term, is: Comparison, right: Term) -> Test {
    Test::Compare { left, is, right }
}

fn above(name: &str, limit: impl ToString) -> Test {
    compare(read(name), Comparison::Greater, constant(limit))
}
