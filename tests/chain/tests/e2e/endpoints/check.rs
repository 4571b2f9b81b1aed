//! What `watch --check` finds before a node relies on its config.

use std::time::Duration;

use lookout_chain_tests::{Handling, Proxy, chain};
use serde_json::json;

use super::health::Checkup;
use super::scene::{Scene, lockstep, wide_lockstep};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_check_fails_for_a_hot_key_that_has_no_fees() {
    let Scene {
        deployment, node, ..
    } = Scene::without_rival(lockstep());
    let hot = node.run(&["keys", "new", "--file", "hot.key", "--prefix", "inj"]);
    node.run(&["signer", "set", hot["address"].as_str().unwrap()]);

    let settings = json!({ "node": node.address, "key": { "file": "hot.key" } });

    Checkup::run(&deployment, &node, settings).assert_fails_for("for fees");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_check_fails_for_a_hot_key_whose_config_names_no_node() {
    let Scene {
        deployment, node, ..
    } = Scene::without_rival(lockstep());
    let [hot] = chain().accounts();
    node.run(&["signer", "set", &hot.address]);

    Checkup::run(&deployment, &hot, json!({})).assert_fails_for("set `node`");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_check_tells_a_newcomer_that_the_allowlist_lacks_it() {
    let [operator, node] = chain().accounts();
    let allowlist = json!({ "protocol": { "allowlist": [operator.address] } });
    let deployment = wide_lockstep().with(allowlist).deploy(operator);
    let watch = json!({ "evidence": { "source": "chain" } });
    let settings = json!({ "contract": deployment.contract, "watch": watch });
    node.write_config("lookout.toml", settings);
    let warnings = || node.run(&["watch", "--check"])["warnings"].to_string();

    let remedy = format!("lookout owner allow {}", node.address);
    assert!(warnings().contains(&remedy));
    deployment.operator.run(&["owner", "allow", &node.address]);
    assert!(!warnings().contains("allowlist"));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_check_warns_of_an_endpoint_that_leaves_no_time_for_a_second_try() {
    let [operator, node] = chain().accounts();
    let deployment = wide_lockstep().deploy(operator);
    for (delay_ms, is_warned) in [(0, false), (700, true)] {
        let proxy = Proxy::start(move |_| {
            std::thread::sleep(Duration::from_millis(delay_ms));
            Handling::Forward
        });
        let settings = json!({
            "contract": deployment.contract,
            "chain": { "rpc": [proxy.url()] },
            "watch": { "evidence": { "source": "chain" } },
        });
        node.write_config("lookout.toml", settings);
        let said = node.run(&["watch", "--check"])["warnings"].to_string();
        for cause in ["aborts the first try", "extra_gas"] {
            assert_eq!(said.contains(cause), is_warned, "{said}");
        }
    }
}
