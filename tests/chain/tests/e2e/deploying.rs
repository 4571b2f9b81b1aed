//! `lookout deploy`: its payroll, its refusals, and transactions that someone else signs.

mod payroll;
mod refusals;
mod unsigned;
mod wallet;

use std::fs;

use lookout_chain_tests::{Account, chain};
use serde_json::Value;

const DEPLOY: &[&str] = &["deploy", "deploy.toml", "--yes"];

/// Changes the deploy file that `account` last used.
pub fn edit_deploy_file(account: &Account, edit: impl FnOnce(&mut Value)) {
    let path = account.path("deploy.toml");
    let mut file: Value = toml::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
    edit(&mut file);
    fs::write(path, toml::to_string(&file).unwrap()).unwrap();
}

/// Does with a line of a journal what the error that holds it says.
pub fn apply(file: &mut Value, line: &str) {
    let (table, entry) = line.trim().split_once(": ").unwrap();
    let table = match table {
        "[[subscribers]] number 1" => &mut file["subscribers"][0],
        _ => &mut file[table.trim_matches(['[', ']'])],
    };
    let table = table.as_object_mut().unwrap();
    table.retain(|key, _| !key.starts_with("code"));
    table.extend(toml::from_str::<serde_json::Map<_, _>>(entry).unwrap());
}

/// The balance and the sequence, one of which any transaction changes.
fn standing(account: &Account) -> (u128, u64) {
    let sequence = chain().rpc.account(&account.address).unwrap().sequence;
    (chain().balance(&account.address), sequence)
}

#[track_caller]
fn assert_refused_for_free(account: &Account, args: &[&str], words: &str) {
    let before = standing(account);
    let outcome = account.attempt(args);
    assert_eq!(outcome.code, Some(1), "{outcome:?}");
    let (_, error) = outcome
        .stderr
        .rsplit_once("\nerror: ")
        .unwrap_or(("", &outcome.stderr));
    assert!(error.contains(words), "no {words:?} in {outcome:?}");
    assert_eq!(standing(account), before);
}
