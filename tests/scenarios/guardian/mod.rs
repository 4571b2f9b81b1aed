//! The guardian beside a real protocol. Block H is made at second H.

mod failures;
mod notices;
mod owner;
mod reports;
mod setup;

use lookout_tests::{Guardian, Protocol, Suite, Target};
use serde_json::Value;

/// Lockstep with three nodes, and a guardian with these terms and one action.
fn guarded(terms: Value) -> (Suite, Guardian, Target) {
    let mut suite = Protocol::Lockstep.with_nodes(3).build();
    let (guardian, target) = suite.guard_a_target(terms);
    (suite, guardian, target)
}

fn wait(suite: &mut Suite, blocks: u64) {
    suite.go_to_height(suite.height() + blocks);
}

/// `value` with one more key.
fn with(mut value: Value, key: &str, more: impl Into<Value>) -> Value {
    value[key] = more.into();
    value
}
