//! Reports from so deep a call that the guardian runs, and its action cannot.

use cosmwasm_std::to_json_binary;
use lookout_chain_tests::{
    Account, Guardian, MAX_CALL_DEPTH, Market, OUT_OF_GAS, Plan, action, chain,
};
use lookout_probe::msg as probe;
use serde_json::json;

const GAS: u64 = 60_000_000;

#[derive(Debug, PartialEq)]
enum Outcome {
    /// The transaction failed.
    Refused,
    /// The action's failure is recorded, and the market is open.
    Recorded,
    /// The action counts as done, and the market is open.
    Swallowed,
    Paused,
}

/// Reports a new incident from where the chain allows the guardian `room` more levels of calls.
fn report_with_room(sender: &Account, guardian: &Guardian, market: &Market, room: i32) -> Outcome {
    let id = format!("room:{room}");
    let relay = sender.instantiate("probe", &json!({}));
    let deep = probe::ExecuteMsg::Relay {
        hops: (MAX_CALL_DEPTH - 1).strict_sub_signed(room),
        contract: guardian.address.clone(),
        msg: to_json_binary(&Guardian::report(&id)).unwrap(),
    };
    let receipt = sender.execute_with_gas(&relay, &deep, GAS);
    assert_ne!(receipt.code, OUT_OF_GAS);
    let has_failed = !guardian.failed(&id).is_empty();
    match (guardian.last_run(&id), has_failed, market.paused_at()) {
        (None, false, None) => Outcome::Refused,
        (Some(_), true, None) => Outcome::Recorded,
        (Some(_), false, None) => Outcome::Swallowed,
        (Some(_), false, Some(_)) => Outcome::Paused,
        state => panic!("with room for {room} levels: {state:?}"),
    }
}

#[test]
#[ignore = "needs a chain with large blocks: scripts/e2e.sh"]
fn in_large_blocks_a_report_from_the_greatest_depth_is_followed_by_a_pause() {
    let [operator, hostile, reporter] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let market = Market::new(&deployment.operator);
    let guardian = Guardian::subscribed(&deployment, vec![market.pause("pause")]);
    market.set_pauser(&guardian.address);
    let report = |room| report_with_room(&hostile, &guardian, &market, room);
    assert_eq!(report(1), Outcome::Paused);
    market.resume();
    assert_eq!([-1, 0].map(report), [Outcome::Refused, Outcome::Recorded]);

    let _watcher = deployment.watch(&reporter);

    market.wait_for_pause();
    assert_eq!(guardian.status().failed, []);
}

#[test]
#[ignore = "needs a chain with large blocks: scripts/e2e.sh"]
fn in_large_blocks_spare_depth_protects_a_target_that_hides_a_failure() {
    let [operator, hostile, reporter] = chain().accounts();
    let deployment = Plan::lockstep().deploy(operator);
    let market = Market::new(&deployment.operator);
    let target = deployment.operator.instantiate("probe", &json!({}));
    market.set_pauser(&target);
    let shrug = probe::ExecuteMsg::Shrug {
        contract: market.address.clone(),
        msg: to_json_binary(&json!({ "pause": {} })).unwrap(),
    };
    let [careless, careful] = [0, 1].map(|spare_depth| {
        let mut pause = action("pause", &target, &shrug);
        pause.spare_depth = spare_depth;
        Guardian::subscribed(&deployment, vec![pause])
    });
    assert_eq!(
        report_with_room(&hostile, &careless, &market, 1),
        Outcome::Swallowed
    );

    // The guardian calls itself, that call the target, and the target the market.
    let report = |room| report_with_room(&hostile, &careful, &market, room);
    assert_eq!(report(3), Outcome::Paused);
    market.resume();
    for room in [2, 1, 0] {
        assert_eq!(
            report(room),
            Outcome::Recorded,
            "with room for {room} levels"
        );
    }

    let _watcher = deployment.watch(&reporter);
    market.wait_for_pause();
}
