use cosmwasm_std::Uint256;
use lookout_condition::Comparison::{self, AtLeast, AtMost, Equal, Greater, Less, Unequal};
use lookout_condition::{Number, Term, Truth};
use proptest::prelude::*;

use crate::{compare, constant, over_items, read, state};

/// A fraction in machine integers. Its denominator is positive.
type Model = (i128, i128);

fn holds(left: Term, is: Comparison, right: Term, a: &str) -> bool {
    let condition = over_items(compare(left, is, right), &["a"]);
    let truth = condition.assess(&state(&[("a", Some(a))]), None).truth;
    assert_ne!(truth, Truth::Unknown);
    truth == Truth::True
}

fn times(left: Term, right: Term) -> Term {
    let (left, right) = (left.into(), right.into());
    Term::Multiply { left, right }
}

/// At most 8 leaves below 1,000, which no `i128` overflows on.
fn modelled() -> impl Strategy<Value = (Term, Model)> {
    let leaf = (-999..1000_i128, 0..3_u32)
        .prop_map(|(n, places)| (constant(format!("{n}e-{places}")), (n, 10_i128.pow(places))));
    leaf.prop_recursive(3, 8, 2, |inner| {
        (inner.clone(), inner, 0..6, 1..99_i128).prop_map(|((x, (a, b)), (y, (c, d)), pick, by)| {
            let (left, right) = (Box::new(x), Box::new(y));
            match pick {
                0 => (Term::Add { left, right }, (a * d + c * b, b * d)),
                1 => (Term::Subtract { left, right }, (a * d - c * b, b * d)),
                2 => (Term::Multiply { left, right }, (a * c, b * d)),
                3 => (
                    Term::Divide {
                        left,
                        by: format!("-{by}"),
                    },
                    (-a, b * by),
                ),
                4 => (Term::Abs(left), (a.abs(), b)),
                _ => (Term::Negate(left), (-a, b)),
            }
        })
    })
}

proptest! {
    #[test]
    fn arithmetic_agrees_with_fractions((term, (top, bottom)) in modelled(), off in -1..=1_i128) {
        let other = top + off;
        for (is, expected) in [
            (Less, top < other),
            (AtMost, top <= other),
            (Equal, top == other),
            (Unequal, top != other),
            (AtLeast, top >= other),
            (Greater, top > other),
        ] {
            let scaled = times(term.clone(), constant(bottom));
            prop_assert_eq!(holds(scaled, is, read("a"), &other.to_string()), expected);
        }
    }
}

#[test]
fn amounts_of_256_bits_neither_overflow_nor_lose_their_last_unit() {
    let (most, stored) = (Uint256::MAX, format!("\"{}\"", Uint256::MAX));
    assert!(holds(
        read("a"),
        Greater,
        constant(most - Uint256::one()),
        &stored
    ));
    let square = || times(read("a"), read("a"));
    assert!(holds(
        square(),
        Equal,
        constant(most.full_mul(most)),
        &stored
    ));
    assert!(holds(times(square(), square()), Greater, square(), &stored));
}

#[test]
fn time_is_in_whole_seconds() {
    assert!(holds(Term::Time {}, Equal, read("a"), "1234"));
}

#[test]
fn numbers_are_read_and_shown_in_decimal() {
    for (text, shown) in [
        ("007.50", "7.5"),
        ("-1.5E+3", "-1500"),
        ("-25e-3", "-0.025"),
        ("-0", "0"),
    ] {
        assert_eq!(Number::parse(text).unwrap().to_string(), shown);
    }
    let cut = format!("0.{}…", "0".repeat(54));
    assert_eq!(Number::parse("1e-55").unwrap().to_string(), cut);
}

#[test]
fn nothing_else_is_a_number() {
    let long = "1".repeat(161);
    let texts = [
        "", "-", "+1", "--1", ".5", "5.", "1.2.3", "1_0", " 1", "1e", "1e161", "0x1", "٣",
    ];
    for text in texts.into_iter().chain([&*long, "1e-2147483648"]) {
        assert_eq!(Number::parse(text), None, "{text}");
    }
}
