//! `lookout init`, with no chain to ask.

mod deploy;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::folder::{COSMOS_ADDRESS, Folder, PHRASE, dead_endpoint};

const CHAIN: &str = include_str!("init/chain.json");
const ASSETS: &str = include_str!("init/assetlist.json");
const DEPLOY: &str = include_str!("../../../../examples/deploy.toml");
const NODE: &str = include_str!("../../../../examples/lookout.toml");
const INIT: &str = "init --registry example --offline";

/// With Wasm files, and a registry whose `chain.json` has `changes` at their JSON pointers.
fn registry(changes: &[(&str, Value)]) -> Folder {
    let folder = Folder::with_deploy_file(DEPLOY, &[]);
    let text = CHAIN.replace("http://127.0.0.1:26657", &dead_endpoint());
    let mut chain: Value = serde_json::from_str(&text).unwrap();
    for (pointer, value) in changes {
        *chain.pointer_mut(pointer).unwrap() = value.clone();
    }
    folder.write("example/chain.json", chain.to_string());
    folder.write("example/assetlist.json", ASSETS);
    folder
}

fn written(folder: &Folder, name: &str) -> Value {
    toml::from_str(&fs::read_to_string(folder.path(name)).unwrap()).unwrap()
}

#[test]
fn a_registry_gives_a_config_that_other_commands_read() {
    let folder = registry(&[]);
    let report = folder.json(&format!("{INIT} --key-env PHRASE"));
    assert_eq!(report["address"], COSMOS_ADDRESS);
    assert_eq!(folder.json("keys show")["address"], COSMOS_ADDRESS);
    let file = written(&folder, "lookout.toml");
    let chain = json!({
        "id": "example-1",
        "rpc": report["rpc"],
        "prefix": "cosmos",
        "gas_price": "0.0025ucoin",
        "units": { "ucoin": { "symbol": "COIN", "exponent": 6 } },
    });
    assert_eq!(file["chain"], chain);
    assert_eq!(file["key"], json!({ "env": "PHRASE", "type": "secp256k1" }));
    assert!(!format!("{file}{report}").contains("abandon"));
}

#[test]
fn the_key_type_and_its_path_are_those_of_the_chains_wallets() {
    for (algos, coin_type, key_type, path) in [
        (json!(["ethsecp256k1"]), 60, "eth_secp256k1", None),
        (json!(null), 60, "eth_secp256k1", None),
        (
            json!(["secp256k1"]),
            60,
            "secp256k1",
            Some("m/44'/60'/0'/0/0"),
        ),
        (
            json!(["ethsecp256k1"]),
            118,
            "eth_secp256k1",
            Some("m/44'/118'/0'/0/0"),
        ),
        (json!(null), 330, "secp256k1", Some("m/44'/330'/0'/0/0")),
    ] {
        let folder = registry(&[("/key_algos", algos), ("/slip44", coin_type.into())]);
        folder.run(INIT);
        let file = written(&folder, "lookout.toml");
        assert_eq!(file["key"]["type"], key_type);
        assert_eq!(file["chain"]["derivation_path"].as_str(), path);
    }
}

#[test]
fn the_first_step_makes_the_key_that_the_config_names() {
    let folder = registry(&[
        ("/key_algos", json!(["ethsecp256k1"])),
        ("/slip44", 60.into()),
    ]);
    let report = folder.json(&format!("{INIT} --file example/node.toml"));
    let step = report["next"][0]["command"].as_str().unwrap();
    let made = folder.json(step.strip_prefix("lookout ").unwrap());
    let shown = folder.json("keys show --config example/node.toml");
    assert_eq!(shown["address"], made["address"]);

    folder.run(&format!(
        "{INIT} --file examples/other.toml --key-file example/node.key"
    ));
    let shown = folder.json("keys show --config examples/other.toml");
    assert_eq!(shown["address"], made["address"]);
}

#[test]
fn flags_override_the_registry() {
    let (folder, url) = (registry(&[]), dead_endpoint());
    folder.run(&format!(
        "{INIT} --rpc {url} --chain-id b-2 --prefix inj --gas-price 5ibc/AB --symbol B --exponent 2 \
         --key-type eth_secp256k1"
    ));
    let file = written(&folder, "lookout.toml");
    let chain = json!({
        "id": "b-2",
        "rpc": [url],
        "prefix": "inj",
        "gas_price": "5ibc/AB",
        "units": { "ibc/AB": { "symbol": "B", "exponent": 2 } },
    });
    assert_eq!(file["chain"], chain);
    assert_eq!(file["key"]["type"], "eth_secp256k1");
}

#[test]
fn a_price_is_read_in_any_form_that_a_registry_has() {
    for (average, price) in [
        (json!(1e-7), "0.0000001ucoin"),
        (json!(225_400_000_000_u64), "225400000000ucoin"),
        (json!("0.5"), "0.5ucoin"),
        (json!(null), "0.001ucoin"),
    ] {
        let folder = registry(&[("/fees/fee_tokens/0/average_gas_price", average)]);
        assert_eq!(folder.json(INIT)["gas_price"], price);
    }
}

#[test]
fn a_typical_fee_is_shown_in_display_units() {
    let shown = String::from_utf8(registry(&[]).run(INIT).stdout).unwrap();
    // 300,000 gas at 0.0025 millionths each.
    assert!(shown.contains("typical fee     0.00075 COIN"), "{shown}");
}

#[test]
fn what_cannot_be_learned_is_asked_for_by_its_flag() {
    let folder = Folder::new();
    let mut line = format!("init --deploy --offline --rpc {}", dead_endpoint());
    for flags in [
        "--chain-id a-1",
        "--prefix cosmos",
        "--gas-price 1ucoin",
        "--key-type secp256k1",
        "--block-time-ms 1000",
        "--symbol COIN --exponent 6",
    ] {
        let flag = flags.split(' ').next().unwrap();
        folder.assert_refused(&line, &[&format!("pass {flag}")]);
        line = format!("{line} {flags}");
    }
    folder.run(&line);
}

#[test]
fn endpoints_that_do_not_answer_leave_no_file() {
    let folder = registry(&[]);
    folder.assert_refused(
        "init --registry example/chain.json",
        &["none of the registry's"],
    );
    folder.assert_refused(&format!("init --rpc {}", dead_endpoint()), &["--offline"]);
    assert!(!folder.path("lookout.toml").exists());
}

#[test]
fn a_broken_registry_is_refused_and_a_broken_list_of_assets_only_warned_of() {
    let folder = registry(&[]);
    for (file, assets, words) in [
        ("a", "{".into(), "assetlist.json, line 1"),
        (
            "b",
            ASSETS.replace("ucoin", "ulost"),
            "no usable display unit for ucoin",
        ),
        // By its name, a `ucoin` is a millionth of a COIN.
        (
            "c",
            ASSETS.replace(": 6", ": 9"),
            "no usable display unit for ucoin",
        ),
    ] {
        folder.write("example/assetlist.json", assets);
        let output = folder.run(&format!("{INIT} --file {file}.toml"));
        assert!(String::from_utf8(output.stderr).unwrap().contains(words));
        assert_eq!(
            written(&folder, &format!("{file}.toml"))["chain"]["units"],
            Value::Null
        );
    }
    folder.write("example/chain.json", "<!DOCTYPE html>");
    folder.assert_refused(INIT, &["chain.json, line 1: expected value"]);
}

#[test]
fn a_file_is_never_overwritten() {
    let folder = registry(&[]);
    folder.write("lookout.toml", "mine");
    folder.assert_refused(INIT, &["lookout.toml exists"]);
    assert_eq!(fs::read(folder.path("lookout.toml")).unwrap(), b"mine");
}

#[test]
fn a_registrys_text_cannot_add_to_the_file() {
    let hostile = json!("a\"\n[watch]\nwebhook = \"\u{1b}[2J");
    for pointer in [
        "/chain_id",
        "/bech32_prefix",
        "/fees/fee_tokens/0/denom",
        "/apis/rpc/0/address",
    ] {
        let folder = registry(&[(pointer, hostile.clone())]);
        let output = folder.command(INIT).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{pointer}");
        assert!(!output.stderr.contains(&0x1b) && !folder.path("lookout.toml").exists());
    }
    let id = r#"a",b="'''\#"#;
    let folder = registry(&[("/chain_id", id.into())]);
    folder.write(
        "example/assetlist.json",
        ASSETS.replace("\"COIN\"", &hostile.to_string()),
    );
    folder.run(INIT);
    let chain = &written(&folder, "lookout.toml")["chain"];
    assert_eq!((&chain["id"], &chain["units"]), (&id.into(), &Value::Null));
}

#[test]
fn a_key_in_place_of_its_location_is_neither_shown_nor_stored() {
    let folder = registry(&[]);
    for flag in ["--key-file", "--key-env"] {
        let output = folder.command(INIT).args([flag, PHRASE]).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(
            stderr.contains("not the key itself") && !stderr.contains("abandon"),
            "{stderr}"
        );
        assert!(!folder.path("lookout.toml").exists());
    }
}

#[test]
fn a_urls_token_is_not_shown_and_only_the_files_owner_can_read_it() {
    let folder = registry(&[]);
    let output = folder.run(&format!("{INIT} --rpc {}/t0ken", dead_endpoint()));
    assert!(
        !String::from_utf8([output.stdout, output.stderr].concat())
            .unwrap()
            .contains("t0ken")
    );
    let mode = fs::metadata(folder.path("lookout.toml"))
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o600);
}

#[test]
fn flags_for_the_other_kind_of_file_are_refused() {
    let folder = registry(&[]);
    folder.assert_refused(&format!("{INIT} --block-time-ms 500"), &["--deploy"]);
    folder.assert_refused(
        &format!("{INIT} --deploy --node {COSMOS_ADDRESS}"),
        &["cannot be used with"],
    );
}

#[test]
fn the_examples_describe_one_chain() {
    let [node, deploy] = [NODE, DEPLOY].map(|text| toml::from_str::<Value>(text).unwrap());
    assert_eq!(node["chain"], deploy["chain"]);
    let folder = Folder::new();
    folder.write("lookout.toml", NODE);
    // The address of the phrase in Injective's wallets.
    let address = "inj1npvwllfr9dqr8erajqqr6s0vxnk2ak55re90dz";
    assert_eq!(
        folder.json("keys show --key-env PHRASE")["address"],
        address
    );
}
