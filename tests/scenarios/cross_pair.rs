//! A Band pair whose quote is not USD, and which so has two clocks. Block H is made at second H.

use cosmwasm_std::Binary;
use lookout_tests::*;

/// The clocks with the base as the newer symbol, and with the quote.
fn either_way(older: u64, newer: u64) -> [[u64; 2]; 2] {
    [[newer, older], [older, newer]]
}

/// Five nodes with λ = 300, at the start of round 0. The feed says 10,300.
fn deployed(validator: Validator, clocks: [u64; 2]) -> (Suite, MockBand) {
    let feed = MockBand::default();
    feed.publish_cross(10_300, clocks);
    let plan = Protocol::Lockstep.with_nodes(5).judged_by(validator, &feed);
    let mut suite = plan.set("params.penalty", "300").build();
    suite.go_to(0, 0);
    (suite, feed)
}

fn incident_ids(suite: &Suite) -> Vec<String> {
    let alerts = suite.alerts().into_iter();
    alerts.map(|alert| alert.incident.unwrap().id).collect()
}

fn naming(update: u64) -> Binary {
    update.to_string().into_bytes().into()
}

#[test]
fn a_replayed_report_proves_nothing_against_a_rate_that_has_moved_since() {
    for clocks in either_way(START - 100, START - 20) {
        let (mut suite, _) = deployed(Validator::PriceDeviation, clocks);
        let sent = suite.alert(5, &report(START - 72, &[10_000; 3]));
        assert_eq!(suite.go_to(1, 0).gains(), [0; 5], "{clocks:?}");
        sent.refused(&["no newer than the feed's update at 980"]);
    }
}

#[test]
fn a_wrong_rate_is_an_incident_of_the_update_that_made_it() {
    for clocks in either_way(START - 100, START - 20) {
        let (mut suite, _) = deployed(Validator::PriceDeviation, clocks);
        suite.alert(5, &report(START - 19, &[10_000; 3])).unwrap();
        assert_eq!(suite.go_to(1, 0).gains(), [-300, -300, -300, -300, 1200]);
        let ids = incident_ids(&suite);
        assert!(ids[0].starts_with("deviation:980:"), "{ids:?}");
    }
}

#[test]
fn each_symbols_outage_can_be_proven_while_the_other_lasts() {
    for clocks in either_way(800, 850) {
        let (mut suite, _) = deployed(Validator::StaleFeed, clocks);
        suite.alert(1, &naming(800)).unwrap();
        suite.go_to(1, 0).alert(1, &naming(850)).unwrap();
        assert_eq!(incident_ids(&suite), ["stale:850", "stale:800"]);
    }
}

#[test]
fn a_fresh_symbol_has_no_outage_and_does_not_hide_the_others() {
    for clocks in either_way(800, START - 20) {
        let (mut suite, _) = deployed(Validator::StaleFeed, clocks);
        (suite.alert(1, &naming(START - 20))).refused(&["fresh for 60 seconds"]);
        suite.alert(1, &naming(800)).unwrap();
    }
}

#[test]
fn evidence_of_the_outage_that_is_mended_stands_for_the_one_that_remains() {
    let (mut suite, feed) = deployed(Validator::StaleFeed, [800, 850]);
    feed.publish_cross(10_300, [START, 850]);
    suite.alert(5, &naming(850)).unwrap();
    for number in 1..=4 {
        suite.alert(number, &naming(800)).unwrap();
    }
    assert_eq!(suite.go_to(1, 0).gains(), [0; 5]);
}
