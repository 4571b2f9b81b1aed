//! Whose word counts.

use cosmwasm_std::Uint256;
use lookout_redstone::testing::{TestKey, malleate, payload};

use crate::suite::{REPORTED, Suite, quote, report};

/// Two trusted signers say that the feed is wrong, which is one too few.
fn two_and(third: Vec<u8>) -> Vec<u8> {
    payload(&[quote(1, REPORTED, 5_000), quote(2, REPORTED, 5_000), third])
}

#[test]
fn it_takes_the_threshold_of_signers() {
    let suite = Suite::new();
    suite.assert_refused(
        &report(REPORTED, &[5_000; 2]),
        "2 trusted signers give a price for ETH, and it takes 3",
    );
    suite.incident(&two_and(quote(5, REPORTED, 5_000)));
}

#[test]
fn a_repeated_signer_is_refused_in_every_guise() {
    let suite = Suite::new();
    let first = quote(1, REPORTED, 5_000);
    for again in [
        malleate(&first),
        first,
        quote(1, REPORTED, 5_001),
        quote(1, REPORTED + 1, 5_000),
    ] {
        suite.assert_refused(&two_and(again), "more than once");
    }
    let thrice = TestKey(1).package(REPORTED * 1000, &[("ETH", Uint256::new(5_000)); 3]);
    suite.assert_refused(&payload(&[thrice]), "more than once");
}

#[test]
fn strangers_other_feeds_and_zeros_do_not_reach_the_threshold() {
    let suite = Suite::new();
    let of = |feed| TestKey(3).package(REPORTED * 1000, &[(feed, Uint256::new(5_000))]);
    let mut altered = quote(3, REPORTED, 5_000);
    altered[63] ^= 1;
    for third in [
        quote(6, REPORTED, 5_000),
        of("BTC"),
        of("ETHx"),
        quote(3, REPORTED, 0),
        altered,
    ] {
        suite.assert_refused(&two_and(third), "2 trusted signers");
    }
}

#[test]
fn strangers_and_other_feeds_do_not_move_the_median() {
    let points = [
        ("BTC", Uint256::one()),
        ("ETH", Uint256::new(10_000)),
        ("SOL", Uint256::one()),
    ];
    let trusted = (1..=3).map(|key| TestKey(key).package(REPORTED * 1000, &points));
    let strangers = (6..=12).map(|key| quote(key, REPORTED + 5, 1));
    let evidence = payload(&strangers.chain(trusted).collect::<Vec<_>>());
    Suite::new().assert_lapsed(&evidence, "within 100 basis points");
}

#[test]
fn prices_of_different_moments_do_not_mix() {
    let later = TestKey(3).package(REPORTED * 1000 + 1, &[("ETH", Uint256::new(5_000))]);
    Suite::new().assert_refused(&two_and(later), "1100000 ms and 1100001 ms");
}

#[test]
fn malformed_evidence_is_a_refusal_and_not_an_error() {
    let suite = Suite::new();
    suite.assert_refused(b"", "marker");
    suite.assert_refused(&report(REPORTED, &[5_000; 3])[1..], "cut short");
}
