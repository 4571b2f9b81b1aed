//! Evidence, the notice that nodes are owed, and incidents that pay once.

use cosmwasm_std::Timestamp;
use lookout_api::validator::{Onset, Verdict};
use lookout_tests::{Outcome, Protocol, alerting};

const DIRECT: [Protocol; 2] = [Protocol::Lockstep, Protocol::Sequential];

#[test]
fn false_or_lapsed_evidence_is_refused_with_the_validators_reason() {
    for protocol in DIRECT {
        let mut suite = protocol.with_nodes(2).build();
        let lapsed = suite.validator.judge(
            "old",
            Verdict::Lapsed {
                reason: "long mended".into(),
            },
        );
        suite
            .go_to(0, 0)
            .alert(1, &b"false".into())
            .refused(&["all is well"]);
        suite.alert(1, &lapsed).refused(&["long mended"]);
        assert_eq!(suite.cash_out(), [0, 0]);
    }
}

#[test]
fn evidence_may_reach_its_size_limit_and_not_pass_it() {
    for protocol in DIRECT {
        let mut suite = protocol.with_nodes(1).build();
        let [fits, oversized] = [64, 65].map(|size| suite.validator.incident(&"x".repeat(size)));
        suite
            .go_to(0, 0)
            .alert(1, &oversized)
            .refused(&["64", "65"]);
        suite.alert(1, &fits).unwrap();
    }
    let mut suite = Protocol::CommitReveal.with_nodes(1).build();
    let oversized = alerting(&suite.validator.incident(&"x".repeat(65)));
    suite.commit_all(0, &[(1, oversized.clone())]);
    suite.reveal(1, &oversized).refused(&["64", "65"]);
}

#[test]
fn an_incident_pays_once_whatever_the_evidence() {
    for protocol in DIRECT {
        let mut suite = protocol.with_nodes(1).build();
        suite.play(3, &[1]);
        suite.play(4, &[1]);
        for evidence in ["incident-3", "retold"] {
            let evidence = suite
                .validator
                .accept(evidence, "incident-3", Onset::Height(2));
            suite
                .go_to(5, 0)
                .alert(1, &evidence)
                .refused(&["incident-3", "round 3"]);
        }
    }
}

#[test]
fn each_incident_proven_in_a_round_counts_there_and_never_again() {
    let mut suite = Protocol::Lockstep.with_nodes(3).build();
    let [first, second] = ["first", "second"].map(|id| suite.validator.incident(id));
    suite.go_to(0, 0).alert(1, &first).unwrap();
    suite.alert(2, &second).unwrap();
    suite
        .go_to(1, 0)
        .alert(1, &second)
        .refused(&["second", "round 0"]);
    assert_eq!(suite.alerts()[0].incident.as_ref().unwrap().id, "first");
    assert_eq!(suite.gains(), [50, 50, -100]);
}

#[test]
fn an_onset_lies_notice_blocks_before_the_round_opened() {
    for protocol in DIRECT {
        let mut suite = protocol.with_nodes(2).build();
        for onset in [996, 1001, u64::MAX] {
            let evidence = suite
                .validator
                .accept("recent", "recent", Onset::Height(onset));
            suite
                .go_to(0, 2)
                .alert(2, &evidence)
                .refused(&[&onset.to_string(), "995"]);
        }
        let evidence = suite.validator.accept("seen", "seen", Onset::Height(995));
        suite.alert(2, &evidence).unwrap();
    }
}

#[test]
fn an_incident_too_recent_for_one_round_counts_in_the_next() {
    let mut suite = Protocol::Sequential.with_nodes(3).build();
    let evidence = suite.validator.accept("late", "late", Onset::Height(1003));
    suite.go_to(0, 4).alert(3, &evidence).refused(&["1003"]);
    suite.go_to(1, 2).alert(3, &evidence).unwrap();
    assert_eq!(suite.gains(), [-100, 0, 100]);
}

#[test]
fn an_onset_in_time_meets_the_cautious_bound() {
    // At height and second 1002, the cutoff at 995 is 7 blocks of at most 2 seconds ago.
    let bound = Timestamp::from_seconds(988);
    for protocol in DIRECT {
        let mut suite = protocol.with_nodes(2).build();
        for onset in [bound.plus_nanos(1), Timestamp::from_nanos(u64::MAX)] {
            let evidence = suite
                .validator
                .accept("recent", "recent", Onset::Time(onset));
            suite.go_to(0, 2).alert(2, &evidence).refused(&["988"]);
        }
        let evidence = suite.validator.accept("seen", "seen", Onset::Time(bound));
        suite.alert(2, &evidence).unwrap();
    }
}

#[test]
fn the_bound_that_tightens_during_a_window_does_not_slash_a_later_alerter() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    let onset = Onset::Time(Timestamp::from_seconds(990));
    let [first, second] =
        ["first", "second"].map(|bytes| suite.validator.accept(bytes, "stale", onset));
    suite.go_to(0, 0).alert(1, &first).unwrap();
    suite.go_to(0, 2).alert(2, &second).unwrap();
    assert_eq!(suite.validator.last_proven().unwrap().id, "stale");
    assert_eq!(suite.cash_out(), [0, 0]);
}

#[test]
fn mending_the_condition_in_mid_window_does_not_slash_a_later_alerter() {
    let mut suite = Protocol::Lockstep.with_nodes(3).build();
    let evidence = suite.validator.incident("stale");
    suite.go_to(0, 0).alert(1, &evidence).unwrap();
    suite.validator.mend();
    suite.go_to(0, 2).alert(2, &evidence).unwrap();
    suite.alert(3, &b"false".into()).refused(&["all is well"]);
    suite
        .go_to(1, 0)
        .alert(3, &evidence)
        .refused(&["all is well"]);
    assert_eq!(
        (suite.validator.last_proven(), suite.gains()),
        (None, vec![50, 50, -100])
    );
}

#[test]
fn a_malformed_incident_id_is_the_validators_fault() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    for id in ["", "two words", "λ", &"x".repeat(129)] {
        let evidence = suite.validator.accept("evidence", id, Onset::Height(1));
        suite
            .go_to(0, 0)
            .alert(1, &evidence)
            .refused(&["validator"]);
    }
    let evidence = suite
        .validator
        .accept("evidence", &"x".repeat(128), Onset::Height(1));
    suite.alert(1, &evidence).unwrap();
}

#[test]
fn a_broken_validator_locks_no_funds() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    suite.play(0, &[1]);
    let evidence = suite.validator.incident("stale");
    suite.validator.set_broken(true);
    suite
        .go_to(1, 0)
        .alert(2, &evidence)
        .refused(&["validator"]);
    assert_eq!(suite.cash_out(), [100, -100]);
}
