use lookout_condition::{Reading, Source};
use lookout_language::compile_test;
use serde_json::{Value, json};

use crate::{condition, file, test};

fn tree(alert_if: &str) -> Value {
    serde_json::to_value(test(alert_if)).unwrap()
}

fn compare(left: Value, is: &str, right: Value) -> Value {
    json!({"compare": {"left": left, "is": is, "right": right}})
}

fn read(name: &str) -> Value {
    json!({ "reading": name })
}

fn constant(text: &str) -> Value {
    json!({ "constant": text })
}

#[test]
fn products_bind_tighter_than_sums_and_both_lean_left() {
    let product = json!({"multiply": {"left": read("b"), "right": {"negate": read("c")}}});
    let quotient = json!({"divide": {"left": product, "by": "-2"}});
    let difference = json!({"subtract": {"left": read("a"), "right": quotient}});
    let sum = json!({"add": {"left": difference, "right": {"abs": {"time": {}}}}});
    assert_eq!(
        tree("a - b * -c / -2 + abs(time) >= 1.01"),
        compare(sum, "at_least", constant("1.01"))
    );
}

#[test]
fn not_binds_tighter_than_and_which_binds_tighter_than_or() {
    let less = compare(read("b"), "less", read("c"));
    assert_eq!(
        tree("missing(a) or not b < c and missing(b) or missing(c)"),
        json!({"any": [
            {"missing": "a"},
            {"all": [{"not": less}, {"missing": "b"}]},
            {"missing": "c"},
        ]})
    );
}

#[test]
fn each_comparison_has_its_mark() {
    let marks = ["<", "<=", "==", "!=", ">=", ">"];
    let names = ["less", "at_most", "equal", "unequal", "at_least", "greater"];
    for (mark, name) in marks.into_iter().zip(names) {
        let expected = compare(read("a"), name, read("b"));
        assert_eq!(tree(&format!("a{mark}b")), expected);
    }
}

#[test]
fn a_number_loses_its_separators_and_keeps_its_exponent() {
    assert_eq!(
        tree("a * 1_000.000_1 >\u{a0}2.5E-6"),
        compare(
            json!({"multiply": {"left": read("a"), "right": constant("1000.0001")}}),
            "greater",
            constant("2.5E-6")
        )
    );
}

#[test]
fn equality_is_of_texts_if_a_side_is_one() {
    let same = |left, right| json!({"same_text": {"left": left, "right": right}});
    assert_eq!(tree("a == 'x'"), same(read("a"), constant("x")));
    assert_eq!(tree("a == owner"), same(read("a"), read("owner")));
    assert_eq!(tree("label == a"), same(read("label"), read("a")));
    assert_eq!(tree("text(a) == b"), same(read("a"), read("b")));
    assert_eq!(
        tree(r#""it's \"\u{e9}\"\n" != a"#),
        json!({"not": same(constant("it's \"é\"\n"), read("a"))})
    );
}

#[test]
fn a_reading_may_be_named_like_a_function_or_a_keyword_in_capitals() {
    let readings = "read.text = { supply = 'a' }\nread.OR = { supply = 'b' }";
    let alert_if = condition(&file("text > OR", readings)).alert_if;
    assert_eq!(alert_if.to_string(), "text > OR");
}

#[test]
fn a_flat_sum_takes_15_terms_and_one_in_brackets_more() {
    let sum = ["a"; 15].join(" + ");
    test(&format!("{sum} > 0"));
    let sum = ["a"; 14].join(" + ");
    test(&format!("({sum}) + ({sum}) > 0"));
}

#[test]
fn an_expression_compiles_alone() {
    let readings = [Reading::new("a", Source::Supply { denom: "a".into() })];
    assert_eq!(compile_test("a > 1", &readings), Ok(test("a > 1")));
    assert_eq!(
        compile_test("a = 1", &readings).unwrap_err().to_string(),
        "line 1, column 3: write `==` in place of `=`\n  a = 1\n    ^"
    );
}
