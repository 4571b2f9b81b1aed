//! Gas limits of subscribers, which only a real chain enforces.

use lookout_api::event::Event;
use lookout_api::response::{NodeStatus, UndeliveredResponse};
use lookout_api::subscriber::Notice;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_chain_tests::{Deployment, OUT_OF_GAS, Plan, chain};
use lookout_node::chain::{Msg, Receipt};
use lookout_probe::msg::{self as probe, Reaction};
use serde_json::{Value, json};

fn subscriber(reaction: Reaction) -> Value {
    json!({ "code_id": chain().code_id("probe"), "msg": { "reaction": reaction }, "gas_limit": 500_000 })
}

fn notified_round(subscriber: &str) -> Option<u64> {
    let notice: Option<Notice> = chain().query(subscriber, &probe::QueryMsg::Notice {});
    notice.map(|notice| notice.round)
}

fn undelivered(deployment: &Deployment, round: u64) -> usize {
    let response: UndeliveredResponse = deployment.query(QueryMsg::Undelivered { round });
    response.subscribers.len()
}

fn named_as_failed(receipt: &Receipt) -> Vec<String> {
    let failed = |event| match Event::parse(event).unwrap()? {
        Event::NoticeFailed { subscriber, .. } => Some(subscriber.into_string()),
        _ => None,
    };
    receipt.events.iter().filter_map(failed).collect()
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn subscribers_that_burn_their_gas_or_fail_block_nothing() {
    let [operator, node] = chain().accounts();
    let reactions = [
        Reaction::Burn,
        Reaction::Fail,
        Reaction::Fail,
        Reaction::Accept,
    ];
    let plan = Plan::lockstep().with(json!({ "subscribers": reactions.map(subscriber) }));
    let deployment = plan.deploy(operator);
    let (healthy, broken) = deployment.subscribers.split_last().unwrap();
    deployment.stake(&node, 2);
    let mut watcher = deployment.watch(&node);

    let round = deployment.raise("outage");
    let landed = watcher.wait_to_land("alert");
    // It would otherwise deliver the notice before the command below can.
    watcher.terminate();

    assert_eq!(deployment.proven()[0].round, round);
    assert_eq!(
        named_as_failed(&chain().receipt(landed["hash"].as_str().unwrap())),
        broken
    );
    assert_eq!(notified_round(healthy), Some(round));
    assert_eq!(undelivered(&deployment, round), 3);

    let (burner, operator) = (&broken[0], &deployment.operator);
    assert_eq!(notified_round(burner), None, "its writes are rolled back");
    operator.execute(
        burner,
        &probe::ExecuteMsg::SetReaction {
            reaction: Reaction::Accept,
        },
    );
    operator.run(&["retry-notice", &round.to_string(), burner]);
    assert_eq!(notified_round(burner), Some(round));
    assert_eq!(undelivered(&deployment, round), 2);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_caller_with_little_gas_cannot_starve_a_subscriber() {
    /// Well below what calling any contract costs, so several attempts run dry in the subscriber.
    const STEP: usize = 15_000;
    let [operator, node] = chain().accounts();
    let plan = Plan::always_open().with(json!({ "subscribers": [subscriber(Reaction::Accept)] }));
    let deployment = plan.deploy(operator);
    deployment.stake(&node, 2);
    deployment.wait_for_status(&node, NodeStatus::OnDuty);
    let alert = ExecuteMsg::Alert {
        node: None,
        evidence: b"outage".into(),
        vrf_proof: None,
    };
    let alert = [Msg::execute(&deployment.contract, &alert, vec![]).unwrap()];
    let mut sender = node.sender();
    let enough = sender.simulate(&alert).unwrap().gas_used;

    let mut attempts = (enough / 2..enough * 2).step_by(STEP).map(|gas| {
        let sent = sender.submit(&alert, gas, chain().height() + 100).unwrap();
        chain().receipt(&sent.hash)
    });
    assert_eq!(attempts.next().unwrap().code, OUT_OF_GAS);
    let cheapest = attempts.find(|receipt| receipt.code != OUT_OF_GAS).unwrap();

    assert_eq!(cheapest.code, 0, "{}", cheapest.log);
    let alert = &deployment.proven()[0];
    assert_eq!(alert.height, cheapest.height);
    assert_eq!(
        notified_round(&deployment.subscribers[0]),
        Some(alert.round)
    );
    assert_eq!(undelivered(&deployment, alert.round), 0);
}
