use std::collections::BTreeSet;

use lookout_api::config::{CommitRevealRules, InstantiateMsg, LockstepRules, SequentialRules};
use lookout_api::response::NodeResponse;
use lookout_api::validator::Verdict;
use lookout_api::{ProtocolMsg, QueryMsg};
use lookout_guardian::msg as guardian;
use lookout_payroll::msg as payroll;
use lookout_state_validator::msg as state;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::SCHEMAS;
use crate::page::{PAGE, json_blocks, names, quoted, rows, section};

/// A heading, the contract that it is about, and the type of each example under it.
type Section = (&'static str, &'static str, &'static [fn(&str)]);

const SECTIONS: [Section; 4] = [
    (
        "The protocols",
        "lockstep",
        &[
            message::<InstantiateMsg<LockstepRules>>,
            message::<ProtocolMsg>,
            message::<ProtocolMsg>,
            message::<QueryMsg>,
            reply::<NodeResponse>,
        ],
    ),
    (
        "The guardian",
        "guardian",
        &[
            message::<guardian::InstantiateMsg>,
            message::<guardian::ExecuteMsg>,
            message::<guardian::ExecuteMsg>,
            message::<guardian::ExecuteMsg>,
        ],
    ),
    (
        "The payroll",
        "payroll",
        &[
            message::<payroll::InstantiateMsg>,
            message::<payroll::ExecuteMsg>,
        ],
    ),
    (
        "The state validator",
        "state-validator",
        &[
            message::<state::ExecuteMsg>,
            message::<state::QueryMsg>,
            reply::<Verdict>,
        ],
    ),
];

fn parse<T: DeserializeOwned>(json: &str) -> T {
    cosmwasm_std::from_json(json).unwrap_or_else(|error| panic!("{error} in {json}"))
}

fn message<T: DeserializeOwned>(json: &str) {
    parse::<T>(json);
}

/// A reply's parser ignores unknown fields and fills in missing ones, so it is written back too.
fn reply<T: DeserializeOwned + Serialize>(json: &str) {
    let written = serde_json::to_value(parse::<T>(json)).unwrap();
    assert_eq!(written, parse::<Value>(json));
}

#[test]
fn each_example_parses_as_the_contracts_own_type() {
    let mut checked = 0;
    for (heading, _, checks) in SECTIONS {
        let examples = Vec::from_iter(json_blocks(section(heading)));
        assert_eq!(examples.len(), checks.len(), "under {heading}");
        for (check, example) in checks.iter().zip(examples) {
            check(example);
            checked += 1;
        }
    }
    assert_eq!(checked, json_blocks(PAGE).count());
}

#[test]
fn the_rules_in_the_text_parse_as_the_other_two_protocols() {
    let mut objects = quoted(section("The protocols")).filter(|it| it.starts_with('{'));
    message::<SequentialRules>(objects.next().unwrap());
    message::<CommitRevealRules>(objects.next().unwrap());
}

#[test]
fn the_page_names_a_sender_for_exactly_the_messages_that_exist() {
    for (heading, contract, _) in SECTIONS {
        let listed = rows(section(heading)).flat_map(|row| quoted(row[1]));
        assert_eq!(
            BTreeSet::from_iter(listed),
            names(&SCHEMAS[contract]["execute"])
        );
    }
}

#[test]
fn the_page_lists_exactly_the_queries_that_exist() {
    for (heading, contract, _) in SECTIONS {
        let items = section(heading).lines();
        let terms = items.filter_map(|line| line.strip_prefix("- ")?.split(':').next());
        let listed = BTreeSet::from_iter(terms.flat_map(quoted));
        assert_eq!(listed, names(&SCHEMAS[contract]["query"]));
    }
}
