use lookout_condition::{Comparison, Encoding, Source, Step, Test, Text};

use crate::{ADDRESS, compare, read};

#[test]
fn equal_texts_do_not_look_like_equal_numbers() {
    let [left, right] = ["a", "b"].map(|name| Text::Reading(name.into()));
    assert_eq!(
        Test::SameText { left, right }.to_string(),
        "text(a) == text(b)"
    );
    assert_eq!(
        compare(read("a"), Comparison::Equal, read("b")).to_string(),
        "a == b"
    );
}

#[test]
fn a_key_with_a_dot_does_not_look_like_two_steps() {
    let source = Source::Item {
        contract: ADDRESS.into(),
        item: "i".into(),
        path: vec![
            Step::Key("a".into()),
            Step::Index(0),
            Step::Key("b.c".into()),
        ],
    };
    assert_eq!(
        source.to_string(),
        format!(r#"a[0]."b.c" in item "i" of {ADDRESS}"#)
    );
}

#[test]
fn a_raw_reading_shows_its_encoding() {
    let source = Source::Raw {
        store: "s".into(),
        key: [0x12].into(),
        fields: vec![1, 2],
        encoding: Encoding::Signed,
    };
    assert_eq!(
        source.to_string(),
        r#"field 2 in field 1 in key 12 of store "s", signed"#
    );
}
