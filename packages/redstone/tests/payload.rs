#![cfg(test)]

use cosmwasm_std::Uint256;
use cosmwasm_std::testing::MockApi;
use lookout_redstone::testing::{TestKey, malleate, payload};
use lookout_redstone::{FeedId, PayloadError, Signer, parse};
use proptest::prelude::*;

/// Ethereum's well-known address of the secret key 1.
const KEY_ONE: &str = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";

fn package() -> Vec<u8> {
    TestKey(1).package(1_000, &[("ETH", Uint256::new(7))])
}

fn signers(payload: &[u8]) -> Result<Vec<Signer>, PayloadError> {
    let api = MockApi::default();
    parse(payload)?
        .iter()
        .map(|package| package.signer(&api))
        .collect()
}

fn with(offset: usize, bytes: &[u8]) -> Vec<u8> {
    let mut payload = payload(&[package()]);
    payload[offset..][..bytes.len()].copy_from_slice(bytes);
    payload
}

#[test]
fn packages_and_points_keep_their_order() {
    let points = [("BTC", Uint256::MAX), ("ETH", Uint256::zero())];
    let bytes = payload(&[package(), TestKey(2).package(0xffff_ffff_ffff, &points)]);
    let [first, second] = parse(&bytes).unwrap().try_into().unwrap();
    assert_eq!(
        (first.timestamp_ms, second.timestamp_ms),
        (1_000, 0xffff_ffff_ffff)
    );
    let read: Vec<_> = second
        .points
        .iter()
        .map(|point| (point.feed, point.value))
        .collect();
    assert_eq!(
        read,
        points.map(|(feed, value)| (feed.parse().unwrap(), value))
    );
}

#[test]
fn both_forms_of_a_signature_recover_to_the_keys_address() {
    let twin = malleate(&package());
    assert_ne!(twin, package());
    assert_eq!(
        signers(&payload(&[package(), twin])).unwrap(),
        [KEY_ONE.parse().unwrap(); 2]
    );
}

#[test]
fn no_byte_of_a_package_can_change_under_the_same_signer() {
    for (offset, byte) in package().into_iter().enumerate() {
        assert_ne!(
            signers(&with(offset, &[byte ^ 1])),
            Ok(vec![TestKey(1).signer()])
        );
    }
}

#[test]
fn metadata_is_skipped_and_a_short_value_is_widened() {
    let point = format!("455448{}0102", "00".repeat(29));
    let package = format!("{point} 0000000003e8 00000002 000001 {}", "00".repeat(65));
    let hex = format!("{package} 0001 abcdef 000003 000002ed57011e0000").replace(' ', "");
    let bytes = cosmwasm_std::from_hex(hex).unwrap();
    let point = parse(&bytes).unwrap()[0].points[0];
    assert_eq!(
        (point.feed.to_string(), point.value),
        ("ETH".into(), Uint256::new(258))
    );
}

#[test]
fn each_fault_is_named() {
    for (bytes, message) in [
        (vec![], "does not end in RedStone's marker"),
        (vec![0; 65_537], "has 65537 bytes, and the limit is 65536"),
        (payload(&[]), "package count is 0"),
        (
            payload(&vec![package(); 129]),
            "package count is 129, and must be from 1 to 128",
        ),
        (with(70, &[0, 0, 0, 33]), "value size is 33"),
        (with(70, &[0; 4]), "value size is 0"),
        (with(74, &[0, 2, 1]), "point count is 513"),
        (
            with(74, &[0, 0, 2]),
            "32 bytes of value are due, and 0 are left",
        ),
        (with(77, &[0; 32]), "no key fits"),
        (with(141, &[1]), "ends in 1"),
        (with(144, &[0xff; 3]), "16777215 bytes of metadata"),
        (
            [vec![0; 4], payload(&[package()])].concat(),
            "4 bytes before the first package",
        ),
    ] {
        let error = signers(&bytes).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_payload_may_reach_each_limit() {
    assert_eq!(parse(&payload(&vec![package(); 128])).unwrap().len(), 128);
    let full = payload(&[TestKey(1).package(1, &[("ETH", Uint256::one()); 512])]);
    assert_eq!(parse(&full).unwrap()[0].points.len(), 512);
}

#[test]
fn a_payload_that_lost_either_end_is_refused() {
    let bytes = payload(&[package(), package()]);
    for cut in 1..bytes.len() {
        assert!(parse(&bytes[cut..]).is_err() && parse(&bytes[..cut]).is_err());
    }
}

#[test]
fn a_feed_id_that_is_no_name_shows_as_hex() {
    assert_eq!(
        FeedId([0x1b; 32]).to_string(),
        format!("0x{}", "1b".repeat(32))
    );
    for name in ["", "E TH", "É", &"A".repeat(33)] {
        assert!(name.parse::<FeedId>().is_err(), "{name}");
    }
}

proptest! {
    #[test]
    fn damage_never_panics_or_forges_a_price(damage in prop::collection::vec((0..156usize, any::<u8>()), 1..6)) {
        let mut bytes = payload(&[package()]);
        for (offset, byte) in damage {
            bytes[offset] = byte;
        }
        if signers(&bytes) == Ok(vec![TestKey(1).signer()]) {
            prop_assert_eq!(&bytes[..77], &package()[..77]);
        }
    }
}
