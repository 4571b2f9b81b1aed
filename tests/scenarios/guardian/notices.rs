//! The guardian as a subscriber.

use lookout_tests::*;
use serde_json::json;

use super::{guarded, wait, with};

fn retry_notice(suite: &mut Suite, guardian: &Guardian, round: u64) {
    let msg = json!({"retry_notice": {"round": round, "subscriber": guardian.0}});
    suite.send(&stranger(), &msg).unwrap();
    assert!(suite.undelivered(round).is_empty());
}

fn raise_fail_safe(suite: &mut Suite, round: u64) {
    suite.commit_all(round, &[(1, NO_ALERT), (2, NO_ALERT)]);
    suite.go_to(round, 9).settle().unwrap();
}

#[test]
fn a_paid_alert_pauses_in_every_protocol_whatever_the_grace() {
    for protocol in Protocol::ALL {
        let mut suite = protocol.with_nodes(3).build();
        let (_, target) = suite.guard_a_target(json!({"grace_blocks": 100_000}));
        suite.play(0, &[2]);
        assert_eq!(suite.pauses(&target), [suite.alerts()[0].height]);
    }
}

#[test]
fn only_the_protocol_may_send_a_notice() {
    let (mut suite, guardian, _) = guarded(json!({}));
    let incident = json!({"id": "a", "onset": {"height": 1}});
    let notice = json!({"lookout_alert": {"round": 0, "cause": "proven", "incident": incident}});
    (guardian.send(&mut suite, &owner(), notice)).refused(&["only the protocol"]);
}

#[test]
fn a_notice_of_what_was_just_reported_is_taken_and_does_nothing() {
    let (mut suite, guardian, target) = guarded(json!({}));
    let evidence = suite.validator.incident("a");
    suite.go_to_height(START - 5);
    guardian.report(&mut suite, &evidence).unwrap();
    suite.go_to(0, 0).alert(1, &evidence).unwrap();
    assert_eq!(suite.pauses(&target), [START - 5]);
    assert!(suite.undelivered(0).is_empty());
}

#[test]
fn a_late_notice_acts_unless_its_incident_was_dismissed() {
    for is_dismissed in [false, true] {
        let mut suite = Protocol::Lockstep.with_nodes(1).build();
        // A subscriber that is added within a round has that round's notice held.
        let (guardian, target) = suite.go_to(0, 0).guard_a_target(json!({}));
        let evidence = suite.validator.incident("a");
        suite.alert(1, &evidence).unwrap();
        if is_dismissed {
            guardian.dismiss(&mut suite, "a").unwrap();
        }
        wait(&mut suite, 500);
        retry_notice(&mut suite, &guardian, 0);
        assert_eq!(suite.pauses(&target).is_empty(), is_dismissed);
    }
}

#[test]
fn a_notice_repeats_a_reported_incident_only_within_its_own_round() {
    for (offset, runs) in [(9, 2), (10, 1)] {
        let mut suite = Protocol::Lockstep.with_nodes(1).build();
        let (guardian, target) = (suite.go_to(0, 0)).guard_a_target(json!({"cooldown_blocks": 5}));
        let evidence = suite.validator.incident("a");
        guardian.report(&mut suite, &evidence).unwrap();
        suite.alert(1, &evidence).unwrap();
        retry_notice(suite.go_to(0, offset), &guardian, 0);
        assert_eq!(suite.pauses(&target).len(), runs);
    }
}

#[test]
fn the_fail_safe_runs_only_the_actions_that_ask_for_it_and_hides_no_incident() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let [mild, drastic] = [(); 2].map(|()| suite.new_target());
    let cautious = with(mild.action("mild"), "on_fail_safe", true);
    suite.guard(
        json!({"actions": [with(cautious, "id_prefix", "other:"), drastic.action("drastic")]}),
    );
    raise_fail_safe(&mut suite, 0);
    raise_fail_safe(&mut suite, 1);
    assert_eq!(suite.pauses(&mild), [START + 9, START + 21]);
    assert!(suite.pauses(&drastic).is_empty());
    suite.play(2, &[1, 2]);
    assert_eq!(suite.pauses(&drastic).len(), 1);
}

#[test]
fn dismissing_the_fail_safe_silences_its_late_notice_and_not_the_open_rounds() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let target = suite.go_to(0, 0).new_target();
    let action = with(target.action("pause"), "on_fail_safe", true);
    let guardian = suite.guard(json!({"actions": [action]}));
    raise_fail_safe(&mut suite, 0);
    suite.commit_all(1, &[(1, NO_ALERT), (2, NO_ALERT)]);
    suite.go_to(1, 8);
    guardian.dismiss(&mut suite, "missing reveals").unwrap();
    retry_notice(&mut suite, &guardian, 0);
    assert!(suite.pauses(&target).is_empty());
    suite.go_to(1, 9).settle().unwrap();
    assert_eq!(suite.pauses(&target), [START + 21]);
}
