//! A running watcher's wages.

use lookout_api::response::NodeStatus;
use lookout_chain_tests::{Plan, chain, get, wait_until};
use serde_json::json;

use super::{EPOCH_BLOCKS, WAGE, payroll_of};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_hot_key_earns_for_its_node_and_still_alerts_and_a_node_that_is_down_earns_nothing() {
    let [operator, node, hot, sleeper] = chain().accounts();
    // Every block is in a slot, so no check-in finds one that is clear of windows.
    let rules = json!({ "slot_blocks": 6, "order": "rotating" });
    let plan = Plan::new("sequential", rules).with(json!({ "params": { "max_nodes": 2 } }));
    let deployment = (plan.payroll(WAGE, EPOCH_BLOCKS, 1000 * WAGE)).deploy(operator);
    deployment.stake(&node, 3);
    deployment.stake(&sleeper, 3);
    node.run(&["signer", "set", &hot.address]);
    deployment.wait_for_status(&sleeper, NodeStatus::OnDuty);
    let before = chain().balance(&node.address);

    let mut watcher = deployment.watch_with(&hot, json!({ "node": node.address }));
    watcher.wait_to_land("collect");
    let paid = chain().balance(&node.address) - before;
    assert!(paid > 0 && paid.is_multiple_of(WAGE), "{paid}");

    deployment.raise("outage");
    watcher.wait_to_land("alert");
    wait_until("another wage", || {
        payroll_of(&node)["earned"].as_str().unwrap() != paid.to_string()
    });
    let asleep = payroll_of(&sleeper);
    assert_eq!(asleep["earned"], "0");
    assert_eq!(asleep["awake"], json!([node.address]));
    assert_eq!(asleep["not_awake"], json!([sleeper.address]));
    let text = sleeper.attempt(&["status"]).stdout;
    let row = format!("not awake       {}", sleeper.address);
    assert!(text.contains(&row), "{text}");

    let failed = json!({ "message": "landed", "action": "check_in", "ok": false });
    assert_eq!(watcher.logged(&failed), [json!(null); 0]);
    let (_, metrics) = get(watcher.listener(), "/metrics");
    assert!(metrics.contains("lookout_check_in_overdue 0"), "{metrics}");
    watcher.terminate();

    let checked = hot.run(&["watch", "--check", "--config", "watch.toml"]);
    assert_eq!(checked["payroll"]["wage"], WAGE.to_string());
    let warnings = checked["warnings"].to_string();
    assert!(
        warnings.contains("less than a check-in's fee"),
        "{warnings}"
    );
    let watch = json!({ "evidence": { "source": "chain" } });
    let contract = &deployment.contract;
    let mistaken = json!({ "contract": contract, "payroll": contract, "watch": watch });
    node.write_config("lookout.toml", mistaken);
    let refused = node.attempt(&["watch", "--check"]);
    let complaint = format!("the payroll {contract} is not a Lookout payroll");
    assert_eq!(refused.code, Some(1));
    assert!(refused.stderr.contains(&complaint), "{refused:?}");
}
