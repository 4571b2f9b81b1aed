//! Reports by RedStone's production signers, against an independent decoding.
#![cfg(test)]

use std::path::Path;
use std::{env, fs};

use cosmwasm_std::from_hex;
use cosmwasm_std::testing::MockApi;
use serde_json::{Map, Value, json};

fn points(payload: &[u8]) -> Value {
    let mut points = Vec::new();
    for package in lookout_redstone::parse(payload).unwrap() {
        let signer = package.signer(&MockApi::default()).unwrap();
        points.extend(package.points.iter().map(|point| {
            json!({
                "feed": point.feed.to_string(),
                "value": point.value,
                "timestamp_ms": package.timestamp_ms,
                "signer": signer.to_string(),
            })
        }));
    }
    points.into()
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn all_vectors_decode_as_expected() {
    let folder = Path::new(&env::var_os("LOOKOUT_VECTORS").unwrap()).join("redstone");
    let mut decoded = Map::new();
    for entry in fs::read_dir(&folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if name.ends_with(".hex") {
            let hex = fs::read_to_string(entry.path()).unwrap();
            decoded.insert(name, points(&from_hex(hex.trim()).unwrap()));
        }
    }
    let expected = fs::read(folder.join("expected.json")).unwrap();
    assert_eq!(
        Value::from(decoded),
        serde_json::from_slice::<Value>(&expected).unwrap()
    );
}
