//! `lookout inspect attestation`

use lookout_nitro::test_root::{AUTHORITY, Claims, MEASUREMENT};
use serde_json::Value;

use crate::folder::Folder;

const INSPECT: &str = "inspect attestation document";

fn forged() -> Vec<u8> {
    AUTHORITY.attest(&Claims {
        timestamp_ms: 1,
        measurement: MEASUREMENT,
        public_key: &[],
        user_data: &[],
    })
}

#[test]
fn what_aws_did_not_sign_is_refused() {
    let (folder, forged) = (Folder::new(), forged());
    for (bytes, complaint) in [
        (forged.as_slice(), "another root"),
        (&forged[..100], "end of input"),
        (&[0; 20_000], "the limit is 16384"),
    ] {
        folder.write("document", bytes);
        folder.assert_refused(INSPECT, &["does not verify", complaint]);
    }
}

#[test]
fn base64_is_read_as_far_as_the_root_however_it_is_written() {
    let (folder, base64) = (Folder::new(), cosmwasm_std::to_base64(forged()));
    for (text, complaint) in [
        (base64.clone(), "another root"),
        (format!("\"{base64}\"\n"), "another root"),
        (base64.replace('Q', "Q\r\n"), "another root"),
        (
            base64.replace('+', "-").replace('/', "_").replace('=', ""),
            "another root",
        ),
        (base64[..401].into(), "neither hex nor whole base64"),
        (format!("{base64}\n…"), "line 2, column 1: '…' belongs to"),
    ] {
        folder.write("document", text);
        folder.assert_refused(INSPECT, &[complaint]);
    }
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn vectors_from_aws_are_shown_at_their_own_time_as_bytes_hex_or_base64() {
    let vectors = std::env::var("LOOKOUT_VECTORS").unwrap();
    let read = |name: &str| std::fs::read(format!("{vectors}/nitro/{name}.cose")).unwrap();
    let folder = Folder::new();

    folder.write("document", read("evervault-2022-10-debug"));
    folder.assert_refused(INSPECT, &["--at 1665582606"]);
    let report = folder.json(&format!("{INSPECT} --at 1665582606"));
    assert_eq!(report["debug"], true);
    assert_eq!(report["user_data"], cosmwasm_std::to_hex("hello, world!"));
    let base64 = cosmwasm_std::to_base64(read("evervault-2022-10-debug"));
    folder.write("document", base64);
    assert_eq!(folder.json(&format!("{INSPECT} --at 1665582606")), report);

    folder.write(
        "document",
        cosmwasm_std::to_hex(read("nautilus-2025-04")) + "\r\n",
    );
    let report = folder.json(&format!("{INSPECT} --at 1744683923"));
    assert_eq!(report["debug"], false);
    assert_eq!(report["user_data"], Value::Null);
    assert!(
        report["pcrs"]["2"]
            .as_str()
            .unwrap()
            .starts_with("21b9efbc1848")
    );
    assert!(
        report["public_key"]
            .as_str()
            .unwrap()
            .starts_with("e8e62201dbe2")
    );
}
