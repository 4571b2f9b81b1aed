//! An owner's guardian that burns gas and always looks due, beside honest watchers.

use lookout_api::limits::MAX_SUBSCRIBER_GAS;
use lookout_chain_tests::{
    Account, Deployment, Guardian, PENALTY, Plan, Watcher, chain, wait_until,
};
use lookout_node::chain::Receipt;
use lookout_probe::msg::{self as probe, Reaction};
use serde_json::json;

use super::Target;

const INCIDENTS: usize = 3;
/// With this many, the reports of one incident could fill four blocks.
const GUARDIANS: usize = 3;
const NOTICE_BLOCKS: u64 = 2;
/// A low limit as a subscriber keeps the duties small, so that only the reports could fill a block.
const NOTICE_GAS: u64 = 200_000;

fn deploy(plan: Plan, owner: Account) -> Deployment {
    (plan.with(json!({ "params": { "notice_blocks": NOTICE_BLOCKS } }))).deploy(owner)
}

/// Four reports to it are more than a block holds.
fn costly_guardian(deployment: &Deployment) -> Guardian {
    let mut burn = Target::new(&deployment.operator, Reaction::Ambush).action("burn");
    burn.gas_limit = Some(MAX_SUBSCRIBER_GAS - 400_000);
    Guardian::new(deployment, vec![burn], |msg| msg.cooldown_blocks = Some(1))
}

/// Each incident begins just before a window, and a node that misses its duty there pays a penalty.
fn assert_that_no_duty_is_lost(deployment: &Deployment, nodes: &[Account]) {
    for node in nodes {
        deployment.stake(node, 9);
    }
    let burned: u64 = (0..INCIDENTS)
        .map(|number| play(deployment, nodes, number))
        .sum();

    assert_eq!(deployment.proven().len(), INCIDENTS);
    for node in nodes {
        assert_eq!(deployment.node(node).stake.u128(), 9 * PENALTY);
    }
    assert!(burned > 10_000_000, "the reports took only {burned} gas");
}

/// Gives the gas that the reports took. The watchers are new, so that their budgets are full.
fn play(deployment: &Deployment, nodes: &[Account], number: usize) -> u64 {
    let watchers = Vec::from_iter(nodes.iter().map(|node| deployment.watch(node)));
    let opening = deployment.opening_height(deployment.current_round() + 1);
    chain().wait_for_height(opening - NOTICE_BLOCKS - 2 - number as u64);
    deployment.raise(&format!("outage-{number}"));
    wait_until("the round to be settled", || {
        let proven = deployment.proven();
        proven.len() > number && proven[0].settlement.is_some()
    });
    let reports = Vec::from_iter(watchers.iter().flat_map(reports_of));
    // The duties could survive a report there by luck.
    assert!(
        reports.iter().all(|report| report.height != opening - 1),
        "a report took the block before the window"
    );
    reports.iter().map(|report| report.gas_used).sum()
}

fn reports_of(watcher: &Watcher) -> Vec<Receipt> {
    let reports = watcher.logged(&json!({ "message": "landed", "action": "report" }));
    let hashes = reports.iter().filter_map(|entry| entry["hash"].as_str());
    hashes.map(|hash| chain().receipt(hash)).collect()
}

#[test]
#[ignore = "needs a chain to itself: scripts/e2e.sh"]
fn on_a_quiet_chain_a_guardian_whose_target_burns_gas_costs_no_node_an_alert() {
    let [owner, nodes @ ..] = chain().accounts::<5>();
    let rules = json!({ "period_blocks": 16, "window_blocks": 2 });
    let deployment = deploy(Plan::new("lockstep", rules), owner);
    for _ in 0..GUARDIANS {
        deployment.subscribe(&costly_guardian(&deployment).address, NOTICE_GAS);
    }

    assert_that_no_duty_is_lost(&deployment, &nodes);
}

#[test]
#[ignore = "needs a chain to itself: scripts/e2e.sh"]
fn on_a_quiet_chain_a_false_guardian_that_is_always_due_costs_no_node_a_ballot() {
    let [owner, nodes @ ..] = chain().accounts::<5>();
    let rules = json!({ "period_blocks": 20, "commit_blocks": 2, "reveal_blocks": 5 });
    let deployment = deploy(Plan::new("commit-reveal", rules), owner);
    let guardian = costly_guardian(&deployment).address;
    let imitate = probe::ExecuteMsg::Imitate { guardian };
    for _ in 0..GUARDIANS {
        let Target(impostor) = Target::new(&deployment.operator, Reaction::Ambush);
        deployment.operator.execute(&impostor, &imitate);
        deployment.subscribe(&impostor, NOTICE_GAS);
    }

    assert_that_no_duty_is_lost(&deployment, &nodes);
}
