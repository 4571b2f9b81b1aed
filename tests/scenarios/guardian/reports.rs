//! When a report acts.

use cosmwasm_std::{Binary, Timestamp};
use lookout_api::validator::{Onset, Verdict};
use lookout_tests::*;
use serde_json::json;

use super::{guarded, wait, with};

#[test]
fn a_stranger_pauses_at_once_and_the_protocol_knows_nothing_of_it() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(3).build();
        let (guardian, target) = suite.guard_a_target(json!({}));
        let evidence = (suite.validator).accept("fresh", "a", Onset::Height(GENESIS));
        let before = suite.storage();
        suite.take_usage();
        guardian.report(&mut suite, &evidence).unwrap();
        assert_eq!(suite.pauses(&target), [GENESIS]);
        assert_eq!(suite.take_usage(), Usage::default());
        assert_eq!(suite.storage(), before);
    }
}

#[test]
fn bribed_nodes_that_report_first_leave_the_lone_alerter_its_prize() {
    let (mut suite, guardian, _) = guarded(json!({}));
    let evidence = suite.validator.incident("a");
    suite.go_to(0, 0);
    let report = json!({"report": {"evidence": evidence}});
    guardian.send(&mut suite, &node(2), report).unwrap();
    suite.alert(1, &evidence).unwrap();
    suite.go_to(1, 0);
    assert_eq!(suite.gains(), [200, -100, -100]);
}

#[test]
fn evidence_that_proves_nothing_is_refused_with_its_cause() {
    let (mut suite, guardian, target) = guarded(json!({}));
    let reason = "too old".into();
    let lapsed = suite.validator.judge("old", Verdict::Lapsed { reason });
    let oversized = (suite.validator).accept([7; 65], "a", Onset::Height(1));
    let unnamed = (suite.validator).accept("x", "missing reveals", Onset::Height(1));
    for (evidence, words) in [
        (Binary::from(b"false"), ["refused", "all is well"]),
        (lapsed, ["lapsed", "too old"]),
        (oversized, ["65 bytes", "limit is 64"]),
        (unnamed, ["validator failed", "not an incident id"]),
    ] {
        guardian.report(&mut suite, &evidence).refused(&words);
    }
    let evidence = suite.validator.incident("a");
    suite.validator.set_broken(true);
    (guardian.report(&mut suite, &evidence)).refused(&["validator failed", "out of order"]);
    assert!(suite.pauses(&target).is_empty());
}

#[test]
fn an_incident_that_has_paid_and_still_stands_acts_again_after_each_cooldown() {
    let (mut suite, guardian, target) = guarded(json!({"cooldown_blocks": 20}));
    let evidence = suite.validator.incident("a");
    suite.go_to(0, 0).alert(1, &evidence).unwrap();
    wait(&mut suite, 19);
    (guardian.report(&mut suite, &evidence)).refused(&["acted at height 1000", "from height 1020"]);
    wait(&mut suite, 1);
    guardian.report(&mut suite, &evidence).unwrap();
    assert_eq!(suite.pauses(&target), [1000, 1020]);

    suite.validator.mend();
    wait(&mut suite, 20);
    guardian.report(&mut suite, &evidence).refused(&["refused"]);
}

#[test]
fn a_deviation_that_has_paid_acts_again_when_it_grows() {
    let feed = MockBand::default();
    feed.publish(10_000, START - 100);
    let plan = Protocol::Lockstep.with_nodes(2);
    let mut suite = plan.judged_by(Validator::PriceDeviation, &feed).build();
    let (guardian, target) = suite.guard_a_target(json!({}));
    let slight = report(START - 30, &[10_210; 3]);
    suite.go_to(0, 0).alert(1, &slight).unwrap();

    let doubled = report(START + 5, &[20_000; 3]);
    (suite.go_to(1, 0).alert(1, &doubled)).refused(&["already paid"]);
    guardian.report(&mut suite, &doubled).unwrap();
    assert_eq!(suite.pauses(&target), [1000, 1010]);
}

#[test]
fn a_rounds_second_incident_acts_though_no_notice_tells_of_it() {
    let (mut suite, guardian, target) = guarded(json!({}));
    let [first, second] = ["a", "b"].map(|id| suite.validator.incident(id));
    suite.go_to(0, 0).alert(1, &first).unwrap();
    suite.go_to(0, 1).alert(2, &second).unwrap();
    assert_eq!(suite.pauses(&target), [1000]);
    guardian.report(&mut suite, &second).unwrap();
    assert_eq!(suite.pauses(&target), [1000, 1001]);
}

#[test]
fn a_report_is_judged_without_the_rounds_proof() {
    let (mut suite, guardian, _) = guarded(json!({}));
    let [first, second] = ["a", "b"].map(|id| suite.validator.incident(id));
    suite.go_to(0, 0).alert(1, &first).unwrap();
    guardian.report(&mut suite, &second).unwrap();
    assert_eq!(suite.validator.last_proven(), None);
}

#[test]
fn the_grace_is_the_least_age_of_an_onset_in_blocks_or_in_time() {
    // A block takes at most two seconds.
    let time = Onset::Time(Timestamp::from_seconds(GENESIS));
    for (onset, blocks) in [(Onset::Height(GENESIS), 4), (time, 8)] {
        let (mut suite, guardian, target) = guarded(json!({"grace_blocks": 4}));
        let evidence = suite.validator.accept("a", "a", onset);
        wait(&mut suite, blocks - 1);
        guardian.report(&mut suite, &evidence).refused(&["grace"]);
        wait(&mut suite, 1);
        guardian.report(&mut suite, &evidence).unwrap();
        assert_eq!(suite.pauses(&target), [GENESIS + blocks]);
    }
}

#[test]
fn an_action_with_a_prefix_runs_only_for_its_ids() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let [stale, wrong] = [(); 2].map(|()| suite.new_target());
    let guardian = suite.guard(json!({"actions": [
        with(stale.action("stale"), "id_prefix", "stale:"),
        with(wrong.action("wrong"), "id_prefix", "deviation:"),
    ]}));
    let [outage, other] = ["stale:5", "not-stale:5"].map(|id| suite.validator.incident(id));
    guardian.report(&mut suite, &outage).unwrap();
    guardian.report(&mut suite, &other).refused(&["no action"]);
    assert_eq!(suite.pauses(&stale).len(), 1);
    assert!(suite.pauses(&wrong).is_empty());
}

#[test]
fn a_proof_about_a_past_block_acts_once_and_only_a_later_one_acts_again() {
    for is_asked in [true, false] {
        let mut suite = Protocol::Lockstep.with_nodes(1).build();
        suite.validator.set_proves_past(is_asked);
        let terms = json!({"proves_past": !is_asked});
        let (guardian, target) = suite.guard_a_target(terms);
        let proof = |height: u64| Onset::Height(height);
        let [early, middle, late] =
            [10, 20, 30].map(|at| suite.validator.accept(at.to_string(), "a", proof(at)));
        guardian.report(&mut suite, &middle).unwrap();
        wait(&mut suite, 10_000);
        for spent in [&middle, &early] {
            (guardian.report(&mut suite, spent)).refused(&["only a later onset"]);
        }
        guardian.report(&mut suite, &late).unwrap();
        assert_eq!(suite.pauses(&target).len(), 2);
    }
}

#[test]
fn two_pieces_of_evidence_cannot_take_turns_to_dodge_the_cooldown() {
    let (mut suite, guardian, target) = guarded(json!({"cooldown_blocks": 5}));
    let [early, late] =
        [10, 20].map(|at: u64| (suite.validator).accept(at.to_string(), "a", Onset::Height(at)));
    guardian.report(&mut suite, &late).unwrap();
    wait(&mut suite, 5);
    guardian.report(&mut suite, &early).unwrap();
    guardian.report(&mut suite, &late).refused(&["act again"]);
    assert_eq!(suite.pauses(&target), [GENESIS, GENESIS + 5]);
}

#[test]
fn a_dismissal_covers_the_onsets_so_far_and_no_later_one() {
    let kinds: [fn(u64) -> Onset; 2] =
        [Onset::Height, |at| Onset::Time(Timestamp::from_seconds(at))];
    for onset in kinds {
        let (mut suite, guardian, target) = guarded(json!({}));
        let [harmless, unseen, real] = [GENESIS - 5, GENESIS + 1, GENESIS + 2]
            .map(|at| suite.validator.accept(at.to_string(), "a", onset(at)));
        guardian.report(&mut suite, &harmless).unwrap();
        wait(&mut suite, 1);
        guardian.dismiss(&mut suite, "a").unwrap();
        wait(&mut suite, 1);
        guardian.report(&mut suite, &unseen).refused(&["dismissed"]);
        guardian.report(&mut suite, &real).unwrap();
        wait(&mut suite, 500);
        (guardian.report(&mut suite, &harmless)).refused(&["dismissed"]);
        assert_eq!(suite.pauses(&target), [GENESIS, GENESIS + 2]);
    }
}

#[test]
fn a_dismissal_covers_a_signed_report_that_acted_though_dated_ahead() {
    let (mut suite, guardian, _) = guarded(json!({}));
    let ahead = Onset::Time(Timestamp::from_seconds(GENESIS + 3));
    let evidence = suite.validator.accept("a", "a", ahead);
    guardian.report(&mut suite, &evidence).unwrap();
    guardian.dismiss(&mut suite, "a").unwrap();
    wait(&mut suite, 500);
    (guardian.report(&mut suite, &evidence)).refused(&["dismissed"]);
}

#[test]
fn the_outlook_agrees_with_what_a_report_then_does() {
    let (mut suite, guardian, _) = guarded(json!({"cooldown_blocks": 3, "grace_blocks": 2}));
    let evidence = suite.validator.accept("a", "a", Onset::Height(GENESIS));
    let incidents = json!([{"id": "a", "onset": {"height": GENESIS}}]);
    let mut acted = Vec::new();
    for block in 0..10 {
        let outlook = guardian.query(&suite, json!({"outlook": {"incidents": incidents}}));
        let is_due = outlook["incidents"][0]["obstacle"].is_null();
        assert_eq!(outlook["incidents"][0]["has_acted"], !acted.is_empty());
        assert_eq!(guardian.report(&mut suite, &evidence).is_ok(), is_due);
        acted.extend(is_due.then_some(block));
        wait(&mut suite, 1);
    }
    assert_eq!(acted, [2, 5, 8]);
}
