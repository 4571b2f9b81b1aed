//! A state folder that takes no more writes.

use std::fs;

use lookout_chain_tests::wait_until;
use serde_json::json;

use super::scene::{Scene, commit_reveal};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_watcher_with_a_full_disk_commits_reveals_and_complains() {
    let scene = Scene::new(commit_reveal());
    let (_watcher, monitor) = scene.watch(json!({}));
    // Every file is first written under this name. Permissions would not stop root.
    let draft = scene.node.path("state/draft");
    wait_until("a pause in its writes", || fs::create_dir(&draft).is_ok());

    scene.assert_rewarded(scene.raise());

    monitor.expect_soon(|health| health.has_problem("state"));
}
