use lookout_condition::Redstone;
use lookout_language::compile;
use serde_json::{Value, json};

use crate::{ADDRESS, condition, file};

const RAW_ADDRESS: &str = "ade4a5f5803a439835c636395a8d648dee57b2fc";
/// The published test vector.
const KECCAK_OF_ABC: &str = "4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45";

fn reading(table: &str) -> Value {
    let condition = condition(&file("x == x", &format!("read.x = {table}")));
    serde_json::to_value(&condition.readings[0]).unwrap()
}

fn source(table: &str) -> Value {
    reading(table)["source"].clone()
}

#[test]
fn a_deploy_file_gives_its_conditions_and_readings_in_order() {
    let compiled = compile(&format!(
        r#"
        [validator]
        code = "state-validator.wasm"

        [[conditions]]
        name = "unbacked"
        alert_if = "supply > reserves * 1.01"
        read.supply = {{ contract = "{ADDRESS}", item = "token_info", path = "total_supply" }}
        read.reserves = {{ balance = "{ADDRESS}", denom = "inj" }}

        [[conditions]]
        name = "migrated"
        alert_if = "code != 7"
        [conditions.read.code]
        code_id = "{ADDRESS}"
        "#
    ));
    let compiled = compiled.unwrap();
    let sources = compiled.conditions.iter().flat_map(|it| &it.readings);
    assert_eq!(
        json!(Vec::from_iter(sources.map(|it| (&it.name, &it.source)))),
        json!([
            ["supply", {"item": {
                "contract": ADDRESS, "item": "token_info", "path": [{"key": "total_supply"}],
            }}],
            ["reserves", {"balance": {"address": ADDRESS, "denom": "inj"}}],
            ["code", {"code_id": {"contract": ADDRESS}}],
        ])
    );
    assert_eq!(compiled.redstone, None);
}

#[test]
fn many_dots_and_brackets_side_by_side_are_no_nesting() {
    let other = format!(
        "[[other.x]]\na.b = [{}]\n",
        "{ c.d = [1.5] },\n".repeat(300)
    );
    condition(
        &(file("x > 1", "read.x.supply = 'a'") + &other.repeat(2) + &"[[y.z]]\n".repeat(300)),
    );
}

#[test]
fn a_maps_key_has_many_forms() {
    let key = |key: &str| {
        source(&format!("{{ contract = '@', map = 'm', key = {key} }}"))["entry"]["key"].clone()
    };
    assert_eq!(key("'ab'"), json!([{"text": "ab"}]));
    assert_eq!(key("0x10"), json!([{"u64": "16"}]));
    assert_eq!(key("{ u32 = 5 }"), json!([{"u32": 5}]));
    assert_eq!(
        key("{ raw_address = '@' }"),
        json!([{"bytes": RAW_ADDRESS}])
    );
    assert_eq!(
        key("[{ hex = '0xAB' }, { u8 = 1 }, { u16 = 2 }, { u128 = '18446744073709551616' }]"),
        json!([{"bytes": "ab"}, {"u8": 1}, {"u16": 2}, {"u128": "18446744073709551616"}])
    );
}

#[test]
fn a_stores_key_is_its_parts_joined() {
    assert_eq!(
        source("{ store = 'oracle', key = ['12', { keccak256 = 'abc' }], fields = [1] }"),
        json!({"raw": {
            "store": "oracle", "key": format!("12{KECCAK_OF_ABC}"), "fields": [1], "encoding": "plain",
        }})
    );
    let parts = "[{ text = 'ab' }, 258, { u16 = 258 }, { raw_address = '@' }]";
    let raw = source(&format!(
        "{{ store = 's', key = {parts}, encoding = 'hex' }}"
    ));
    assert_eq!(
        raw["raw"]["key"],
        format!("616200000000000001020102{RAW_ADDRESS}")
    );
    assert_eq!(raw["raw"]["encoding"], "hex");
}

#[test]
fn a_path_is_dotted_or_listed() {
    let path = |path: &str| {
        source(&format!("{{ contract = '@', item = 'i', path = {path} }}"))["item"]["path"].clone()
    };
    assert_eq!(
        path("'a.b[0].c'"),
        json!([{"key": "a"}, {"key": "b"}, {"index": 0}, {"key": "c"}])
    );
    assert_eq!(path("'[1][2]'"), json!([{"index": 1}, {"index": 2}]));
    assert_eq!(path("['a.b', 3]"), json!([{"key": "a.b"}, {"index": 3}]));
}

#[test]
fn a_default_is_a_string_or_an_integer() {
    assert_eq!(
        reading("{ supply = 'a', default = -1_000 }")["default"],
        "-1000"
    );
    assert_eq!(
        reading("{ supply = 'a', default = '1.5' }")["default"],
        "1.5"
    );
}

#[test]
fn a_price_has_8_decimals_unless_it_says_otherwise() {
    assert_eq!(reading("{ redstone = 'ETH' }")["decimals"], 8);
    assert_eq!(reading("{ redstone = 'ETH', decimals = 0 }")["decimals"], 0);
    assert_eq!(reading("{ supply = 'a' }")["decimals"], 0);
    let compiled = compile(&file("x > 1", "read.x = { redstone = 'ETH' }")).unwrap();
    let signers = vec![format!("0x{}", "1".repeat(40))];
    assert_eq!(compiled.redstone, Some(Redstone::new(signers, 1)));
}
