use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use cosmwasm_std::{Binary, from_hex};
use serde_json::{Map, Value, json};

use super::Listing;
use super::number::scale;
use super::package::Flaw;

/// The address of the secret key 1.
const SIGNER: &str = "7e5f4552091a69125d5dfcb7b8c2659029395bdf";

/// Points, and the signature that @redstone-finance/protocol 0.9.0 makes of them with that key.
const UNSORTED: [&str; 2] = [
    r#"{"dataFeedId": "ETH", "value": 1595.4950634, "metadata": {"value": "]}\"\\"}},
       {"dataFeedId": "BTC", "value": 0.9856906946328695, "decimals": 18},
       {"dataFeedId": "A_NAME_THAT_IS_LONGER_THAN_31_BYTES", "value": 1},
       {"dataFeedId": "0xabababababababababababababababababababab", "value": 2}"#,
    "hR99aNMx6Zm/BQR4V3Yt5EUM8X6e/auM7InnM4qW/+sx7qVE7TMz3OqCkGIC+HN+5OfhVJfzfz7+XxcduSH2PBw=",
];
const NARROW: [&str; 2] = [
    r#"{"dataFeedId": "ETH", "value": 2.5, "valueByteSize": 8}"#,
    "Ieh0BgaOH80OXQVZLLuH5wt53t2Hi/aMbrnft1NgkCFVoWybHWNgD+xy1wLtsFqn9oLr7qbYjlY3eod9oTmscxs=",
];
const BASE64: [&str; 2] = [
    r#"{"dataFeedId": "ETH", "value": "AQID"}"#,
    "PNh6WEXrJp6jqI/TY6uCu7cb92a2ksmvz2mv9ZYWs2A3EAVgDvDPE0oXcX3XfojWXtIO2Hwvseuw921Piy1mxBs=",
];

fn package([points, signature]: [&str; 2]) -> String {
    format!(
        r#"{{"timestampMilliseconds": 1700000000000, "signature": "{signature}",
            "dataPoints": [{points}], "signerAddress": "0x{SIGNER}"}}"#
    )
}

fn read(reply: &str, feeds: &[&str]) -> Option<Listing> {
    Listing::read(reply.as_bytes(), feeds).unwrap()
}

#[test]
fn numbers_are_scaled_as_node_20_does() {
    for (number, decimals, expected) in [
        ("1595.4950634", 8, "159549506340"),
        ("1.005", 2, "100"),
        ("2.5", 0, "3"),
        ("0.001953125", 8, "195313"),
        ("1.2e-7", 8, "12"),
        ("4e-9", 8, "0"),
        ("0.999999999", 8, "100000000"),
        ("0.1", 18, "100000000000000006"),
        ("123456789.12345679", 8, "12345678912345679"),
        ("1.0000000000000002", 18, "1000000000000000222"),
        ("999999999999999900000", 0, "999999999999999868928"),
        ("1e+21", 0, "1000000000000000000000"),
        ("1.2345678901234568e+25", 1, "123456789012345680000000000"),
    ] {
        let scaled = scale(number, decimals).unwrap();
        assert_eq!(scaled.to_string(), expected, "{number}");
    }
}

#[test]
fn packages_that_redstones_library_signed_recover_to_their_signer() {
    for sample in [UNSORTED, NARROW, BASE64] {
        let listing = read(&format!(r#"{{"ETH": [{}]}}"#, package(sample)), &["ETH"]).unwrap();
        assert_eq!(listing.flaw, None, "{sample:?}");
        assert_eq!(listing.own[0].signer.to_string(), SIGNER);
    }
}

#[test]
fn a_flawed_package_is_named_and_loses_no_other() {
    let good = package(NARROW);
    let endless = format!("2.5, \"padding\": \"{}\"", "x".repeat(1 << 20));
    for (from, to, flaw) in [
        ("2.5", "2.6", Flaw::Signature),
        ("2.5", "-2.5", Flaw::Value),
        ("2.5", "1e12", Flaw::Value),
        ("2.5", "1e999", Flaw::Value),
        ("2.5", "2.5, \"decimals\": 255", Flaw::Value),
        ("2.5", "NaN", Flaw::Shape),
        ("2.5", &endless, Flaw::Shape),
        ("\"ETH\"", "\"BTC\"", Flaw::Foreign),
        ("Size\": 8", "Size\": 33", Flaw::Value),
        ("1700000000000", "281474976710656", Flaw::Layout),
        ("Ieh0", "", Flaw::Layout),
    ] {
        let bad = good.replace(from, to);
        let reply = format!(r#"{{"ETH": [{good}, {bad}, null, {good}]}}"#);
        let listing = read(&reply, &["ETH"]).unwrap();
        assert_eq!((listing.own.len(), listing.flaw), (2, Some(flaw)), "{from}");
    }
}

#[test]
fn other_entries_count_only_if_they_bundle_a_wanted_feed() {
    let (several, one) = (package(UNSORTED), package(NARROW));
    let reply = format!(
        r#"{{"note": "BTC", "odd": [[{{"BTC": [{several}]}}]], "ETH": [{several}],
            "___ALL_FEEDS___": [{one}, {{}}, {several}]}}"#
    );
    let listing = read(&reply, &["BTC"]).unwrap();
    assert_eq!((listing.own.len(), listing.bundled.len()), (0, 1));
    assert_eq!(listing.flaw, None);
    assert_eq!(read(&reply, &["___ALL_FEEDS___"]).unwrap().own.len(), 2);
}

#[test]
fn only_a_whole_object_is_a_reply() {
    for reply in ["", "<html>{}", "[{}]", "\"{}\"", "}", r#"{"ETH": [{}"#] {
        assert!(read(reply, &["ETH"]).is_none(), "{reply}");
    }
    assert!(read(" {}\n", &["ETH"]).is_some());
}

/// A package of one point as a gateway lists it. Only the signature is not from `expected.json`.
fn listed(point: &Value, package: &[u8]) -> Value {
    let digits = point["value"].as_str().unwrap();
    let (whole, fraction) = digits.split_at(digits.len() - 8);
    json!({
        "timestampMilliseconds": point["timestamp_ms"],
        "signature": Binary::from(&package[package.len() - 65..]),
        "signerAddress": format!("0x{}", point["signer"].as_str().unwrap()),
        "dataPoints": [{
            "dataFeedId": point["feed"],
            "value": format!("{whole}.{fraction}").parse::<f64>().unwrap(),
        }],
    })
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn vectors_listed_as_json_pack_into_the_bytes_that_were_signed() {
    const PACKAGE_BYTES: usize = 32 + 32 + 6 + 4 + 3 + 65;
    let folder = Path::new(&env::var_os("LOOKOUT_VECTORS").unwrap()).join("redstone");
    let text = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
    let expected: BTreeMap<String, Vec<Value>> =
        serde_json::from_str(&text("expected.json")).unwrap();
    assert!(!expected.is_empty());
    for (name, points) in expected {
        let payload = from_hex(text(&name).trim()).unwrap();
        for (point, package) in points.iter().zip(payload.chunks(PACKAGE_BYTES)) {
            let feed = point["feed"].as_str().unwrap();
            let reply = json!({ feed: [listed(point, package)] });
            let listing = read(&reply.to_string(), &[feed]).unwrap();
            assert_eq!(listing.flaw, None, "{name}: {point}");
            assert_eq!(listing.own[0].bytes, package, "{name}: {point}");
        }
    }
}

/// Save a gateway's reply, and run
/// `LOOKOUT_GATEWAY_REPLY=FILE cargo test -p lookout-node --lib -- --ignored recorded_reply`. The
/// repository redstone-finance/redstone-oracles-monorepo has one, as
/// `packages/protocol/test/primary-prod-data-packages.json`.
#[test]
#[ignore = "needs LOOKOUT_GATEWAY_REPLY"]
fn a_recorded_reply_recovers_to_the_signers_that_it_names() {
    let reply = fs::read_to_string(env::var_os("LOOKOUT_GATEWAY_REPLY").unwrap()).unwrap();
    let entries: Map<String, Value> = serde_json::from_str(&reply).unwrap();
    let feeds = Vec::from_iter(entries.keys().map(String::as_str));
    let packages = entries.values().flat_map(|all| all.as_array().unwrap());
    let named = packages.map(|each| each["signerAddress"].as_str().unwrap()[2..].to_lowercase());
    let listing = read(&reply, &feeds).unwrap();
    let recovered = listing.own.iter().map(|each| each.signer.to_string());
    let (mut named, mut recovered) = (Vec::from_iter(named), Vec::from_iter(recovered));
    named.sort();
    recovered.sort();
    assert!(!named.is_empty());
    assert_eq!(recovered, named);
}
