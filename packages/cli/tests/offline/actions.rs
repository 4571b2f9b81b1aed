//! A guardian's actions and messages, as `lookout guardian` reads them.

use cosmwasm_std::Binary;
use serde_json::{Value, json};

use crate::folder::{COSMOS_ADDRESS, Folder};

const EXAMPLE: &str = include_str!("../../../../examples/guardian.toml");
const PROTOCOL: &str = "inj1nc5tatafv6eyq7llkr2gv50ff9e22mnfhg8yh3";
const TARGET: &str = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz";
const CHECK: &str = "guardian set-actions actions --check";

/// It names no key, so no command gets as far as the endpoint.
fn folder(actions: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    let chain = "id = 'x'\nrpc = ['http://127.0.0.1:26657']\nprefix = 'inj'\ngas_price = '1inj'";
    folder.write(
        "lookout.toml",
        format!("contract = '{PROTOCOL}'\n[chain]\n{chain}"),
    );
    folder.write("actions", actions);
    folder
}

fn action(rest: &str) -> String {
    format!("[[actions]]\nname = 'stop'\n{rest}\n")
}

fn call(msg: &str) -> String {
    action(&format!("contract = '{TARGET}'\nmsg = {msg}"))
}

fn read(file: impl AsRef<[u8]>) -> Value {
    folder(file).json(CHECK)["msg"]["set_actions"]["actions"].take()
}

/// The JSON that a `CosmosMsg` carries to a contract.
fn carried(msg: &Value) -> Value {
    let encoded = msg["wasm"]["execute"]["msg"].as_str().unwrap();
    serde_json::from_slice(&Binary::from_base64(encoded).unwrap()).unwrap()
}

#[test]
fn the_example_has_the_pause_messages_of_five_real_contracts() {
    let actions = read(EXAMPLE);
    let msgs = actions.as_array().unwrap().iter();
    let msgs: Vec<_> = (msgs
        .flat_map(|it| it["msgs"].as_array().unwrap())
        .map(carried))
    .collect();
    let expected = [
        json!({"emergency_update": {"red_bank": {"disable_borrowing": "uatom"}}}),
        json!({"shutdown": {"markets": [], "impacts": ["new_trades"], "effect": "disable"}}),
        json!({"set_active_status": {"active": false}}),
        json!("disable_routing"),
    ];
    assert_eq!(msgs[..4], expected);
    let within = carried(&msgs[4]["execute_admin_msgs"]["msgs"][0]);
    assert_eq!(within, json!({"pause": {"duration": {"time": 3600}}}));
}

#[test]
fn toml_and_json_read_the_same_however_they_are_wrapped_or_saved() {
    let expected = read(call("{ pause = {} }"));
    let list = json!([{ "name": "stop", "contract": TARGET, "msg": { "pause": {} } }]);
    let execute = json!({ "contract_addr": TARGET, "msg": r#"{"pause":{}}"#, "funds": [] });
    for file in [
        call(r#"' {"pause": {}} '"#),
        call("{ pause = {} }").replace("[[actions", "[[guardian.actions"),
        list.to_string(),
        format!("\u{feff}{list:#}").replace('\n', "\r\n"),
        json!({ "actions": list }).to_string(),
        json!({ "guardian": { "actions": list } }).to_string(),
        json!([{ "name": "stop", "msgs": [{ "wasm": { "execute": execute } }] }]).to_string(),
    ] {
        assert_eq!(read(&file), expected, "{file}");
    }
    assert_eq!(read(call(r#"'"stop"'"#)), read(call("'stop'")));
    assert_eq!(read("actions = []"), json!([]));
}

#[test]
fn funds_placeholders_and_other_messages_reach_the_contract() {
    let msgs = format!(
        "msgs = [
            {{ contract = '{TARGET}', funds = '5uatom,3inj', msg.a.'$base64'.b = '${{protocol}}' }},
            {{ bank.send = {{ to_address = '{TARGET}', amount = [{{ denom = 'inj', amount = 7 }}] }} }},
            {{ any = {{ type_url = '/a.MsgB', value = 'CgE=' }} }},
        ]"
    );
    let msgs = &read(action(&msgs))[0]["msgs"];
    let within = Binary::from(json!({ "b": PROTOCOL }).to_string().into_bytes());
    assert_eq!(carried(&msgs[0]), json!({ "a": within }));
    let coin = |amount, denom| json!({ "denom": denom, "amount": amount });
    let funds = json!([coin("3", "inj"), coin("5", "uatom")]);
    assert_eq!(msgs[0]["wasm"]["execute"]["funds"], funds);
    assert_eq!(msgs[1]["bank"]["send"]["amount"], json!([coin("7", "inj")]));
    assert_eq!(
        msgs[2],
        json!({ "any": { "type_url": "/a.MsgB", "value": "CgE=" } })
    );
}

#[test]
fn a_message_that_would_not_arrive_as_meant_is_refused_with_its_line() {
    for (msg, cause) in [
        ("'eyJwYXVzZSI6e319'", "in base64"),
        ("'eyJwYXVzZSI6e3'", "in base64"),
        ("'ImRpc2FibGVfcm91dGluZyI='", "in base64"),
        ("{ '$base64' = { pause = {} } }", "encoded for you"),
        (r#"'{"pause": {}'"#, "bad JSON"),
        (r#"'{"pause": {}, "pause": 1}'"#, "repeated"),
        (r#"'{"cap": 100000000000000000001}'"#, "in quotes"),
        ("{ cap = 100000000000000000001 }", "in quotes"),
        ("{ rate = 0.1 }", "in quotes"),
        ("{ until = 2027-01-01 }", "no dates"),
        ("'pause = {}'", "neither JSON nor one word"),
        ("''", "neither JSON nor one word"),
        ("[1]", "a table, or JSON in a string"),
    ] {
        folder(call(msg)).assert_refused(CHECK, &["actions, line 4", cause]);
    }
    let pasted = json!([{ "name": "stop", "msgs": [{ "wasm": { "execute": {
        "contract_addr": TARGET, "msg": "eyJwYXVzZSI6e319", "funds": [],
    } } }] }]);
    folder(pasted.to_string()).assert_refused(CHECK, &["actions, line 1", "in base64"]);
}

#[test]
fn a_malformed_action_is_refused_before_any_key_or_chain_is_needed() {
    let sound = call("{ pause = {} }");
    let with = |line: &str| format!("{sound}{line}");
    for (file, cause) in [
        (with(&sound), "the same name"),
        (with("gas_limit = 5"), "its gas_limit is 5"),
        (with("gas_limit = 3000000"), "lower their gas limits"),
        (with("spare_depth = 9"), "its spare_depth is 9"),
        (with("id_prefix = 'a b'"), "id_prefix"),
        (with("on_failsafe = true"), "on_failsafe"),
        (with("funds = '5'"), "denomination"),
        (with("funds = '1.5inj'"), "whole number"),
        (with("msgs = []"), "either `contract` and `msg`, or `msgs`"),
        (
            with(&sound.replace("actions", "action")),
            "unknown field `action`",
        ),
        (
            with(&sound.replace("actions", "guardian.actions")),
            "not both",
        ),
        (sound.replace("stop", "stop it"), "a name is"),
        (sound.replace(TARGET, COSMOS_ADDRESS), "the prefix cosmos"),
        (sound.replace(TARGET, &TARGET[..41]), "checksum"),
        (sound.replace(TARGET, "${protocol}"), "is the protocol"),
        (sound.replace(TARGET, "${market}"), "placeholder"),
        (call("{ a = '${guardian}' }"), "${guardian}"),
        (action("msgs = []"), "no messages"),
        (action("msg = { pause = {} }"), "both `contract` and `msg`"),
        (String::new(), "no [[actions]]"),
    ] {
        folder(file).assert_refused("guardian set-actions actions", &["actions", cause]);
    }
}

#[test]
fn a_secret_in_a_json_file_is_not_repeated() {
    let secret = "ab".repeat(32);
    let file = json!([{ "name": "stop", "gas_limit": secret }]).to_string();
    folder(file).assert_refused(CHECK, &["invalid type: string <hidden>"]);
}

#[test]
fn bad_arguments_are_refused_before_any_key_or_chain_is_needed() {
    let send = format!("guardian send {TARGET}");
    for (line, cause) in [
        (send.clone(), "<MSG>"),
        (format!("{send} eyJwYXVzZSI6e319"), "in base64"),
        (format!("{send} {{resume:{{}}}}"), "bad JSON"),
        (format!("{send} resume --funds 5"), "denomination"),
        (format!("guardian send {COSMOS_ADDRESS} resume"), "prefix"),
        ("guardian send --file actions".into(), "no messages"),
        ("guardian dismiss ünïcode".into(), "printable ASCII"),
        ("guardian dismiss x --fail-safe".into(), "cannot be used"),
        ("guardian propose nobody".into(), "checksum"),
        ("guardian deploy actions".into(), "a [guardian] table"),
        ("breaker reset".into(), "no key is named"),
    ] {
        folder("[]").assert_refused(&line, &[cause]);
    }
}
