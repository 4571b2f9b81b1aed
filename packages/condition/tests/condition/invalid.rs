use lookout_condition::{
    Comparison, Condition, Encoding, KeyPart, Reading, Redstone, Source, Step, Term, Test, Text,
    check_all,
};

use crate::{ADDRESS, above, compare, item, over_items, price, read};

#[track_caller]
fn refuses(checked: Result<impl Sized, lookout_condition::Invalid>, reason: &str) {
    let message = checked.err().unwrap().to_string();
    assert!(message.contains(reason), "{message}");
}

fn named(name: &str) -> Condition {
    Condition::new(name, above("a", 0), vec![item("a")])
}

fn check(test: Test) -> Result<(), lookout_condition::Invalid> {
    over_items(test, &["a"]).check()
}

#[test]
fn a_validator_has_1_to_16_conditions_of_distinct_names() {
    let many = Vec::from_iter((0..17).map(|n| named(&format!("c-{n}"))));
    check_all(&many[..16], None).unwrap();
    refuses(check_all(&many, None), "conditions is 17");
    refuses(check_all(&[], None), "conditions is 0");
    refuses(
        check_all(&[named("c"), named("c")], None),
        "`c` is given twice",
    );
}

#[test]
fn names_are_plain() {
    named(&"x".repeat(32)).check().unwrap();
    for name in ["", "a/b", "é", &"x".repeat(33)] {
        refuses(named(name).check(), "cannot name a condition");
    }
    refuses(named("frozen").check(), "kept for a frozen light client");
    for name in ["", "1a", "a-b", "time", &"x".repeat(33)] {
        refuses(item(name).check(), "cannot name a reading");
    }
}

#[test]
fn readings_are_few_distinct_declared_and_used() {
    let over = |names| over_items(above("a", 0), names).check();
    refuses(over(&[]), "readings is 0");
    refuses(over(&["a"; 9]), "readings is 9");
    refuses(over(&["a", "a"]), "`a` is given twice");
    refuses(over(&["b"]), "no reading `a`");
    refuses(over(&["a", "b"]), "does not use the reading `b`");
}

#[test]
fn a_tree_is_at_most_16_deep_and_has_at_most_64_nodes() {
    let missing = || Test::Missing("a".into());
    let deep = |depth| (1..depth).fold(missing(), |test, _| Test::Not(test.into()));
    check(deep(16)).unwrap();
    refuses(check(deep(17)), "more than 16 deep");
    check(Test::Any(vec![missing(); 63])).unwrap();
    refuses(check(Test::Any(vec![missing(); 64])), "more than 64");
    refuses(check(Test::All(Vec::new())), "a list of tests is empty");
}

#[test]
fn constants_are_checked() {
    refuses(check(above("a", "1,5")), "not a decimal number");
    let (left, by) = (read("a").into(), "-0.0".into());
    let quotient = Term::Divide { left, by };
    refuses(
        check(compare(quotient, Comparison::Less, read("a"))),
        "divides by zero",
    );
    let (left, right) = (Text::Reading("a".into()), Text::Constant("x".repeat(257)));
    refuses(check(Test::SameText { left, right }), "length is 257");
}

#[test]
fn decimals_and_defaults_are_checked() {
    let mut condition = named("c");
    condition.readings[0].default = Some("none".into());
    refuses(condition.check(), "the default of `a`");
    condition.readings[0].decimals = 37;
    refuses(
        check_all(&[condition], None),
        "condition `c`: reading `a`: decimals is 37",
    );
}

#[test]
fn a_source_must_lead_somewhere() {
    let entry = |key, path| Source::Entry {
        contract: ADDRESS.into(),
        map: "m".into(),
        key,
        path,
    };
    let raw = |key: &[u8], fields: &[u32]| Source::Raw {
        store: "s".into(),
        key: key.into(),
        fields: fields.into(),
        encoding: Encoding::Plain,
    };
    let (byte, huge) = (KeyPart::U8(0), KeyPart::Text("x".repeat(70_000)));
    for (source, reason) in [
        (
            Source::Admin {
                contract: ADDRESS.replace('z', "q"),
            },
            "not a bech32 address",
        ),
        (
            Source::Supply {
                denom: String::new(),
            },
            "denom is empty",
        ),
        (entry(vec![], vec![]), "needs a key"),
        (entry(vec![huge, byte.clone()], vec![]), "70000 bytes"),
        (entry(vec![byte], vec![Step::Index(0); 9]), "steps is 9"),
        (raw(&[], &[]), "has 0 bytes"),
        (raw(&[0; 513], &[]), "513 bytes"),
        (raw(&[0], &[1; 9]), "fields is 9"),
        (raw(&[0], &[0]), "a field is 0"),
        (raw(&[0], &[1 << 29]), "a field is 536870912"),
        (
            Source::Redstone {
                feed: "E TH".into(),
            },
            "a feed id",
        ),
    ] {
        refuses(Reading::new("a", source).check(), reason);
    }
}

#[test]
fn a_price_needs_signers_and_is_never_missing() {
    let priced = |test| Condition::new("c", test, vec![price("ETH")]);
    refuses(check_all(&[priced(above("ETH", 0))], None), "no signers");
    refuses(priced(Test::Missing("ETH".into())).check(), "never missing");
    let mut reading = price("ETH");
    reading.default = Some("1".into());
    refuses(reading.check(), "never missing");
}

#[test]
fn redstones_terms_are_checked() {
    let of = |count, threshold| {
        Redstone::new((0..count).map(|n| format!("{n:040}")).collect(), threshold)
    };
    of(32, 32).check().unwrap();
    refuses(of(33, 1).check(), "signers is 33");
    refuses(of(2, 0).check(), "threshold is 0");
    refuses(of(2, 3).check(), "threshold is 3");
    let twice = vec!["ab".repeat(20), format!("0x{}", "AB".repeat(20))];
    refuses(Redstone::new(twice, 2).check(), "given twice");
    refuses(Redstone::new(vec!["ab".into()], 1).check(), "40 hex digits");
    let mut terms = of(1, 1);
    terms.delay_seconds = 3_601;
    refuses(terms.check(), "delay_seconds is 3601");
    terms.interval_seconds = 0;
    refuses(terms.check(), "interval_seconds is 0");
}
