use lookout_condition::{Comparison, Condition, Invalid, Reading, Source, Term, Test, Text};
use lookout_language::compile_test;
use proptest::prelude::*;
use proptest::sample::select;

fn readings() -> Vec<Reading> {
    let supply = |name: &str| Reading::new(name, Source::Supply { denom: name.into() });
    vec![supply("a"), supply("text")]
}

fn name() -> impl Strategy<Value = String> {
    select(&["a", "text"]).prop_map(String::from)
}

fn term() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        "[0-9]{1,3}(\\.[0-9]{1,3})?([eE][+-]?[0-9])?".prop_map(Term::Constant),
        name().prop_map(Term::Reading),
        Just(Term::Time {}),
    ];
    leaf.prop_recursive(5, 10, 2, |inner| {
        let one = || inner.clone().prop_map(Box::new);
        prop_oneof![
            one().prop_map(Term::Abs),
            one().prop_map(Term::Negate),
            (one(), one()).prop_map(|(left, right)| Term::Add { left, right }),
            (one(), one()).prop_map(|(left, right)| Term::Subtract { left, right }),
            (one(), one()).prop_map(|(left, right)| Term::Multiply { left, right }),
            (one(), "-?[1-9]").prop_map(|(left, by)| Term::Divide { left, by }),
        ]
    })
}

fn text() -> impl Strategy<Value = Text> {
    let constant = prop::collection::vec(any::<char>(), 0..6).prop_map(String::from_iter);
    prop_oneof![
        constant.prop_map(Text::Constant),
        name().prop_map(Text::Reading)
    ]
}

/// Any tree that the compiler can make.
fn test() -> impl Strategy<Value = Test> {
    use Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
    let is = select(&[Less, AtMost, Equal, Unequal, AtLeast, Greater]);
    let leaf = prop_oneof![
        name().prop_map(Test::Missing),
        (term(), is, term()).prop_map(|(left, is, right)| Test::Compare { left, is, right }),
        (text(), text()).prop_map(|(left, right)| Test::SameText { left, right }),
    ];
    leaf.prop_recursive(4, 8, 3, |inner| {
        let several = || prop::collection::vec(inner.clone(), 2..4);
        prop_oneof![
            several().prop_map(Test::Any),
            several().prop_map(Test::All),
            inner.clone().prop_map(|test| Test::Not(test.into())),
        ]
    })
}

fn is_within_limits(test: &Test) -> bool {
    let checked = Condition::new("c", test.clone(), readings()).check();
    matches!(checked, Ok(()) | Err(Invalid::Unused(_)))
}

proptest! {
    #[test]
    fn a_shown_test_compiles_to_itself_just_if_the_contract_would_take_it(test in test()) {
        let compiled = compile_test(&test.to_string(), &readings());
        prop_assert_eq!(compiled.ok(), is_within_limits(&test).then_some(test));
    }
}

#[test]
fn the_deepest_tree_compiles_from_how_it_is_shown() {
    let wrap = |test: Test, _| Test::Not(test.into());
    let deepest = (1..16).fold(Test::Missing("a".into()), wrap);
    assert_eq!(compile_test(&deepest.to_string(), &readings()), Ok(deepest));
}
