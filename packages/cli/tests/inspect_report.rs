//! `lookout inspect report`, on a report in each form that people save it in.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use cosmwasm_std::{Uint256, to_hex};
use lookout_redstone::testing::{TestKey, payload};
use serde_json::{Map, Value, json};

fn inspect(arguments: &[&str], stdin: &[u8]) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_lookout"))
        .args(["inspect", "report"])
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(stdin).unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
fn points(file: &str, stdin: &[u8]) -> Value {
    let output = inspect(&[file, "--json"], stdin);
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["points"].take()
}

fn report() -> Vec<u8> {
    payload(&[TestKey(1).package(1_800_000_000_000, &[("ETH", Uint256::new(1234))])])
}

#[test]
fn every_form_of_a_report_reads_the_same() {
    let expected = json!([{
        "feed": "ETH",
        "value": "1234",
        "timestamp_ms": 1_800_000_000_000u64,
        "signer": "7e5f4552091a69125d5dfcb7b8c2659029395bdf",
    }]);
    let hex = to_hex(report());
    let wrapped = format!(" 0X{}\r\n{}\r\n\r\n", &hex[..61], hex[61..].to_uppercase());
    let mut forms = vec![report()];
    for text in [
        format!("0x{hex}\n"),
        format!("\u{feff}{wrapped}"),
        wrapped,
        hex,
    ] {
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        forms.push(text.into_bytes());
    }
    for form in forms {
        assert_eq!(points("-", &form), expected);
    }
}

#[test]
fn without_json_each_point_is_a_row() {
    let text = String::from_utf8(inspect(&["-"], &report()).stdout).unwrap();
    assert!(
        text.contains("ETH    1234   1800000000000  7e5f4552"),
        "{text}"
    );
}

#[test]
fn bad_input_is_named() {
    for (file, stdin, message) in [
        ("missing.hex", &b""[..], "cannot read missing.hex"),
        ("-", b"0x\n", "it is empty"),
        (
            "-",
            b"0xab\ncdg0",
            "line 2, column 3: 'g' is not a hex digit",
        ),
        ("-", b"abc", "3 hex digits"),
        ("-", b"abcd", "does not end in RedStone's marker"),
        ("-", &report()[1..], "cut short"),
        ("-", &vec![b'0'; 1024 * 1024 + 1], "limit of 1048576 bytes"),
    ] {
        let output = inspect(&[file], stdin);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(stderr.contains(message), "{stderr}");
    }
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn all_vectors_print_as_expected() {
    let folder = Path::new(&std::env::var("LOOKOUT_VECTORS").unwrap()).join("redstone");
    let expected = std::fs::read(folder.join("expected.json")).unwrap();
    let expected: Map<String, Value> = serde_json::from_slice(&expected).unwrap();
    assert!(!expected.is_empty());
    for (name, expected) in expected {
        assert_eq!(points(folder.join(name).to_str().unwrap(), b""), expected);
    }
}
