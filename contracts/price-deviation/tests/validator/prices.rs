//! How far is too far.

use cosmwasm_std::Uint256;
use cosmwasm_std::testing::MockApi;
use lookout_api::limits::MAX_INCIDENT_ID_BYTES;
use lookout_api::validator::Verdict;
use lookout_feeds::Feed;
use lookout_price_deviation::msg::InstantiateMsg;
use lookout_redstone::testing::{TestKey, payload};

use crate::suite::{REPORTED, Suite, UPDATED, report, terms};

fn over_pyth(report_decimals: u32) -> Suite {
    let feed = Feed::Pyth {
        address: MockApi::default().addr_make("feed").into(),
        id: [7; 32].into(),
    };
    Suite::with(InstantiateMsg {
        feed,
        report_decimals,
        ..terms()
    })
    .unwrap()
}

fn is_wrong(suite: &Suite, evidence: &[u8]) -> bool {
    match suite.ask(evidence).unwrap() {
        Verdict::Incident(_) => true,
        Verdict::Lapsed { reason } if reason.contains("within") => false,
        other => panic!("{other:?}"),
    }
}

#[test]
fn exactly_the_bound_is_no_incident_on_either_side_in_either_shape() {
    let evidence = report(REPORTED, &[10_000; 3]);
    for mut suite in [Suite::new(), over_pyth(0)] {
        for (price, wrong) in [
            (0, true),
            (9_899, true),
            (9_900, false),
            (10_100, false),
            (10_101, true),
        ] {
            suite.update(UPDATED, price);
            assert_eq!(is_wrong(&suite, &evidence), wrong, "{price}");
        }
    }
}

#[test]
fn a_minority_of_outliers_neither_makes_nor_hides_an_incident() {
    let suite = Suite::new();
    assert!(!is_wrong(
        &suite,
        &report(REPORTED, &[10_000, u128::MAX, 10_000])
    ));
    assert!(is_wrong(
        &suite,
        &report(REPORTED, &[1, 10_000, 1, 10_000, 1])
    ));
}

#[test]
fn an_even_median_is_the_unrounded_mean_of_the_middle_two() {
    // The median is 100.5, and 1% above it is 101.505.
    let evidence = report(REPORTED, &[900, 100, 1, 101]);
    let bound = 101_505 * 10u128.pow(15);
    let mut suite = Suite::new();
    for (rate, wrong) in [(bound, false), (bound + 1, true)] {
        suite.publish(UPDATED, rate.into(), 0, 0);
        assert_eq!(is_wrong(&suite, &evidence), wrong);
    }
}

#[test]
fn one_price_agrees_with_itself_at_every_scale() {
    let mut suite = over_pyth(8);
    let evidence = report(REPORTED, &[200_000_000_000; 3]);
    for (price, expo) in [
        (2, 3),
        (2_000, 0),
        (200_000_000_000, -8),
        (2_000_000_000_000_000, -12),
    ] {
        suite.publish(UPDATED, Uint256::zero(), price, expo);
        assert!(!is_wrong(&suite, &evidence), "{price}e{expo}");
    }
}

#[test]
fn an_absurd_feed_price_is_an_incident_that_a_correction_does_not_undo() {
    let evidence = report(REPORTED, &[200_000_000_000; 3]);
    for (price, expo) in [
        (-2_000, 0),
        (i64::MIN, i32::MIN),
        (1, i32::MIN),
        (1, i32::MAX),
        (0, 500),
        (1, 145),
    ] {
        let mut suite = over_pyth(8);
        suite.publish(UPDATED, Uint256::zero(), price, expo);
        suite.proven = Some(suite.incident(&evidence));
        suite.update(REPORTED, 2_000);
        assert_eq!(Some(suite.incident(&evidence)), suite.proven);
    }
}

#[test]
fn the_largest_prices_are_still_compared_exactly() {
    let largest = |key| TestKey(key).package(REPORTED * 1000, &[("ETH", Uint256::MAX)]);
    let mut suite = Suite::with(InstantiateMsg {
        report_decimals: 18,
        ..terms()
    })
    .unwrap();
    suite.publish(UPDATED, Uint256::MAX, 0, 0);
    assert!(!is_wrong(&suite, &payload(&[1, 2, 3, 4].map(largest))));
    assert!(suite.incident(&report(REPORTED, &[1; 3])).id.len() <= MAX_INCIDENT_ID_BYTES);
}
