use std::fs;

use lookout_api::subscriber::Cause;
use lookout_api::validator::Verdict;
use lookout_node::watch::Concern;
use lookout_tests::{Protocol, node};

use crate::net::{FROM_CHAIN, Net};

/// Commits count in blocks 0 to 2 of a round of 12, and reveals in 3 to 8.
fn watched(nodes: usize) -> Net {
    let mut net = Net::new(Protocol::SlashAbsent.with_nodes(nodes));
    net.watch(1, FROM_CHAIN);
    net
}

#[test]
fn a_quiet_round_gets_one_commit_and_one_reveal() {
    let mut net = watched(1);
    net.run_to(2, -1);
    assert_eq!(net.heights_of("commit"), [0, 12]);
    assert_eq!(net.heights_of("reveal"), [3, 15]);
    assert_eq!(net.suite().alerts(), []);
}

#[test]
fn a_commit_asks_for_the_same_gas_whatever_it_hides() {
    let mut net = watched(1);
    net.run_to(0, 9);
    net.break_feed("stale");
    net.run_to(1, 0);
    let [quiet, alerting] = [0, 2].map(|at| net.chain().included[at].1.gas_limit);
    assert_eq!(quiet, alerting);
}

#[test]
fn a_watcher_killed_after_its_commit_reveals_what_it_committed_to() {
    let mut net = watched(2);
    net.break_feed("stale");
    net.run_to(0, 0);
    net.kill(1);
    net.suite().validator.show(None);
    net.run_to(0, 6);
    net.watch(1, FROM_CHAIN);
    net.run_to(0, 9);
    assert_eq!(net.suite().payoffs(0), [(1, 100), (2, -100)]);
}

#[test]
fn a_commit_that_lands_after_a_restart_is_still_revealed() {
    let mut net = watched(1);
    net.chain().is_congested = true;
    net.run_to(0, 0);
    net.kill(1);
    // The new watcher would choose otherwise, and sends a second commit behind the first.
    net.break_feed("stale");
    net.watch(1, FROM_CHAIN);
    net.chain().is_congested = false;
    net.run_to(0, 9);
    let [first, second] = [0, 1].map(|at| net.chain().included[at].1.msg.clone());
    assert_eq!(first, second);
    assert_eq!(net.suite().alerts(), []);
}

#[test]
fn with_a_disk_that_takes_nothing_the_node_commits_reveals_and_complains() {
    let mut net = watched(1);
    let obstacle = net.state_dir(1).join("draft");
    fs::create_dir(&obstacle).unwrap();
    net.run_to(0, 6);
    assert_eq!(net.heights_of("commit"), [0]);
    assert_eq!(net.heights_of("reveal"), [3]);
    let problem = net.problem(1, Concern::State).unwrap();
    assert!(problem.contains("opening-0.json"), "{problem}");

    fs::remove_dir(obstacle).unwrap();
    net.step();
    assert_eq!(net.problem(1, Concern::State), None);
    assert!(net.state_dir(1).join("opening-0.json").exists());
}

#[test]
fn a_damaged_file_that_no_duty_needs_is_set_aside() {
    for name in ["identity.json", "evidence.json", "news.json"] {
        let mut net = watched(1);
        net.kill(1);
        fs::write(net.state_dir(1).join(name), "{\"vers").unwrap();
        net.watch(1, FROM_CHAIN);
        net.run_to(0, 1);
        assert_eq!(net.heights_of("commit"), [0]);
        let aside = net.state_dir(1).join(format!("{name}.damaged"));
        assert_eq!(fs::read_to_string(aside).unwrap(), "{\"vers");
    }
}

#[test]
fn a_lost_or_damaged_opening_is_reported_and_the_next_round_goes_on() {
    for (content, complaint) in [
        (None, "has no opening"),
        (Some("{"), "damaged"),
        (Some(r#"{"version":2}"#), "version 2"),
    ] {
        let mut net = watched(1);
        net.run_to(0, 0);
        let path = net.state_dir(1).join("opening-0.json");
        (content.map_or_else(|| fs::remove_file(&path), |text| fs::write(&path, text))).unwrap();
        net.run_to(0, 5);
        let problem = net.problem(1, Concern::Duty).unwrap();
        assert!(problem.contains(complaint), "{problem}");
        net.run_to(1, 9);
        assert_eq!(net.heights_of("reveal"), [15]);
    }
}

#[test]
fn old_openings_are_removed() {
    let mut net = watched(1);
    net.run_to(5, 0);
    let names = fs::read_dir(net.state_dir(1)).unwrap();
    let mut names: Vec<_> = names.map(|entry| entry.unwrap().file_name()).collect();
    names.retain(|name| name.to_string_lossy().starts_with("opening"));
    names.sort();
    assert_eq!(names, ["opening-4.json", "opening-5.json"]);
}

#[test]
fn files_of_version_1_are_read() {
    let mut net = Net::new(Protocol::SlashAbsent.with_nodes(2));
    let (dir, contract) = (net.state_dir(1), net.suite().contract.clone());
    let evidence = net.suite().validator.incident("stale");
    net.suite().go_to(0, 0);
    let action = lookout_tests::alerting(&evidence);
    net.suite().commit(1, &action).unwrap();
    let query = lookout_api::QueryMsg::Commitment {
        node: node(1).into(),
    };
    let published: serde_json::Value = net.suite().query(query);
    let (node, nonce) = (node(1), hex::encode(lookout_tests::nonce(1)));
    let commitment = &published["commitment"]["commitment"];
    fs::create_dir(&dir).unwrap();
    for (name, fields) in [
        (
            "identity.json",
            format!(r#""chain_id":"lookout-test","contract":"{contract}","node":"{node}""#),
        ),
        ("news.json", r#""alerted":null,"settled":null"#.into()),
        (
            "opening-0.json",
            format!(
                r#""round":0,"action":{{"alert":{{"evidence":"c3RhbGU="}}}},"nonce":"{nonce}","commitment":{commitment}"#
            ),
        ),
    ] {
        fs::write(dir.join(name), format!(r#"{{"version":1,{fields}}}"#)).unwrap();
    }
    net.watch(1, FROM_CHAIN);
    net.run_to(0, 9);
    assert_eq!(net.suite().payoffs(0), [(1, 100), (2, -100)]);
}

#[test]
fn a_state_folder_serves_one_watcher_and_one_node() {
    let mut net = watched(2);
    let shared = format!("{FROM_CHAIN}\nstate_dir = '1'");
    let error = net.try_watch(2, node(2), &shared).unwrap_err();
    assert!(error.to_string().contains("another watcher"), "{error}");
    net.kill(1);
    // A command that another test is just starting holds a copy of the lock for a moment.
    net.step_until(|net| {
        let error = net.try_watch(2, node(2), &shared).unwrap_err();
        error.to_string().contains(node(1).as_str())
    });
}

#[test]
fn a_node_whose_source_fails_waits_and_then_commits_to_no_alert() {
    let mut net = Net::new(Protocol::SlashAbsent.with_nodes(1));
    net.watch(1, "evidence = { source = 'command', command = ['false'] }");
    net.run_to(0, 9);
    assert_eq!(net.history(), [("commit".into(), 1), ("reveal".into(), 3)]);
}

#[test]
fn lapsed_evidence_is_revealed_and_refused_evidence_costs_no_gas() {
    let reason = String::from("over");
    let lapsed = Verdict::Lapsed {
        reason: reason.clone(),
    };
    for (verdict, reveals) in [(lapsed, 1), (Verdict::Refused { reason }, 0)] {
        let mut net = watched(1);
        net.break_feed("stale");
        net.run_to(0, 0);
        net.suite().validator.judge("stale", verdict);
        net.run_to(0, 9);
        assert_eq!(net.heights_of("reveal").len(), reveals);
    }
}

#[test]
fn a_node_commits_from_its_first_round_on_duty() {
    let mut net = Net::new(Protocol::CommitReveal.with_nodes(0));
    net.suite().go_to(0, 0).stake(1, 500).unwrap();
    net.watch(1, FROM_CHAIN);
    net.run_to(1, 9);
    assert_eq!(net.heights_of("commit"), [12]);
}

#[test]
fn the_fail_safe_reaches_subscribers_without_waiting_for_the_next_round() {
    let mut net = watched(2);
    let subscriber = net.suite().subscribe();
    net.run_to(0, 10);
    let notices = net.suite().notices(&subscriber);
    assert_eq!(notices[0].cause, Cause::MissingReveals);
}
