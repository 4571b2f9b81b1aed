//! The example deploy file, and what `deploy --check` makes of its guardian.

use serde_json::{Value, json};

use crate::deploy::{CHECK, RECOMMENDED as EXAMPLE, borrowed, offline, price_deviation};
use crate::folder::Folder;

const ADDRESS: &str = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz";
const CODE: &str = "code = \"../artifacts/guardian.wasm\"";
const GAS_LIMIT: &str = "# gas_limit = 500000 ";
const SHORT_EPOCH: (&str, &str) = ("epoch_blocks = 50000", "epoch_blocks = 5000");
const LAST_TABLE: &str = "# [[subscribers]]";

fn example(edits: &[(&str, &str)]) -> Folder {
    offline(EXAMPLE, edits)
}

fn warnings(edits: &[(&str, &str)]) -> String {
    example(edits).json(CHECK)["warnings"].to_string()
}

#[test]
fn the_example_costs_what_it_says_and_draws_no_warning() {
    let report = example(&[]).json(CHECK);
    assert_eq!(report["cost_of_silence"], "192000000000000000000");
    assert_eq!(report["warnings"], json!([]));
    assert_eq!(report["findings"], json!([]));
    let text = String::from_utf8(example(&[]).run(CHECK).stdout).unwrap();
    assert!(text.contains("stop-borrowing"), "{text}");
}

#[test]
fn every_optional_key_of_the_examples_guardian_is_known() {
    let keys = [
        "grace_blocks",
        "cooldown_blocks",
        "retry_blocks",
        "proves_past",
        "gas_limit = 5",
    ];
    let comments = keys.map(|key| format!("# {key}"));
    let edits: Vec<_> = comments.iter().map(String::as_str).zip(keys).collect();
    assert_eq!(warnings(&edits), "[]");
}

#[test]
fn the_guardian_counts_among_the_subscribers() {
    // One alert asks for 500,000 and the subscribers' limits.
    let report: Value = example(&[(GAS_LIMIT, "gas_limit = 700000 ")]).json(CHECK);
    assert_eq!(report["min_block_gas"], 1_200_000);

    let subscriber = |gas| format!("[[subscribers]]\ncode_id = 1\nmsg = {{}}\ngas_limit = {gas}\n");
    let edits = [
        (GAS_LIMIT, "gas_limit = 700000 "),
        (LAST_TABLE, &subscriber(2_300_001)),
    ];
    example(&edits).assert_refused(CHECK, &["3000001 with the guardian's 700000"]);
    let eight = subscriber(1).repeat(8);
    example(&[(LAST_TABLE, &eight)]).assert_refused(CHECK, &["9 subscribers with the guardian"]);
}

#[test]
fn a_limit_below_the_guardians_need_draws_a_warning() {
    assert!(warnings(&[(GAS_LIMIT, "gas_limit = 100000 ")]).contains("100000 is below"));
}

#[test]
fn in_commit_reveal_a_guardian_that_ignores_the_fail_safe_draws_a_warning() {
    let rules = "[rules.commit_reveal]\nperiod_blocks = 20\ncommit_blocks = 2\nreveal_blocks = 5";
    let mut edits = vec![
        ("sequential.wasm", "commit-reveal.wasm"),
        ("[rules.sequential]", rules),
        ("slot_blocks = 6", ""),
        ("order = \"rotating\"", ""),
        SHORT_EPOCH,
    ];
    assert!(warnings(&edits).contains("on_fail_safe"));
    edits.push(("name = ", "on_fail_safe = true\nname = "));
    assert_eq!(warnings(&edits), "[]");
}

#[test]
fn a_grace_draws_a_warning_that_evidence_must_outlast_it() {
    let grace = ("# grace_blocks = 0", "grace_blocks = 90");
    assert!(warnings(&[grace]).contains("90 blocks after the onset"));
}

#[test]
fn price_deviation_draws_a_warning_only_in_sequential() {
    let validator = price_deviation(3600);
    let mut edits = borrowed(&validator);
    assert!(warnings(&edits).contains("round of 120 blocks, the later slots can never alert"));
    let by_message = [
        edits[1],
        ("code = \"../artifacts/stale-feed.wasm\"", "code_id = 3"),
    ];
    assert!(warnings(&by_message).contains("later slots"));
    edits.extend([
        ("sequential.wasm", "lockstep.wasm"),
        ("[rules.sequential]", "[rules.lockstep]\nperiod_blocks = 60"),
        ("slot_blocks = 6", ""),
        ("order = \"rotating\"", ""),
        SHORT_EPOCH,
    ]);
    assert_eq!(warnings(&edits), "[]");
}

#[test]
fn what_a_guardian_would_refuse_is_refused_offline() {
    let existing = format!("address = '{ADDRESS}'");
    let (start, end) = (
        EXAMPLE.find("[[guardian").unwrap(),
        EXAMPLE.find("[protocol]\n").unwrap(),
    );
    for (old, new, cause) in [
        (&EXAMPLE[start..end], "", "has no actions"),
        (
            "# cooldown_blocks = 50",
            "cooldown_blocks = 0",
            "must be above 0",
        ),
        ("# grace_blocks", "grace_block", "grace_block"),
        ("# owner = \"inj1...\"", "owner = 'inj1typo'", "checksum"),
        ("stop-borrowing", "stop borrowing", "is malformed"),
        (
            "msg = { emergency",
            "msg = 'eyJwYXVzZSI6e319' #",
            "in base64",
        ),
        (
            "/guardian.wasm",
            "/stale-feed.wasm",
            "not the contract lookout-guardian",
        ),
        (CODE, &existing, "[protocol] needs one too"),
    ] {
        example(&[(old, new)]).assert_refused(CHECK, &["deploy.toml", "guardian", cause]);
    }
}
