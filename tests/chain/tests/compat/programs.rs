//! The last release's `lookout` on the current contracts, and the current one taking over from it.

use lookout_chain_tests::Version::{self, Current, Released};
use serde_json::Value;

use crate::scene::{Protocol, Scene};

fn take_over(protocol: Protocol) {
    Scene::begin(protocol, Released, Released)
        .upgrade_the_watcher_before_its_reveal()
        .assert_it_settles();
}

/// Requires that `new` has every field of `old`, with a value of the same kind.
fn assert_only_grew(old: &Value, new: &Value, path: &str) {
    let kind = std::mem::discriminant::<Value>;
    assert_eq!(kind(old), kind(new), "{path} was {old}, and is {new}");
    for (key, value) in old.as_object().into_iter().flatten() {
        let path = format!("{path}.{key}");
        let kept = new.get(key).unwrap_or_else(|| panic!("{path} is gone"));
        assert_only_grew(value, kept, &path);
    }
    if let Some(first) = old.get(0) {
        assert_only_grew(first, &new[0], &format!("{path}[0]"));
    }
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_released_watcher_serves_a_current_lockstep() {
    Scene::begin(Protocol::Lockstep, Current, Released).assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_released_watcher_serves_a_current_sequential() {
    Scene::begin(Protocol::Sequential, Current, Released).assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_released_watcher_serves_a_current_commit_reveal() {
    Scene::begin(Protocol::CommitReveal, Current, Released).assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_released_watcher_serves_a_current_attested_commit_reveal() {
    Scene::begin(Protocol::Attested(Released), Current, Released).assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn released_watchers_and_enclaves_outlast_a_migration_in_mid_round() {
    let scene = Scene::begin(Protocol::Attested(Released), Released, Released);
    scene.migrate_in_mid_round();
    scene.assert_it_settles();
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_current_watcher_reveals_what_the_released_one_committed() {
    take_over(Protocol::CommitReveal);
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_current_watcher_reveals_what_a_released_enclave_sealed() {
    take_over(Protocol::Attested(Released));
}

#[test]
#[ignore = "needs a chain: scripts/compat.sh"]
fn the_status_keeps_every_field_that_the_released_command_prints() {
    let mut scene = Scene::begin(Protocol::Lockstep, Current, Released);
    scene.deployment.wait_for_alert();
    let mut status = |version: Version| {
        scene.honest.account.version = version;
        scene.honest.account.run(&["status"])
    };

    assert_only_grew(&status(Released), &status(Current), "status");
}
