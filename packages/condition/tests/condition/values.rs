use cosmwasm_std::from_hex;
use lookout_condition::{Encoding, Flaw, Reading, Source, State, Step, Value};

use crate::{ADDRESS, TIME, item};

fn value(source: Source, stored: &[u8]) -> Value {
    let mut state = State::at(TIME);
    let place = source.place().unwrap().unwrap();
    state.entries.insert(place, Some(stored.into()));
    state.value(&Reading::new("x", source))
}

fn present(text: &str) -> Value {
    Value::Present(text.into())
}

fn json(stored: &str, path: &[&str]) -> Value {
    let step = |step: &&str| step.parse().map_or(Step::Key((*step).into()), Step::Index);
    let source = Source::Item {
        contract: ADDRESS.into(),
        item: "i".into(),
        path: path.iter().map(step).collect(),
    };
    value(source, stored.as_bytes())
}

fn protobuf(hex: &str, fields: &[u32], encoding: Encoding) -> Value {
    let source = Source::Raw {
        store: "s".into(),
        key: [1].into(),
        fields: fields.into(),
        encoding,
    };
    value(source, &from_hex(hex.replace(' ', "")).unwrap())
}

#[test]
fn a_path_into_json_keeps_every_digit() {
    let stored = r#" {"a": [true, {"b": 123456789012345678901234567890.10}], "\u0063": "x\n"} "#;
    let digits = present("123456789012345678901234567890.10");
    assert_eq!(json(stored, &["a", "1", "b"]), digits);
    assert_eq!(json(stored, &["a", "0"]), present("true"));
    assert_eq!(json(stored, &["c"]), present("x\n"));
    assert_eq!(json(r#"{"a":{"b":[]}}"#, &["a"]), present(r#"{"b":[]}"#));
}

#[test]
fn null_and_a_path_to_nowhere_are_missing() {
    let stored = r#"{"a":null,"b":[1],"c":"variant"}"#;
    for path in [
        &["a"][..],
        &["a", "x"],
        &["b", "1"],
        &["b", "x"],
        &["c", "x"],
        &["d"],
        &["0"],
    ] {
        assert_eq!(json(stored, path), Value::Missing, "{path:?}");
    }
}

#[test]
fn json_that_cannot_be_read_is_never_taken_for_a_missing_value() {
    for stored in [
        "",
        "{",
        r#"{"a":1} x"#,
        r#"{"a":"\ud800"}"#,
        r#"{"a":1,"\ud800":2}"#,
    ] {
        assert_eq!(
            json(stored, &["a"]),
            Value::Unknown(Flaw::NotJson),
            "{stored}"
        );
    }
}

#[test]
fn a_deep_or_huge_neighbour_hides_nothing() {
    let deep = "[".repeat(10_000) + &"]".repeat(10_000);
    let stored = format!(r#"{{"deep":{deep},"huge":1e999999,"a":"7"}}"#);
    assert_eq!(json(&stored, &["a"]), present("7"));
}

#[test]
fn field_numbers_lead_into_protobuf() {
    let plain = |hex, fields| protobuf(hex, fields, Encoding::Plain);
    assert_eq!(plain("08 9601", &[1]), present("150"));
    assert_eq!(plain("08 01 1a03 089601", &[3, 1]), present("150"));
    assert_eq!(plain("1202 3432", &[2]), present("42"));
    assert_eq!(plain("0d 01010000", &[1]), present("257"));
    assert_eq!(plain("09 0000000001000000", &[1]), present("4294967296"));
    assert_eq!(plain("08 01 08 02", &[1]), present("2"));
    assert_eq!(plain("08 01", &[2]), Value::Missing);
}

#[test]
fn an_encoding_says_how_a_field_is_read() {
    let minus_two = "08 feffffffffffffffff01";
    assert_eq!(protobuf(minus_two, &[1], Encoding::Signed), present("-2"));
    assert_eq!(
        protobuf("0d feffffff", &[1], Encoding::Signed),
        present("-2")
    );
    assert_eq!(protobuf("0102", &[], Encoding::BigEndian), present("258"));
    assert_eq!(protobuf("01AB", &[], Encoding::Hex), present("01ab"));
}

#[test]
fn bytes_that_do_not_fit_are_a_flaw() {
    let too_wide = "01".repeat(65);
    for (hex, fields, encoding, flaw) in [
        ("08", &[1][..], Encoding::Plain, Flaw::NotProtobuf),
        ("0a05 00", &[1], Encoding::Plain, Flaw::NotProtobuf),
        ("0b0c", &[1], Encoding::Plain, Flaw::NotProtobuf),
        ("08 01", &[1, 1], Encoding::Plain, Flaw::NotProtobuf),
        ("ff", &[], Encoding::Plain, Flaw::NotText),
        ("08 01", &[1], Encoding::Hex, Flaw::OtherEncoding),
        (&too_wide, &[], Encoding::BigEndian, Flaw::OtherEncoding),
    ] {
        assert_eq!(
            protobuf(hex, fields, encoding),
            Value::Unknown(flaw),
            "{hex}"
        );
    }
}

#[test]
fn contract_info_gives_a_code_id_and_an_admin_that_may_be_empty() {
    let contract = || ADDRESS.into();
    let info = b"\x08\x07\x12\x07creator\x1a\x05admin\x22\x05label";
    assert_eq!(
        value(
            Source::CodeId {
                contract: contract()
            },
            info
        ),
        present("7")
    );
    let admin = |info| {
        value(
            Source::Admin {
                contract: contract(),
            },
            info,
        )
    };
    assert_eq!(admin(info), present("admin"));
    assert_eq!(admin(b"\x08\x07\x12\x07creator\x22\x05label"), present(""));
}

#[test]
fn a_balance_is_digits_or_a_coin_and_an_absent_one_is_zero() {
    let source = Source::Balance {
        address: ADDRESS.into(),
        denom: "inj".into(),
    };
    assert_eq!(value(source.clone(), b"250"), present("250"));
    assert_eq!(
        value(source.clone(), b"\x0a\x03inj\x12\x03250"),
        present("250")
    );
    assert_eq!(Reading::new("x", source).text(&Value::Missing), Ok("0"));
}

#[test]
fn a_default_stands_in_only_for_a_missing_value_and_takes_the_decimals() {
    let mut reading = item("x");
    assert_eq!(reading.number(&Value::Missing), Err(Flaw::Missing));
    (reading.default, reading.decimals) = (Some("15".into()), 1);
    assert_eq!(reading.number(&Value::Missing).unwrap().to_string(), "1.5");
    assert_eq!(
        reading.number(&Value::Unknown(Flaw::NotShown)),
        Err(Flaw::NotShown)
    );
    let flaw = Flaw::NotANumber(r"\u{1b}x".into());
    assert_eq!(reading.number(&present("\x1bx")), Err(flaw));
}
