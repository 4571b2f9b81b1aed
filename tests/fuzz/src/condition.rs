//! The condition language, and the readings that it declares.
//!
//! An input is a file or a bare expression. After it come the stored values, each behind a byte that
//! no UTF-8 has.

use std::sync::LazyLock;

use cosmwasm_std::Timestamp;
use lookout_condition::{Condition, Invalid, Reading, State, Truth, check_all};
use lookout_language::{Mistake, compile, compile_test};

const SEPARATOR: u8 = 0xff;

/// Has each form of a reading. `@` stands for an address.
const FILE: &str = r#"[[conditions]]
name = "all-forms"
alert_if = """
  missing(a) or abs(a - b) / 2 > c * 1_000.5e-3 and not (d != 'x' or e == \"\u00e9\") \
  or -f <= time + g and h >= 0"""
read.a = { contract = "@", item = "info", path = "a.b[0]", decimals = 6 }
read.b = { contract = "@", map = "m", key = ["k", 1, { u32 = 5 }], path = ["a.b", 0], default = 0 }
read.c = { balance = "@", denom = "inj" }
read.d = { admin = "@" }
read.e = { store = "s", key = "00", encoding = "hex", type = "text" }
read.f = { store = "oracle", key = ["12", { keccak256 = "AB" }], fields = [1, 2] }
read.g = { supply = "inj" }
read.h = { code_id = "@" }
"#;
const PRICED_FILE: &str = r#"conditions = [{ name = "p", alert_if = 'p < 1', read.p.redstone = "ETH" }]
redstone = { signers = ["0x1111111111111111111111111111111111111111"], threshold = 1 }
"#;
const VALUES: &[u8] =
    b"\xff{\"a\":{\"b\":[\"1\"]}}\xff{\"a.b\":[2.5]}\xff30\xff\x08\x07\x1a\x01x\xff\x01\xff\x0a\x02\x10\x05\xff9";

fn file() -> String {
    FILE.replace('@', "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz")
}

/// What a bare expression may name.
static READINGS: LazyLock<Vec<Reading>> = LazyLock::new(|| {
    let mut compiled = compile(&file()).expect("a sound seed");
    compiled.conditions.remove(0).readings
});

pub fn seeds() -> Vec<Vec<u8>> {
    let expression = r#"(not missing(a) and (a + b * -c) / -3 != abs(time - f) or text(g) == h or d == "\u{7f}\n" or 1e6 < 2)"#;
    vec![
        [file().as_bytes(), VALUES].concat(),
        [expression.as_bytes(), VALUES].concat(),
        PRICED_FILE.into(),
    ]
}

pub fn run(bytes: &[u8]) -> bool {
    let mut pieces = bytes.split(|byte| *byte == SEPARATOR);
    let text = String::from_utf8_lossy(pieces.next().unwrap_or_default());
    let values = Vec::from_iter(pieces);
    let conditions = Vec::from_iter(as_file(&text).into_iter().chain(as_expression(&text)));
    for condition in &conditions {
        round_trip(condition);
        evaluate(condition, &values);
    }
    !conditions.is_empty()
}

fn as_file(text: &str) -> Vec<Condition> {
    let Ok(compiled) = compile(text).map_err(|mistake| check_place(&mistake, text)) else {
        return Vec::new();
    };
    check_all(&compiled.conditions, compiled.redstone.as_ref()).expect("the contract takes it");
    compiled.conditions
}

fn as_expression(text: &str) -> Option<Condition> {
    let test = compile_test(text, &READINGS).map_err(|mistake| check_place(&mistake, text));
    let condition = Condition::new("bare", test.ok()?, READINGS.clone());
    assert!(matches!(
        condition.check(),
        Ok(()) | Err(Invalid::Unused(_))
    ));
    Some(condition)
}

fn check_place(mistake: &Mistake, text: &str) {
    let line = text.split('\n').nth(mistake.line - 1).expect("a line");
    assert!(mistake.column <= line.chars().count() + 1);
    assert!(!(mistake.to_string()).contains(|c: char| c.is_control() && c != '\n'));
}

fn round_trip(condition: &Condition) {
    let shown = compile_test(&condition.alert_if.to_string(), &condition.readings);
    assert_eq!(shown.as_ref(), Ok(&condition.alert_if));
    let json = serde_json::to_vec(condition).expect("JSON");
    let stored: Condition = cosmwasm_std::from_json(json).expect("the contract reads it");
    assert_eq!(stored, *condition);
}

/// Proves one place after another. An empty value stands for an absent key.
fn evaluate(condition: &Condition, values: &[&[u8]]) {
    let mut state = State::at(Timestamp::from_seconds(1_700_000_000));
    let mut truth = condition.assess(&state, None).truth;
    for (place, value) in condition.places().into_iter().zip(values) {
        let stored = (!value.is_empty()).then(|| value.to_vec());
        state.entries.insert(place, stored);
        let next = condition.assess(&state, None);
        assert!(truth == Truth::Unknown || truth == next.truth);
        truth = next.truth;
        assert!(truth != Truth::Unknown || condition.reads_prices() || !next.problems.is_empty());
    }
}
