use lookout_condition::Truth::{False, True, Unknown};
use lookout_condition::{Assessment, Comparison, Flaw, Test, Text};
use proptest::prelude::*;
use proptest::sample::select;

use crate::{above, compare, over_items, read, state};

const NAMES: [&str; 3] = ["a", "b", "c"];

fn assess(test: Test, items: &[(&str, Option<&str>)]) -> Assessment {
    over_items(test, &NAMES).assess(&state(items), None)
}

fn flaws(assessment: Assessment) -> Vec<Flaw> {
    assessment.problems.into_iter().map(|it| it.flaw).collect()
}

#[test]
fn the_tables_are_kleenes() {
    // Of `a`, `b` and `c`, the tests are true, false and unknown.
    let truth = |test| assess(test, &[("a", Some("1")), ("b", Some("0"))]).truth;
    for (x, y, or, and) in [
        ("a", "a", True, True),
        ("a", "b", True, False),
        ("a", "c", True, Unknown),
        ("b", "b", False, False),
        ("b", "c", Unknown, False),
        ("c", "c", Unknown, Unknown),
    ] {
        for pair in [[x, y], [y, x]] {
            let tests = Vec::from(pair.map(|name| above(name, 0)));
            assert_eq!(truth(Test::Any(tests.clone())), or);
            assert_eq!(truth(Test::All(tests)), and);
        }
    }
    let negated = NAMES.map(|name| truth(Test::Not(above(name, 0).into())));
    assert_eq!(negated, [False, True, Unknown]);
}

#[test]
fn missing_needs_a_proof() {
    let truth =
        |name: &str| assess(Test::Missing(name.into()), &[("a", None), ("b", Some("0"))]).truth;
    assert_eq!(NAMES.map(truth), [True, False, Unknown]);
}

#[test]
fn a_flaw_is_named_once_even_if_the_test_is_decided() {
    let test = Test::Any(vec![above("a", 0), above("b", 0), above("b", 1)]);
    let assessment = assess(test, &[("a", Some("1")), ("b", Some("true"))]);
    assert_eq!(assessment.truth, True);
    assert_eq!(flaws(assessment), [Flaw::NotANumber("true".into())]);
}

#[test]
fn a_missing_value_is_no_problem_only_if_the_test_allows_for_it() {
    let missing = || Test::Missing("a".into());
    let flaws = |tests| flaws(assess(Test::All(tests), &[("a", None)]));
    assert_eq!(flaws(vec![Test::Not(missing().into()), above("a", 0)]), []);
    assert_eq!(flaws(vec![missing(), above("a", 0)]), [Flaw::Missing]);
}

fn test() -> impl Strategy<Value = Test> {
    let (name, text) = (|| select(&NAMES), |name: &str| Text::Reading(name.into()));
    let leaf = prop_oneof![
        name().prop_map(|name| Test::Missing(name.into())),
        (name(), name()).prop_map(|(x, y)| compare(read(x), Comparison::Less, read(y))),
        (name(), name()).prop_map(move |(x, y)| Test::SameText {
            left: text(x),
            right: text(y)
        }),
    ];
    leaf.prop_recursive(4, 12, 3, |inner| {
        let several = || prop::collection::vec(inner.clone(), 1..4);
        prop_oneof![
            several().prop_map(Test::Any),
            several().prop_map(Test::All),
            inner.clone().prop_map(|test| Test::Not(test.into())),
        ]
    })
}

/// Each item, in any order.
fn items() -> impl Strategy<Value = Vec<(&'static str, Option<&'static str>)>> {
    let stored = || {
        select(&[
            None,
            Some("1"),
            Some("2"),
            Some("null"),
            Some("\"x\""),
            Some("{"),
        ])
    };
    Vec::from(NAMES.map(|name| (Just(name), stored()))).prop_shuffle()
}

proptest! {
    #[test]
    fn one_more_proof_never_changes_a_true_or_a_false(test in test(), items in items()) {
        let truths = [0, 1, 2, 3].map(|shown| assess(test.clone(), &items[..shown]).truth);
        prop_assert!(truths.is_sorted_by(|fewer, more| *fewer == Unknown || fewer == more));
    }

    #[test]
    fn an_unknown_always_names_a_reading(test in test(), items in items(), shown in 0..=3_usize) {
        let assessment = assess(test, &items[..shown]);
        prop_assert!(assessment.truth != Unknown || !assessment.problems.is_empty());
    }
}
