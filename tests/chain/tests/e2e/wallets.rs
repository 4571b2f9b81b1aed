//! Wallets' keys, typed amounts, and transactions that someone else signs.

mod amounts;
pub mod client;
mod keys;
mod migrating;
pub mod multisig;
mod unsigned;

use lookout_chain_tests::{Account, Outcome};
use serde_json::Value;

/// Runs a command line that must succeed.
#[track_caller]
fn succeed(account: &Account, line: &str) -> Outcome {
    let outcome = account.attempt(&Vec::from_iter(line.split(' ')));
    assert!(outcome.success, "{line}: {outcome:?}");
    outcome
}

/// All that a command line prints on standard output, which must be JSON.
#[track_caller]
fn printed(account: &Account, line: &str) -> Value {
    serde_json::from_str(&succeed(account, line).stdout).unwrap()
}

#[track_caller]
fn assert_fails(account: &Account, line: &str, words: &str) {
    let outcome = account.attempt(&Vec::from_iter(line.split(' ')));
    assert!(!outcome.success && outcome.stdout.is_empty(), "{outcome:?}");
    assert_has(&outcome.stderr, words);
}

#[track_caller]
fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "no {words:?} in: {text}");
}

/// Takes the key out of an account's config file.
fn forget_key(account: &Account) {
    let path = account.path("lookout.toml");
    let mut config: toml::Table = std::fs::read_to_string(&path).unwrap().parse().unwrap();
    config.remove("key").unwrap();
    std::fs::write(path, config.to_string()).unwrap();
}
