mod mistakes;
mod payroll;

use serde_json::{Value, json};

use crate::folder::{COSMOS_ADDRESS, Folder, dead_endpoint};

/// The example as version 0.1.0 shipped it. A deploy file that worked then must go on working.
const EXAMPLE: &str = include_str!("deploy-0.1.0.toml");
pub const RECOMMENDED: &str = include_str!("../../../../examples/deploy.toml");
pub const CHECK: &str = "deploy examples/deploy.toml --check";
const INJ_ADDRESS: &str = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz";
const LOCKSTEP: &str = "[rules.lockstep]\nperiod_blocks = 60";

/// `file` with `edits`, for a chain that does not answer.
pub fn offline(file: &str, edits: &[(&str, &str)]) -> Folder {
    let file = file.replace("http://127.0.0.1:26657", &dead_endpoint());
    Folder::with_deploy_file(&file, edits)
}

/// The edits that give the recommended example a price-deviation validator.
pub fn price_deviation(report_age: u32) -> [(&'static str, String); 2] {
    let terms = format!(
        "max_report_age_seconds = {report_age}\nreport_feed = 'BTC'\nmax_deviation_bps = 200\n\
         threshold = 1\nsigners = ['0x{}']",
        "ab".repeat(20)
    );
    [
        ("stale-feed.wasm", "price-deviation.wasm".into()),
        ("max_age_seconds = 3600", terms),
    ]
}

pub fn borrowed<'a>(edits: &'a [(&'a str, String)]) -> Vec<(&'a str, &'a str)> {
    edits
        .iter()
        .map(|(old, new)| (*old, new.as_str()))
        .collect()
}

/// A verifier's message, with `more` keys.
pub fn verifier_msg(more: &str) -> String {
    let pcr = "11".repeat(48);
    let image = format!("{{ pcr0 = '{pcr}', pcr1 = '{pcr}', pcr2 = '{pcr}' }}");
    format!("{{ {more}max_age_seconds = 600, measurements = [{image}] }}")
}

/// The codes of a report's findings.
pub fn codes(report: &Value) -> Vec<&str> {
    let findings = report["findings"].as_array().unwrap().iter();
    findings.map(|it| it["code"].as_str().unwrap()).collect()
}

fn example(edits: &[(&str, &str)]) -> Folder {
    offline(EXAMPLE, edits)
}

/// The check of four seats, with a penalty of 120 and a bounty of 12.
fn priced(artifact: &str, rules: &str, pool: &str) -> Value {
    let edits = [
        ("penalty = \"1000000000000000000\"", "penalty = 120"),
        ("bounty = \"100000000000000000\"", "bounty = 12"),
        ("pool = \"1000000000000000000\"", pool),
        ("max_nodes = 20", "max_nodes = 4"),
        ("lockstep.wasm", artifact),
        ("window_blocks = 3", ""),
        (LOCKSTEP, rules),
    ];
    example(&edits).json(CHECK)
}

#[test]
fn the_example_is_priced_with_no_key_or_network() {
    // λn(n−1) + nc, with λ = 10¹⁸ and c = 10¹⁷.
    let report = example(&[]).json(CHECK);
    assert_eq!(report["cost_of_silence"], "382000000000000000000");
    assert_eq!(
        report["rosters"][1],
        json!({"nodes": 5, "cost_of_silence": "20500000000000000000"})
    );
    // Seven of the 20 nodes share one of three blocks, and each asks for 800,000.
    assert_eq!(report["min_block_gas"], 5_600_000);
    assert_eq!(report["warnings"], json!([]));
}

#[test]
fn what_verify_would_find_is_shown_and_what_needs_the_chain_is_said_to_be_unchecked() {
    let folder = example(&[]);
    let report = folder.json(CHECK);
    assert_eq!(codes(&report), ["open_entry", "wide_lockstep"]);
    assert_eq!(report["unchecked"].as_array().unwrap().len(), 1);
    let text = String::from_utf8(folder.run(CHECK).stdout).unwrap();
    for words in ["warning: entry is open", "could not be checked"] {
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn each_protocol_is_priced_by_its_own_formula() {
    let burned = format!("{LOCKSTEP}\npayout = 'burn'");
    let sequential = "[rules.sequential]\nslot_blocks = 3\norder = 'rotating'";
    let ballots = "[rules.commit_reveal]\nperiod_blocks = 20\ncommit_blocks = 2\nreveal_blocks = 5";
    for (artifact, rules, cost, at_most, period) in [
        ("lockstep.wasm", LOCKSTEP, 120 * 12 + 48, false, 60),
        ("lockstep.wasm", &burned, 4 * 132, true, 60),
        ("sequential.wasm", sequential, 120 * 6 + 48, false, 12),
        // H₄ = 25/12.
        ("commit-reveal.wasm", ballots, 1000 - 120 + 25, true, 20),
    ] {
        let report = priced(artifact, rules, "pool = 12");
        assert_eq!(report["cost_of_silence"], cost.to_string(), "{rules}");
        assert_eq!(report["at_most"], at_most);
        assert_eq!(report["period_blocks"], period);
    }
}

#[test]
fn a_bounty_counts_only_as_far_as_the_pool_pays_it() {
    let report = priced("lockstep.wasm", LOCKSTEP, "pool = 5");
    assert_eq!(report["cost_of_silence"], (120 * 12 + 4 * 5).to_string());
    assert!(
        report["warnings"][0]
            .as_str()
            .unwrap()
            .contains("pool of 5")
    );
}

#[test]
fn a_migration_admin_draws_a_warning() {
    let admin = format!("migration_admin = '{INJ_ADDRESS}'");
    let report = example(&[("# migration_admin = \"inj1...\"", &admin)]).json(CHECK);
    assert!(
        report["warnings"][0]
            .as_str()
            .unwrap()
            .contains(INJ_ADDRESS)
    );
}

#[test]
fn without_a_terminal_or_yes_it_shows_the_price_and_refuses() {
    let parts = ["382000000000000000000", "nothing was sent", "--yes"];
    example(&[]).assert_refused("deploy examples/deploy.toml --json", &parts);
}

#[test]
fn the_key_file_lies_beside_the_deploy_file() {
    example(&[]).assert_refused(
        "deploy examples/deploy.toml --yes",
        &["examples/operator.key"],
    );
}

#[test]
fn an_unknown_key_or_a_bad_value_is_named_with_its_line() {
    for (old, new, named) in [
        ("max_nodes = 20", "max_node = 20", "max_node"),
        ("window_blocks = 3", "window_block = 3", "window_block"),
        ("gas_limit = 300000", "gas_limit = 'lots'", "lots"),
        ("# payout = \"share\"", "payout = 'split'", "split"),
        ("# label = \"lookout\"", "lable = 'x'", "lable"),
    ] {
        let line = EXAMPLE.lines().position(|line| line.starts_with(old));
        let line = format!("line {}", line.unwrap() + 1);
        example(&[(old, new)]).assert_refused(CHECK, &["deploy.toml", named, &line]);
    }
}

#[test]
fn what_the_chain_would_refuse_is_refused_offline() {
    let foreign_owner = format!("owner = '{COSMOS_ADDRESS}'");
    let existing = format!("address = '{INJ_ADDRESS}'");
    for (old, new, message) in [
        (
            "max_nodes = 20",
            "max_nodes = 10001",
            "max_nodes must be from 1 to 10000",
        ),
        (
            "window_blocks = 3",
            "window_blocks = 61",
            "window_blocks must be from 1 to 60",
        ),
        (
            "gas_limit = 300000",
            "gas_limit = 3000001",
            "add up to 3000001",
        ),
        ("# owner = \"inj1...\"", &foreign_owner, COSMOS_ADDRESS),
        (
            "lockstep.wasm",
            "sequential.wasm",
            "not the contract lookout-lockstep",
        ),
        ("stale-feed.wasm", "gone.wasm", "gone.wasm"),
        (
            "../artifacts/stale-feed.wasm",
            "deploy.toml",
            "not a Wasm file",
        ),
        ("# label = \"lookout\"", "code_id = 4", "exactly one of"),
        ("# label = \"lookout\"", "label = ' x'", "label \" x\""),
        (
            "protocol = \"${protocol}\"",
            "protocol = '${protocl}'",
            "${protocl}",
        ),
        ("\"BTC\"", "'${protocol}'", "[validator]"),
        ("msg = { protocol", "# { protocol", "instantiate message"),
        (
            "code = \"../artifacts/lockstep.wasm\"",
            &existing,
            "[validator] needs one too",
        ),
    ] {
        example(&[(old, new)]).assert_refused(CHECK, &["deploy.toml", message]);
    }
}

#[test]
fn a_file_saved_on_windows_reads_the_same() {
    let folder = example(&[]);
    // How an endpoint hangs up differs from run to run.
    let settled = |folder: &Folder| {
        let mut report = folder.json(CHECK);
        report["unchecked"].take();
        report
    };
    let clean = settled(&folder);
    let text = std::fs::read_to_string(folder.path("examples/deploy.toml")).unwrap();
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into_bytes(), utf16] {
        folder.write("examples/deploy.toml", bytes);
        assert_eq!(settled(&folder), clean);
    }
}

#[test]
fn attested_mode_is_priced_as_such_only_under_the_aws_root() {
    let verifier =
        "[verifier]\ncode = '../artifacts/nitro-verifier.wasm'\ntrusting_period_seconds = 3600";
    let ballots = "[rules.commit_reveal]\nperiod_blocks = 20\ncommit_blocks = 2\nreveal_blocks = 5";
    let other_root = format!("root_sha256 = '{}', ", "00".repeat(32));
    for (msg, cost, warnings) in [
        ("{}".into(), 120 * 12 + 48, 0),
        ("{ root_sha256 = '00' }".into(), 1000 - 120 + 25, 1),
        (verifier_msg(""), 120 * 12 + 48, 0),
        (verifier_msg(&other_root), 1000 - 120 + 25, 1),
    ] {
        let rules = format!("{verifier}\nmsg = {msg}\n{ballots}");
        let report = priced("commit-reveal.wasm", &rules, "pool = 12");
        assert_eq!(report["cost_of_silence"], cost.to_string());
        assert_eq!(report["warnings"].as_array().unwrap().len(), warnings);
    }
    let lockstep = format!("{verifier}\nmsg = {{}}\n{LOCKSTEP}");
    example(&[(LOCKSTEP, &lockstep)]).assert_refused(CHECK, &["only with [rules.commit_reveal]"]);
}
