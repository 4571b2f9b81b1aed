//! The binary, run as a user runs it.

use std::process::{Command, Output};

use serde_json::{Value, json};

fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lookout"));
    command.args(line.split(' '));
    command
}

fn stdout(line: &str) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command(line).output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

fn simulate(flags: &str) -> Value {
    serde_json::from_str(&stdout(&format!("simulate --json --protocol {flags}"))).unwrap()
}

#[track_caller]
fn assert_refused(flags: &str, message: &str) {
    let output = command(&format!("simulate --protocol {flags}"))
        .output()
        .unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(matches!(output.status.code(), Some(1 | 2)), "{stderr}");
    assert!(output.stdout.is_empty());
    assert!(stderr.contains(message), "{stderr}");
}

#[test]
fn two_alerters_of_five_share_three_penalties() {
    let report = simulate("lockstep --nodes 5 --penalty 100 --alerters 2,4");
    assert_eq!(report["alerted"], true);
    assert_eq!(
        report["payoffs"],
        json!(["-100", "150", "-100", "150", "-100"])
    );
}

#[test]
fn each_flag_reaches_the_contract() {
    for (flags, payoffs) in [
        ("lockstep --alerters 1,2 --bounty 5", ["7", "7", "-10"]),
        ("burned --alerters 1,2 --bounty 5", ["2", "2", "-10"]),
        (
            "tee --alerters 1,3 --absent 3 --round 1000000000000",
            ["20", "-10", "-10"],
        ),
        ("tee --absent 2 --slash-absent", ["0", "-10", "0"]),
        ("sequential --alerters 2", ["-10", "10", "0"]),
        ("sequential --alerters 2 --round 1", ["-10", "20", "-10"]),
        (
            "sequential --alerters 3 --round 1 --order rotating",
            ["0", "-10", "10"],
        ),
        (
            "commit-reveal --alerters 1 --absent 3",
            ["20", "-10", "-10"],
        ),
        ("commit-reveal --absent 3", ["0", "0", "0"]),
        ("commit-reveal --absent 3 --slash-absent", ["0", "0", "-10"]),
    ] {
        let report = simulate(&format!("{flags} --nodes 3 --penalty 10"));
        assert_eq!(report["alerted"], true, "{flags}");
        assert_eq!(report["payoffs"], json!(payoffs), "{flags}");
    }
}

#[test]
fn without_alerters_the_round_is_quiet() {
    for flags in ["", " --alerters="] {
        let report = simulate(&format!("lockstep --nodes 2 --penalty 10{flags}"));
        assert_eq!(report["alerted"], false);
        assert_eq!(report["payoffs"], json!(["0", "0"]));
    }
}

#[test]
fn amounts_beyond_64_bits_stay_exact() {
    let penalty = "1000000000000000000000000000001";
    let report = simulate(&format!(
        "lockstep --nodes 2 --penalty {penalty} --alerters 1"
    ));
    assert_eq!(report["payoffs"], json!([penalty, format!("-{penalty}")]));
}

#[test]
fn node_numbers_must_be_in_range_and_distinct() {
    for (flag, message) in [
        ("--alerters 0", "node 0, and nodes are numbered from 1 to 3"),
        ("--alerters 1,4", "the alerters include node 4"),
        ("--absent 4", "the absent nodes include node 4"),
        ("--alerters 2,1,2", "node 2 twice"),
        ("--absent 1,1", "node 1 twice"),
        ("--alerters 1,x", "\"x\" is not a node number"),
    ] {
        assert_refused(
            &format!("commit-reveal --nodes 3 --penalty 1 {flag}"),
            message,
        );
    }
}

#[test]
fn a_flag_of_another_protocol_is_refused() {
    for (flags, message) in [
        (
            "lockstep --absent 1",
            "--absent applies only to commit-reveal",
        ),
        (
            "sequential --slash-absent",
            "--slash-absent applies only to",
        ),
        (
            "burned --order rotating",
            "--order applies only to sequential",
        ),
    ] {
        assert_refused(&format!("{flags} --nodes 3 --penalty 1"), message);
    }
}

#[test]
fn impossible_sizes_are_refused() {
    let (most, quarter) = (u128::MAX, u128::MAX / 4);
    for (flags, message) in [
        ("0 --penalty 1".into(), "from 1 to 10000, and it is 0"),
        ("10001 --penalty 1".into(), "and it is 10001"),
        ("3 --penalty 0".into(), "penalty must be at least 1"),
        ("3 --penalty -1".into(), "invalid value '-1' for '--penalty"),
        (format!("3 --penalty {most}"), "too large"),
        (format!("3 --penalty {quarter}"), "would overflow"),
        (format!("3 --penalty 1 --bounty {most}"), "would overflow"),
        (format!("3 --penalty 1 --round {}", u64::MAX), "too late"),
    ] {
        assert_refused(&format!("lockstep --nodes {flags}"), message);
    }
}

#[test]
fn the_demo_tells_every_protocols_story() {
    let text = stdout("demo");
    assert_eq!(text.matches("the circuit breaker tripped").count(), 5);
    assert_eq!(text.matches("nodes 1-5 staked 200").count(), 5);
    let report: Value = serde_json::from_str(&stdout("demo --json")).unwrap();
    let runs = report["runs"].as_array().unwrap();
    let names: Vec<_> = runs.iter().map(|run| &run["protocol"]).collect();
    assert_eq!(
        names,
        ["lockstep", "burned", "sequential", "commit-reveal", "tee"]
    );
}

#[test]
fn the_demo_ends_with_the_market_paused_and_shows_both_times() {
    let text = stdout("demo");
    for (line, times) in [
        ("a user borrowed 1000 from the market", 5),
        ("a reporter with no stake sent evidence", 5),
        ("the guardian paused the market", 5),
        ("the market refused a loan: borrowing has been paused", 5),
        ("paused at height 108, 1 block after", 5),
        ("paid at height 114, 7 blocks after", 1),
    ] {
        assert_eq!(text.matches(line).count(), times, "{line}");
    }
    let report: Value = serde_json::from_str(&stdout("demo --json")).unwrap();
    assert_eq!(
        report["runs"][0]["pause"],
        json!({
            "provable_at_height": 107,
            "paused_at_height": 108,
            "paused_after_blocks": 1,
            "paid_at_height": 111,
            "paid_after_blocks": 4,
            "borrow_refusal": "borrowing has been paused since height 108",
        })
    );
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let line = "simulate --protocol lockstep --nodes 5 --penalty 100 --alerters 2,4";
    let example = format!("$ lookout {line}\n{}```", stdout(line));
    assert!(
        include_str!("../../../docs/cli.md").contains(&example),
        "{example}"
    );
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command("demo").stdout(writer).output().unwrap();
    assert!(output.status.success());
    assert!(output.stderr.is_empty());
}

#[test]
fn each_shell_gets_completions_down_to_the_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(
            stdout(&format!("completions {shell}")).contains("slash-absent"),
            "{shell}"
        );
    }
}
