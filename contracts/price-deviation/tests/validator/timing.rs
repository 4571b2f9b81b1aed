//! When a report counts, and for which incident.

use cosmwasm_std::{Timestamp, Uint256};
use lookout_api::validator::{Incident, Onset};
use lookout_redstone::testing::{TestKey, payload};

use crate::suite::{NOW, REPORTED, Suite, UPDATED, report};

fn halved(seconds: u64) -> Vec<u8> {
    report(seconds, &[5_000; 3])
}

fn onset(seconds: u64) -> Onset {
    Onset::Time(Timestamp::from_seconds(seconds))
}

/// Another node has proven the feed wrong in this round.
fn after_proof() -> Suite {
    let mut suite = Suite::new();
    suite.proven = Some(suite.incident(&halved(REPORTED)));
    suite
}

#[test]
fn the_id_names_the_update_and_the_onset_is_the_reports_time() {
    let mut suite = Suite::new();
    for (seconds, price) in [(1_100, 5_000), (1_150, 20_000)] {
        let expected = Incident {
            id: "deviation:1000:10000000000000000000000e-18".into(),
            onset: onset(seconds),
        };
        assert_eq!(suite.incident(&report(seconds, &[price; 3])), expected);
    }
    suite.update(1_010, 10_000);
    assert_eq!(
        suite.incident(&halved(REPORTED)).id,
        "deviation:1010:10000000000000000000000e-18"
    );
}

#[test]
fn a_report_lapses_after_its_maximum_age() {
    let mut suite = Suite::new();
    suite.now = REPORTED + 300;
    suite.incident(&halved(REPORTED));
    suite.now += 1;
    suite.assert_lapsed(&halved(REPORTED), "counts for 300 seconds");
}

#[test]
fn a_report_may_be_a_minute_ahead_of_the_block() {
    let suite = Suite::new();
    assert_eq!(suite.incident(&halved(NOW + 60)).onset, onset(NOW + 60));
    suite.assert_refused(&halved(NOW + 61), "ahead");
    let last = |key| TestKey(key).package(0xffff_ffff_ffff, &[("ETH", Uint256::one())]);
    suite.assert_refused(&payload(&[1, 2, 3].map(last)), "ahead");
}

#[test]
fn a_report_says_nothing_of_an_update_that_is_as_new() {
    let mut suite = Suite::new();
    suite.update(REPORTED - 1, 10_000);
    suite.incident(&halved(REPORTED));
    for updated in [REPORTED, NOW + 1_000, u64::MAX] {
        suite.update(updated, 10_000);
        suite.assert_lapsed(&halved(REPORTED), "no newer");
    }
}

#[test]
fn a_back_dated_correction_does_not_make_a_committed_node_absent() {
    let mut suite = Suite::new();
    suite.update(REPORTED - 1, 5_000);
    suite.assert_lapsed(&halved(REPORTED), "within");
}

#[test]
fn another_report_joins_the_proof_after_the_feed_is_corrected_or_breaks() {
    let mut suite = after_proof();
    suite.update(NOW, 5_000);
    let joined = suite.incident(&halved(REPORTED + 10));
    assert_eq!(joined.id, suite.proven.as_ref().unwrap().id);
    assert_eq!(joined.onset, onset(REPORTED + 10));
    suite.answer("gone".into());
    assert_eq!(suite.incident(&halved(REPORTED - 10)).id, joined.id);
    suite.proven = None;
    assert!(suite.ask(&halved(REPORTED)).is_err());
}

#[test]
fn a_proof_does_not_revive_a_report_that_has_aged_out() {
    let mut suite = after_proof();
    suite.now = REPORTED + 300;
    assert_eq!(Some(suite.incident(&halved(REPORTED))), suite.proven);
    suite.assert_lapsed(&halved(REPORTED - 10), "counts for 300 seconds");
}

#[test]
fn a_proof_lets_no_worthless_evidence_in() {
    let mut suite = after_proof();
    suite.update(NOW, 5_000);
    suite.assert_refused(&report(REPORTED, &[5_000; 2]), "2 trusted signers");
    suite.assert_lapsed(&report(REPORTED, &[10_000; 3]), "no newer");
    suite.assert_lapsed(&halved(UPDATED), "no newer");
}
