//! An owner's guardian that burns gas and always looks due, beside honest watchers.

use lookout_api::limits::MAX_SUBSCRIBER_GAS;
use lookout_chain_tests::{Account, Deployment, Guardian, PENALTY, Plan, Watcher, chain};
use lookout_probe::msg::{self as probe, Reaction};
use serde_json::json;

use super::Target;

const ROUNDS: u64 = 5;
/// A low limit as a subscriber keeps the duties small, so that only the reports could fill a block.
const NOTICE_GAS: u64 = 200_000;

/// Four reports to it are more than a block holds.
fn costly_guardian(deployment: &Deployment) -> Guardian {
    let mut burn = Target::new(&deployment.operator, Reaction::Ambush).action("burn");
    burn.gas_limit = Some(MAX_SUBSCRIBER_GAS - 400_000);
    Guardian::new(deployment, vec![burn], |msg| msg.cooldown_blocks = Some(1))
}

/// Every round has an incident, so a node that misses a duty pays a penalty.
fn assert_that_no_duty_is_lost(deployment: &Deployment, nodes: &[Account]) {
    let watchers = Vec::from_iter(nodes.iter().map(|node| deployment.watch(node)));
    for node in nodes {
        deployment.stake(node, 9);
    }
    deployment.pass_rounds(1);
    for count in 0..ROUNDS {
        let round = deployment.raise(&format!("outage-{count}"));
        chain().wait_for_height(deployment.opening_height(round) + 1);
    }
    deployment.pass_rounds(1);

    assert_eq!(deployment.proven().len() as u64, ROUNDS);
    for node in nodes {
        assert_eq!(deployment.node(node).stake.u128(), 9 * PENALTY);
    }
    let burned: u64 = watchers.iter().map(gas_of_reports).sum();
    assert!(burned > 10_000_000, "the reports took only {burned} gas");
}

fn gas_of_reports(watcher: &Watcher) -> u64 {
    let reports = watcher.logged(&json!({ "message": "landed", "action": "report" }));
    let hashes = reports.iter().filter_map(|entry| entry["hash"].as_str());
    hashes.map(|hash| chain().receipt(hash).gas_used).sum()
}

#[test]
#[ignore = "needs a chain to itself: scripts/e2e.sh"]
fn on_a_quiet_chain_a_guardian_whose_target_burns_gas_costs_no_node_an_alert() {
    let [owner, nodes @ ..] = chain().accounts::<5>();
    let rules = json!({ "period_blocks": 12, "window_blocks": 2 });
    let deployment = Plan::new("lockstep", rules).deploy(owner);
    deployment.subscribe(&costly_guardian(&deployment).address, NOTICE_GAS);

    assert_that_no_duty_is_lost(&deployment, &nodes);
}

#[test]
#[ignore = "needs a chain to itself: scripts/e2e.sh"]
fn on_a_quiet_chain_a_false_guardian_that_is_always_due_costs_no_node_a_ballot() {
    let [owner, nodes @ ..] = chain().accounts::<5>();
    let rules = json!({ "commit_reveal": { "period_blocks": 14, "slash_absent": true } });
    let deployment = (Plan::commit_reveal(2).with(json!({ "rules": rules }))).deploy(owner);
    let Target(impostor) = Target::new(&deployment.operator, Reaction::Ambush);
    let guardian = costly_guardian(&deployment).address;
    (deployment.operator).execute(&impostor, &probe::ExecuteMsg::Imitate { guardian });
    deployment.subscribe(&impostor, NOTICE_GAS);

    assert_that_no_duty_is_lost(&deployment, &nodes);
}
