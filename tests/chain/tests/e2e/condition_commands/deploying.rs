//! `lookout deploy` with `[[conditions]]`.

use lookout_chain_tests::{Account, Gateway, PENALTY, RESERVES, Token, chain, other_chain, wasm};
use serde_json::{Value, json};

use super::{assert_refused, assert_says, seal, unbacked};

const DEPLOY: &[&str] = &["deploy", "deploy.toml", "--yes"];
const CHECK: &[&str] = &["deploy", "deploy.toml", "--check"];

/// A deploy file for a lockstep that takes an alert in any block. Evidence may wait 25 s to count.
pub fn file(condition: Value) -> Value {
    json!({
        "protocol": { "code_id": chain().code_id("lockstep") },
        "params": {
            "denom": "inj", "penalty": PENALTY.to_string(), "max_nodes": 5, "unbonding_rounds": 1,
            "notice_blocks": 5, "max_block_time_ms": 1000,
        },
        "rules": { "lockstep": { "period_blocks": 10, "window_blocks": 10 } },
        "validator": { "code_id": chain().code_id("state-validator") },
        "conditions": [condition],
    })
}

/// Writes `file` with one key set.
fn write_with(operator: &Account, file: &Value, (table, key): (&str, &str), value: Value) {
    let mut file = file.clone();
    file[table][key] = value;
    operator.write_config("deploy.toml", file);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_designs_file_deploys_with_its_defaults_and_resumes_at_a_later_block() {
    let ([operator], token) = (chain().accounts(), Token::new(chain()));
    let mut file = file(unbacked(&token));
    file["validator"] = json!({ "code": wasm("state-validator") });
    write_with(&operator, &file, ("protocol", "code_id"), 999_999.into());
    seal();
    let stopped = operator.attempt(&[DEPLOY, &["--force"]].concat());
    assert_says(
        &stopped.stderr,
        "unbacked is false: supply > reserves * 1.01",
    );
    assert_says(
        &stopped.stderr,
        &format!("reserves = {RESERVES}, the balance of"),
    );
    let (_, line) = stopped
        .stderr
        .rsplit_once("[validator]: address = \"")
        .unwrap();
    let validator = line.split('"').next().unwrap();

    file["validator"] = json!({ "address": validator });
    write_with(
        &operator,
        &file,
        ("validator", "period_seconds"),
        301.into(),
    );
    assert_refused(
        &operator,
        DEPLOY,
        "differs from the file in its period_seconds",
    );
    let mut bare = file.clone();
    bare.as_object_mut().unwrap().remove("conditions");
    operator.write_config("deploy.toml", bare);
    assert_refused(&operator, DEPLOY, "must have its [[conditions]]");

    operator.write_config("deploy.toml", file.clone());
    let done = operator.run(DEPLOY);
    let timing = json!({
        "period_seconds": 300, "max_age_seconds": 600,
        "trusting_period_seconds": 14 * 86_400, "onset_step_seconds": 10,
    });
    assert_eq!(done["state_validator"]["timing"], timing);
    let config: Value = chain().query(validator, &json!({ "config": {} }));
    assert_eq!(config["terms"]["timing"], timing);

    file["protocol"] = json!({ "address": done["contract"] });
    operator.write_config("deploy.toml", file);
    assert_eq!(operator.run(DEPLOY)["transactions"], json!([]));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_condition_that_is_true_or_unreadable_is_deployed_only_by_force() {
    let ([operator], mut token) = (chain().accounts(), Token::new(chain()));
    let mut misspelt = unbacked(&token);
    misspelt["read"]["supply"]["path"] = "total_suply".into();
    operator.write_config("deploy.toml", file(misspelt));
    token.mint(RESERVES);
    seal();
    assert_refused(
        &operator,
        DEPLOY,
        "`supply` cannot be evaluated: it has no value",
    );

    operator.write_config("deploy.toml", file(unbacked(&token)));
    assert_refused(&operator, CHECK, "`unbacked` is true already");
    assert_refused(&operator, DEPLOY, "`unbacked` is true already");
    let forced = operator.run(&[DEPLOY, &["--force"]].concat());
    assert_says(&forced["warnings"].to_string(), "is true already");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn terms_that_cannot_work_are_refused_even_by_force() {
    let ([operator], token) = (chain().accounts(), Token::new(chain()));
    let (file, forced) = (file(unbacked(&token)), [DEPLOY, &["--force"]].concat());
    seal();
    for (table, key, value, words) in [
        (
            "validator",
            "max_age_seconds",
            25,
            "which can take 25 s. Use 75",
        ),
        (
            "validator",
            "trusting_period_seconds",
            21 * 86_400,
            "is not below",
        ),
        ("validator", "period_seconds", 9, "period_seconds"),
        (
            "validator",
            "checkpoint_height",
            999_999_999,
            "is still to come",
        ),
        // Ten blocks hold 200 plain alerts.
        ("params", "max_nodes", 190, "those crowded out are slashed"),
    ] {
        write_with(&operator, &file, (table, key), value.into());
        assert_refused(&operator, &forced, words);
    }

    let limit = ("params", "max_evidence_bytes");
    write_with(&operator, &file, limit, 1024.into());
    let error = assert_refused(&operator, &forced, "the limit is 1024");
    let (_, advice) = error.split_once("max_evidence_bytes = ").unwrap();
    let advised: u32 = advice.split(',').next().unwrap().parse().unwrap();
    write_with(&operator, &file, limit, advised.into());
    operator.run(CHECK);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_condition_on_prices_is_deployed_with_a_warning() {
    let [operator] = chain().accounts();
    let read = json!({ "price": { "redstone": "ETH" }, "supply": { "supply": "inj" } });
    let mut file = file(json!({ "name": "cheap", "alert_if": "price < supply", "read": read }));
    file["redstone"] = json!({ "signers": Gateway::signers(), "threshold": 3 });
    operator.write_config("deploy.toml", file);
    let done = operator.run(DEPLOY);
    assert_says(&done["warnings"].to_string(), "has no gateway");
    let config: Value = chain().query(
        done["validator"].as_str().unwrap(),
        &json!({ "config": {} }),
    );
    assert_eq!(config["terms"]["redstone"]["threshold"], 3);
}

#[test]
#[ignore = "needs two chains: scripts/e2e.sh"]
fn a_node_stakes_only_once_it_can_read_the_watched_chain_on_two_chains() {
    let ([operator], [escrow]) = (chain().accounts(), other_chain().senders());
    let read = json!({ "escrow": { "balance": escrow.address(), "denom": "inj" } });
    let mut file = file(json!({ "name": "emptied", "alert_if": "escrow < 1", "read": read }));
    let watched = json!({ "id": other_chain().id(), "rpc": [other_chain().url()] });
    file["watched_chain"] = watched.clone();
    operator.write_config("deploy.toml", file);
    other_chain().wait_for_height(other_chain().height() + 1);
    let contract = operator.run(DEPLOY)["contract"].take();

    operator.write_config("lookout.toml", json!({ "contract": contract }));
    assert_eq!(
        operator.run(&["status"])["state_validator"]["chain_id"],
        other_chain().id()
    );
    let stake = ["stake", &PENALTY.to_string()];
    assert_refused(&operator, &stake, "[watched_chain]");
    operator.write_config(
        "lookout.toml",
        json!({ "contract": contract, "watched_chain": watched }),
    );
    operator.run(&stake);
}
