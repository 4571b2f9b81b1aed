//! What `plan` and `deploy --check` say that a cost of silence rests on.

use serde_json::Value;

use crate::folder::{Folder, dead_endpoint};

const CHECK: &str = "deploy deploy.toml --check";
const PLANS: [&str; 3] = [
    "plan --nodes 4 --penalty 120",
    "plan --nodes 4 --gain 50000000",
    "plan --penalty 120 --gain 50000000",
];
/// Four seats and a penalty of 120, so λn(n−1) is 1440.
const TERMS: &str = r#"
[chain]
id = "lookout-1"
rpc = ["ENDPOINT"]
prefix = "inj"
gas_price = "160000000inj"

[protocol]
code = "protocol.wasm"

[params]
denom = "inj"
penalty = 120
max_nodes = 4
unbonding_rounds = 100
notice_blocks = 10
max_block_time_ms = 2000

[validator]
address = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz"
"#;

fn deployment(protocol: &str, rules: &str) -> Folder {
    let folder = Folder::new();
    for (file, name) in [("protocol", protocol), ("verifier", "nitro-verifier")] {
        let wasm = format!("\0asm\x01\0\0\0crates.io:lookout-{name}");
        folder.write(&format!("{file}.wasm"), wasm);
    }
    let terms = TERMS.replace("ENDPOINT", &dead_endpoint());
    folder.write("deploy.toml", format!("{terms}\n{rules}"));
    folder
}

fn attested(slash_absent: bool, trusting_seconds: u32) -> Folder {
    let rules = format!(
        "[rules.commit_reveal]\nperiod_blocks = 20\ncommit_blocks = 2\nreveal_blocks = 5\n\
         slash_absent = {slash_absent}\n\
         [verifier]\ncode = 'verifier.wasm'\ntrusting_period_seconds = {trusting_seconds}\nmsg = {{}}"
    );
    deployment("commit-reveal", &rules)
}

fn text(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.run(line).stdout).unwrap()
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "no {words:?} in: {text}");
}

fn mentions(list: &Value, words: &str) -> bool {
    list.to_string().contains(words)
}

#[test]
fn deploy_warns_that_slash_absent_lets_the_owner_of_the_checkpoint_take_stakes() {
    for slash_absent in [false, true] {
        let warnings = &attested(slash_absent, 1_209_600).json(CHECK)["warnings"];
        let is_warned = mentions(warnings, "slash_absent") && mentions(warnings, "checkpoint");
        assert_eq!(is_warned, slash_absent, "{warnings}");
    }
    assert_says(&text(&attested(true, 1_209_600), CHECK), "take stakes");
}

#[test]
fn deploy_warns_of_a_checkpoint_that_expires_before_a_node_could_leave() {
    // Leaving takes up to 101 rounds of 20 blocks of 2 seconds.
    for (trusting_seconds, is_warned) in [(1_209_600, false), (4_000, true)] {
        let warnings = &attested(true, trusting_seconds).json(CHECK)["warnings"];
        assert_eq!(mentions(warnings, "4040 s"), is_warned, "{warnings}");
    }
}

#[test]
fn deploy_says_that_the_attested_figure_needs_subscribers_to_act_on_missing_reveals() {
    let folder = attested(false, 1_209_600);
    let report = folder.json(CHECK);
    assert_eq!(report["cost_of_silence"], "1440");
    assert!(mentions(&report["caveats"], "missing_reveals"), "{report}");
    assert_says(&text(&folder, CHECK), "missing_reveals");
}

#[test]
fn plan_says_that_the_attested_figure_needs_subscribers_to_act_on_missing_reveals() {
    let folder = Folder::new();
    let tee = &folder.json(PLANS[0])["protocols"]["tee"];
    assert!(mentions(&tee["caveats"], "missing_reveals"), "{tee}");
    for line in PLANS {
        assert_says(&text(&folder, line), "missing_reveals");
    }
}

#[test]
fn deploy_calls_the_lockstep_figure_a_floor_only_for_a_window_of_one_block() {
    for (window, at_most, words) in [(1, false, "costs at least"), (3, true, "costs at most")] {
        let rules = format!("[rules.lockstep]\nperiod_blocks = 60\nwindow_blocks = {window}");
        let folder = deployment("lockstep", &rules);
        let report = folder.json(CHECK);
        assert_eq!(report["cost_of_silence"], "1440");
        assert_eq!(report["at_most"], at_most, "a window of {window}");
        assert_says(&text(&folder, CHECK), words);
    }
}

#[test]
fn plan_says_that_lockstep_with_a_wider_window_costs_at_most_its_figure() {
    for line in PLANS {
        let words = "window of one block; with a wider one it is \"at most\"";
        assert_says(&text(&Folder::new(), line), words);
    }
}

#[test]
fn the_help_of_plan_asks_for_the_whole_gain_of_an_incident() {
    let help = text(&Folder::new(), "plan --help");
    assert_says(&help, "All that a briber gains from one incident");
    assert!(!help.contains("one round"), "{help}");
}

#[test]
fn plan_prices_an_incident_however_many_rounds_it_lasts() {
    let folder = Folder::new();
    for line in PLANS {
        assert_says(&text(&folder, line), "one incident, however many rounds");
    }
    assert_says(&text(&folder, PLANS[1]), "a whole gain of 50000000");
}
