//! Each finding of `lookout verify`, on a deployment that raises it.

mod checkpoints;
mod example;
mod reactions;
mod terms;

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use lookout_chain_tests::{Account, wasm};
use serde_json::{Value, json};

const FAILED: i32 = 3;
const INCOMPLETE: i32 = 4;

/// What the tests' usual terms raise. The last two depend on how busy the machine is.
const USUAL: [&str; 7] = [
    "custom_code",
    "no_subscriber",
    "open_entry",
    "too_few_nodes",
    "wide_lockstep",
    "block_time_low",
    "window_too_short",
];

/// The codes that the tests insist on.
const RAISED: &[&[&str]] = &[
    terms::CARELESS,
    terms::BROKEN_FEED,
    terms::HASTY,
    terms::ENDLESS,
    terms::OLD_CODE,
    terms::OTHER_CODE,
    terms::PAST_CODE,
    reactions::UNHEARD,
    reactions::UNDERPAID,
    reactions::FOREIGN_PAYROLL,
    checkpoints::EXPIRING,
    checkpoints::MADE_UP,
    checkpoints::FORGED,
    checkpoints::EXPIRED,
];

/// The command's own tests hold that page against its list of codes.
#[test]
fn every_documented_finding_has_a_deployment_that_raises_it() {
    let rows = include_str!("../../../../docs/verify.md").lines();
    let code = |row: &'static str| row.strip_prefix("| `")?.split_once("` | ");
    let is_finding = |rest: &str| {
        ["mistake", "critical", "warning"]
            .iter()
            .any(|it| rest.starts_with(it))
    };
    let documented = rows.filter_map(code).filter(|(_, rest)| is_finding(rest));
    assert_eq!(
        BTreeSet::from_iter(documented.map(|(code, _)| code)),
        BTreeSet::from_iter(RAISED.concat())
    );
}

struct Report {
    status: i32,
    json: Value,
}

impl Report {
    /// With a config whose key does not exist.
    #[track_caller]
    fn of(account: &Account, contract: &str, flags: &[&str]) -> Self {
        let config = json!({ "contract": contract, "key": { "file": "missing.key" } });
        account.write_config("verify.toml", config);
        let outcome =
            account.attempt(&[&["verify", "--config", "verify.toml", "--json"], flags].concat());
        Self {
            status: outcome.code.unwrap(),
            json: (outcome.stdout.parse()).unwrap_or_else(|_| panic!("{outcome:?}")),
        }
    }

    fn findings(&self) -> impl Iterator<Item = &Value> {
        self.json["findings"].as_array().unwrap().iter()
    }

    fn codes(&self) -> BTreeSet<&str> {
        (self.findings().map(|it| it["code"].as_str().unwrap())).collect()
    }

    /// It has these findings and no unusual other, and everything could be checked.
    #[track_caller]
    fn assert_raises(&self, expected: &[&[&str]]) {
        let (expected, mut raised) = (BTreeSet::from_iter(expected.concat()), self.codes());
        raised.retain(|code| expected.contains(code) || !USUAL.contains(code));
        assert_eq!(raised, expected, "{:#}", self.json);
        assert_eq!(self.json["unchecked"], json!([]));
        assert_eq!(self.status, FAILED);
    }

    /// The contracts that `code` is raised for.
    fn blamed(&self, code: &str) -> Vec<&str> {
        let found = self.findings().filter(|it| it["code"] == code);
        found.map(|it| it["contract"].as_str().unwrap()).collect()
    }

    #[track_caller]
    fn assert_says(&self, key: &str, words: &str) {
        let said = self.json[key].to_string();
        assert!(said.contains(words), "no {words:?} in {said}");
    }
}

/// Has `sha256sum` write the account's `checksums.txt`, and gives its text.
fn write_checksums(account: &Account, contracts: &[&str]) -> String {
    let files = contracts.iter().map(|name| wasm(name));
    let text = String::from_utf8(
        Command::new("sha256sum")
            .args(files)
            .output()
            .unwrap()
            .stdout,
    );
    let text = text.unwrap();
    fs::write(account.path("checksums.txt"), &text).unwrap();
    text
}

fn band(feed: &str, quote: &str) -> Value {
    json!({ "band": { "address": feed, "base": "ETH", "quote": quote } })
}
