//! `lookout init`, with a chain to learn from.

use std::{fs, thread};

use lookout_chain_tests::{Account, Market, PENALTY, Plan, chain, other_chain};
use serde_json::{Value, json};

use crate::wallets::client::Client;

const KEY: [&str; 2] = ["--key-file", "account.key"];

fn init(account: &Account, file: &str, flags: &[&str]) -> Value {
    account.run(&[&["init", "--rpc", chain().url(), "--file", file], flags].concat())
}

#[track_caller]
fn assert_refused(account: &Account, flags: &[&str], words: &str) {
    let outcome = account.attempt(
        &[
            &["init", "--rpc", chain().url(), "--file", "no.toml"],
            flags,
        ]
        .concat(),
    );
    assert!(
        !outcome.success && outcome.stderr.contains(words),
        "{outcome:?}"
    );
    assert!(!account.path("no.toml").exists());
}

fn payroll_for(protocol: &str, creator: &Account) -> String {
    let msg = json!({ "protocol": protocol, "wage": "7", "epoch_blocks": 2 });
    creator.instantiate("payroll", &msg)
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_endpoint_gives_the_chains_settings_and_a_funded_key_keeps_its_account() {
    let [account] = chain().accounts();
    let report = init(&account, "new.toml", &[]);
    assert_eq!(report["chain_id"], chain().id());
    assert_eq!(report["prefix"], "inj");
    assert_eq!(report["gas_price"], "160000000inj");
    assert_eq!(report["key_type"], "eth_secp256k1");

    let report = init(&account, "funded.toml", &KEY);
    assert_eq!(report["key_type"], "secp256k1");
    assert_eq!(report["address"], account.address);
    assert_refused(&account, &["--chain-id", "other-1"], "not other-1");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn of_a_registrys_endpoints_those_that_answer_are_kept_and_a_price_that_is_too_low_is_not() {
    let [account] = chain().accounts();
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let silent = format!("http://{}", silent.local_addr().unwrap());
    let registry = json!({
        "chain_id": chain().id(),
        "fees": { "fee_tokens": [{ "denom": "inj", "average_gas_price": 16_000_000 }] },
        "apis": { "rpc": [{ "address": silent }, { "address": chain().url() }] },
    });
    fs::write(account.path("chain.json"), registry.to_string()).unwrap();
    let report = account.run(&["init", "--registry", "chain.json"]);
    assert_eq!(report["rpc"], json!([chain().url()]));
    assert_eq!(report["gas_price"], "160000000inj");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_price_is_not_taken_from_a_strangers_endpoint_without_a_bound() {
    let [account] = chain().accounts();
    for (tokens, words) in [
        (
            json!([{ "denom": "inj", "average_gas_price": 15_999_999 }]),
            "over 10 times",
        ),
        (json!([]), "pass --gas-price"),
    ] {
        let registry = json!({
            "chain_id": chain().id(),
            "fees": { "fee_tokens": tokens },
            "apis": { "rpc": [{ "address": chain().url() }] },
        });
        fs::write(account.path("chain.json"), registry.to_string()).unwrap();
        let outcome = account.attempt(&["init", "--registry", "."]);
        assert!(
            !outcome.success && outcome.stderr.contains(words),
            "{outcome:?}"
        );
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn units_come_from_the_banks_metadata_unless_the_registry_disputes_them() {
    let ([account], client) = (chain().accounts(), Client::new());
    let issuer = client.funded("issuer");
    let [gold, fake] = [("gold", "GOLD"), ("fake", "INJ")].map(|(name, symbol)| {
        client.send(
            "issuer",
            &["tokenfactory", "create-denom", name, name, symbol, "4"],
        );
        format!("factory/{issuer}/{name}")
    });
    let flags = |denom| ["--deploy", "--block-time-ms", "600", "--denom", denom];
    let report = init(&account, "a.toml", &flags(&gold));
    assert_eq!(
        (&report["symbol"], &report["exponent"]),
        (&json!("GOLD"), &json!(4))
    );
    assert_refused(
        &account,
        &flags(&fake),
        "cannot learn the chain's display unit",
    );

    let units = [json!({ "denom": "gold", "exponent": 7 })];
    let asset = json!({ "base": gold, "display": "gold", "symbol": "GOLD", "denom_units": units });
    for (file, contents) in [
        ("chain.json", json!({ "chain_id": chain().id() })),
        ("assetlist.json", json!({ "assets": [asset] })),
    ] {
        fs::write(account.path(file), contents.to_string()).unwrap();
    }
    let flags = [&flags(&gold)[..], &["--registry", "."]].concat();
    assert_refused(&account, &flags, "the exponent 7, and the chain 4");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn only_a_payroll_by_the_protocols_creator_is_found_unaided() {
    let [operator, node] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let protocol = deployment.contract.as_str();
    let contract = ["--contract", protocol];
    let strangers = payroll_for(protocol, &node);
    assert_eq!(init(&node, "a.toml", &contract)["payroll"], Value::Null);
    let named = [&contract[..], &["--payroll", &strangers]].concat();
    assert_eq!(init(&node, "b.toml", &named)["payroll"], strangers);

    let own = payroll_for(protocol, &deployment.operator);
    assert_eq!(init(&node, "c.toml", &contract)["payroll"], own);
    payroll_for(protocol, &deployment.operator);
    assert_eq!(init(&node, "d.toml", &contract)["payroll"], Value::Null);

    assert_refused(&node, &["--contract", &own], "Lookout protocol");
    let wrong = [&contract[..], &["--payroll", protocol]].concat();
    assert_refused(&node, &wrong, "is not a Lookout payroll");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_files_that_it_writes_deploy_a_protocol_and_run_a_node_unedited() {
    let [operator, node] = chain().accounts();
    let market = Market::new(&operator);
    let feed = operator.instantiate("demo-feed", &json!({ "price": "65000" }));
    let wasm = lookout_chain_tests::wasm("sequential");
    let flags = [
        ["--symbol", "INJ", "--exponent", "18"],
        ["--feed", &feed, "--pair", "BTC/USD"],
        ["--pause", &market.address, "--pause-msg", r#"{"pause":{}}"#],
        [
            "--wasm",
            wasm.parent().unwrap().to_str().unwrap(),
            "--allow",
            &node.address,
        ],
    ];
    init(
        &operator,
        "deploy.toml",
        &[&["--deploy"], &KEY[..], flags.as_flattened()].concat(),
    );
    chain().grant(&operator.address, 101 * PENALTY);
    let deployed = operator.run(&["deploy", "deploy.toml", "--yes"]);

    let contract = ["--contract", deployed["contract"].as_str().unwrap()];
    let report = init(
        &node,
        "lookout.toml",
        &[contract, KEY, ["--listen", "127.0.0.1:0"]].concat(),
    );
    assert_eq!(
        report["payroll"].as_str(),
        Some(deployed["payroll"].as_str().unwrap())
    );
    assert_eq!(
        (&report["evidence_source"], &report["blanks"]),
        (&json!("chain"), &json!([]))
    );
    assert_eq!(report["next"][1]["command"], "lookout watch --check");
    let check = node.attempt(&["watch", "--check"]);
    assert!(check.success, "{check:?}");
    let stake = report["next"][2]["command"].as_str().unwrap();
    assert_eq!(stake, format!("lookout stake {}inj", 3 * PENALTY));
    node.run(&Vec::from_iter(stake.split(' ').skip(1)));
}

fn with_conditions(condition: Value) -> Plan {
    let validator = json!({ "code_id": chain().code_id("state-validator") });
    Plan::lockstep().with(json!({ "validator": validator, "conditions": [condition] }))
}

fn inflation() -> Value {
    json!({ "name": "inflated", "alert_if": "supply < 1", "read": { "supply": { "supply": "inj" } } })
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_evidence_source_and_the_blanks_follow_the_deployment() {
    let operators: [_; 4] = chain().accounts();
    let feed = operators[0].instantiate("demo-feed", &json!({ "price": "1" }));
    let signers = ["ab".repeat(20)];
    let deviation = json!({ "validator": { "code_id": chain().code_id("price-deviation"), "msg": {
        "feed": { "band": { "address": feed, "base": "ETH", "quote": "USD" } },
        "report_feed": "ETH",
        "signers": signers,
        "threshold": 1,
        "max_deviation_bps": 200,
        "max_report_age_seconds": 600,
    } } });
    let cheap =
        json!({ "name": "cheap", "alert_if": "eth < 1", "read": { "eth": { "redstone": "ETH" } } });
    let priced =
        with_conditions(cheap).with(json!({ "redstone": { "signers": signers, "threshold": 1 } }));
    let cases = [
        (Plan::lockstep().with(deviation), "redstone", 0),
        (with_conditions(inflation()), "chain", 0),
        (priced, "redstone", 0),
        (Plan::commit_reveal(6).attested(), "chain", 1),
    ];
    thread::scope(|scope| {
        for ((plan, source, blanks), operator) in cases.into_iter().zip(operators) {
            scope.spawn(move || {
                let deployment = plan.deploy(operator);
                let report = init(
                    &deployment.operator,
                    "a.toml",
                    &["--contract", &deployment.contract],
                );
                assert_eq!(report["evidence_source"], source);
                assert_eq!(report["blanks"].as_array().unwrap().len(), blanks);
            });
        }
    });
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_watched_chains_endpoint_is_asked_for_and_checked_on_two_chains() {
    let ([operator], other) = (chain().accounts(), other_chain());
    let watched = json!({ "watched_chain": { "id": other.id(), "rpc": [other.url()] } });
    let deployment = with_conditions(inflation()).with(watched).deploy(operator);
    let (account, contract) = (&deployment.operator, ["--contract", &deployment.contract]);
    assert_refused(account, &contract, "pass its endpoints with --watched-rpc");
    let flags = |url| [contract, ["--watched-rpc", url]].concat();
    assert_refused(account, &flags(chain().url()), "is on the chain");
    init(account, "a.toml", &flags(other.url()));
    let file: Value = toml::from_str(&fs::read_to_string(account.path("a.toml")).unwrap()).unwrap();
    assert_eq!(
        file["watched_chain"],
        json!({ "id": other.id(), "rpc": [other.url()] })
    );
}
