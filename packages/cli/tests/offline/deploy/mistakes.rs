//! What people type in a deploy file, and what `deploy` tells them before it needs a key.

use std::fs;

use super::{CHECK, RECOMMENDED, borrowed, codes, example, offline, price_deviation, verifier_msg};
use crate::folder::Folder;

const DEPLOY: &str = "deploy examples/deploy.toml --yes";
const MAX_AGE: &str = "max_age_seconds = 3600";
const FEED: &str = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz";
const BREAKER: &str = "circuit-breaker.wasm";

fn unbuilt(folder: Folder) -> Folder {
    fs::remove_dir_all(folder.path("artifacts")).unwrap();
    folder
}

/// The folder has no key, so a deployment that gets past the file stops on that.
#[track_caller]
fn assert_needs_force(folder: &Folder, code: &str, words: &str) {
    folder.assert_refused(DEPLOY, &["nothing was sent", words, "--force"]);
    let checked = folder.command(&format!("{CHECK} --json")).output().unwrap();
    assert_eq!(checked.status.code(), Some(1));
    assert_eq!(
        codes(&serde_json::from_slice(&checked.stdout).unwrap())[0],
        code
    );
    folder.run(&format!("{CHECK} --force"));
    folder.assert_refused(&format!("{DEPLOY} --force"), &["operator.key"]);
}

#[test]
fn terms_that_cannot_have_been_meant_need_force() {
    for (old, new, code, words) in [
        (
            "denom = \"inj\"",
            "denom = 'INJ'",
            "unknown_denom",
            "\"INJ\"",
        ),
        (
            "max_block_time_ms = 2000",
            "max_block_time_ms = 2",
            "block_time_impossible",
            "max_block_time_ms",
        ),
        (
            "gas_limit = 300000",
            "gas_limit = 30",
            "subscriber_gas_impossible",
            "gas_limit",
        ),
    ] {
        assert_needs_force(&example(&[(old, new)]), code, words);
    }
    let guardian = offline(RECOMMENDED, &[("# gas_limit = 500000 ", "gas_limit = 30 ")]);
    assert_needs_force(&guardian, "subscriber_gas_impossible", "the guardian");
    let reports = offline(RECOMMENDED, &borrowed(&price_deviation(5)));
    assert_needs_force(
        &reports,
        "evidence_never_counts",
        "max_report_age_seconds = 5",
    );
}

#[test]
fn a_display_unit_as_the_denom_is_named_and_not_the_amounts() {
    let folder = offline(RECOMMENDED, &[("denom = \"inj\"", "denom = 'INJ'")]);
    folder.assert_refused(
        CHECK,
        &["denom = \"INJ\" is a display unit", "denom = \"inj\""],
    );
}

#[test]
fn a_mistake_in_a_bundled_contracts_message_is_named_with_or_without_its_wasm() {
    for (old, new, words) in [
        (MAX_AGE, "max_age_secs = 3600", ["max_age_secs", "line "]),
        (
            MAX_AGE,
            "max_age_seconds = '1h'",
            ["validator.msg.max_age_seconds", "1h"],
        ),
        (
            MAX_AGE,
            "max_age_seconds = 0",
            ["[validator]", "max_age_seconds is 0"],
        ),
        (FEED, "inj1...", ["[validator]", "\"inj1...\""]),
        (FEED, "inj1typo", ["stale-feed would refuse", "inj1typo"]),
        ("\"USD\"", "'BTC'", ["[validator]", "two different symbols"]),
        (
            "{ protocol =",
            "{ protocl =",
            ["[[subscribers]] number 1", "protocl"],
        ),
        (
            "owner = \"${owner}\"",
            "owner = 'me'",
            ["circuit-breaker would refuse", "owner"],
        ),
    ] {
        let edit = [(old, new)];
        example(&edit).assert_refused(CHECK, &words);
        example(&edit).assert_refused(DEPLOY, &words);
        unbuilt(example(&edit)).assert_refused(CHECK, &words);
    }
}

#[test]
fn price_deviation_and_the_verifier_are_held_to_their_own_rules() {
    let validator = price_deviation(3600);
    let mut edits = borrowed(&validator);
    edits.push(("threshold = 1", "threshold = 2"));
    offline(RECOMMENDED, &edits)
        .assert_refused(CHECK, &["price-deviation would refuse", "threshold"]);

    let attested = format!(
        "[verifier]\ncode = '../artifacts/nitro-verifier.wasm'\ntrusting_period_seconds = 3600\n\
         msg = {}\n[rules.commit_reveal]\ncommit_blocks = 2\nreveal_blocks = 5\n",
        verifier_msg("root_sha256 = '00', ")
    );
    let edits = [
        ("lockstep.wasm", "commit-reveal.wasm"),
        ("window_blocks = 3", ""),
        ("[rules.lockstep]\n", &attested),
    ];
    example(&edits).assert_refused(CHECK, &["[verifier]", "nitro-verifier would refuse"]);

    // Its terms can be priced before the enclave is built, and not deployed.
    let unbuilt = attested.replace(&verifier_msg("root_sha256 = '00', "), "{}");
    let folder = example(&[edits[0], edits[1], (edits[2].0, &unbuilt)]);
    let check = folder.run(CHECK);
    assert!(check.status.success());
    assert!(String::from_utf8_lossy(&check.stderr).contains("no `measurements` yet"));
    folder.assert_refused(
        "deploy examples/deploy.toml --yes",
        &["missing field `measurements`"],
    );
}

#[test]
fn a_number_in_quotes_is_read_in_a_bundled_validators_message() {
    let validator = price_deviation(5);
    let mut edits = borrowed(&validator);
    edits.push(("age_seconds = 5", "age_seconds = '5'"));
    offline(RECOMMENDED, &edits).assert_refused(DEPLOY, &["max_report_age_seconds = 5"]);
}

#[test]
fn a_fork_may_have_a_message_of_its_own() {
    let folder = example(&[(MAX_AGE, "max_age_seconds = 3600\ngrace_seconds = 5")]);
    folder.assert_refused(CHECK, &["grace_seconds", "--force"]);
    let warnings = folder.json(&format!("{CHECK} --force"))["warnings"].to_string();
    assert!(warnings.contains("grace_seconds"), "{warnings}");

    let renamed = "\0asm\x01\0\0\0crates.io:lookout-stale-feed-plus";
    folder.write("artifacts/stale-feed.wasm", renamed);
    folder.run(CHECK);
}

#[test]
fn a_sample_address_is_named_in_any_message() {
    let stored = ("code = \"../artifacts/stale-feed.wasm\"", "code_id = 3");
    example(&[stored, (FEED, "inj1…")]).assert_refused(CHECK, &["put a real address"]);
}

#[test]
fn a_check_does_without_the_wasm_and_says_how_to_get_it() {
    let built = offline(RECOMMENDED, &[]).json(CHECK);
    let folder = unbuilt(offline(RECOMMENDED, &[]));
    let report = folder.json(CHECK);
    for key in ["cost_of_silence", "min_block_gas", "findings"] {
        assert_eq!(report[key], built[key]);
    }
    let words = ["payroll.wasm", "release archive", "scripts/wasm.sh"];
    let warnings = report["warnings"].to_string();
    assert!(words.iter().all(|it| warnings.contains(it)), "{warnings}");
    folder.assert_refused(DEPLOY, &words);

    let mismatched = unbuilt(example(&[("lockstep.wasm", "sequential.wasm")]));
    mismatched.assert_refused(CHECK, &["not the contract lookout-lockstep"]);
}

#[test]
fn two_rules_tables_or_none_are_named() {
    let words = ["[rules.lockstep] and [rules.sequential]", "exactly one"];
    for table in ["[rules.lockstep]\nperiod", "[rules.lockstep]\n# period"] {
        let both = ("# [rules.lockstep]\n# period", table);
        offline(RECOMMENDED, &[both]).assert_refused(CHECK, &words);
    }
    for header in ["", "[rules]"] {
        let none = [
            ("[rules.sequential]", header),
            ("slot_blocks = 6", ""),
            ("order = ", "# "),
        ];
        offline(RECOMMENDED, &none).assert_refused(CHECK, &["there is no [rules] table"]);
    }
}

#[test]
fn a_subscriber_without_lookout_alert_draws_a_warning_that_points_to_the_guardian() {
    for (names, is_warned) in [("pause resume", true), ("pause lookout_alert", false)] {
        let folder = example(&[(BREAKER, "market.wasm")]);
        folder.write("artifacts/market.wasm", format!("\0asm\x01\0\0\0{names}"));
        let warnings = folder.json(CHECK)["warnings"].to_string();
        let points = warnings.contains("lookout_alert") && warnings.contains("guardian");
        assert_eq!(points, is_warned, "{warnings}");
    }
}
