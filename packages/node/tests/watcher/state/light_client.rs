//! Advancing the light client, bridging changes of validators, and freezing it.

use lookout_condition::FROZEN_ID;
use lookout_node::watch::Concern;
use lookout_state_validator::evidence::MAX_HOPS;
use lookout_state_validator::msg::QueryMsg;
use lookout_state_validator::response::AnchorsResponse;
use lookout_tests::Protocol;

use super::past::generation;
use super::scene::{CHECKPOINT, FEW_FEES, Plan, Scene, assert_says, forged_at, route};
use crate::guardians::paid;

fn anchor_heights(scene: &mut Scene) -> Vec<u64> {
    let (start_after, limit) = (None, None);
    let page: AnchorsResponse = scene.ask(&QueryMsg::Anchors { start_after, limit });
    page.anchors.iter().map(|it| it.height).collect()
}

#[test]
fn one_node_of_several_advances_after_a_third_of_the_trusting_period() {
    for watching in [vec![1, 2, 3, 4], vec![3, 4]] {
        let mut scene = Plan::new()
            .nodes(Protocol::Lockstep, 4)
            .short_trust()
            .build();
        scene.skip_to(1030);
        watching.iter().for_each(|number| scene.watch(*number));
        scene.run_to(CHECKPOINT + 60);
        assert_eq!(paid(&mut scene.net, "advance"), 0);
        scene.run_to(1075);
        assert_eq!(paid(&mut scene.net, "advance"), 1, "{watching:?}");
        // It leads to the latest block that had been examined when it fell due.
        assert!(scene.client().latest.height >= CHECKPOINT + 59);
    }
}

#[test]
fn an_advance_leaves_the_reserve_of_fees_alone() {
    let mut scene = Plan::new().short_trust().build();
    scene.net.chain().fee_balance = FEW_FEES;
    scene.skip_to(1070);
    scene.watch(1);
    scene.dip("a");
    scene.run_to(1085);
    assert_eq!(scene.alerts(), ["a:1000 in 8"]);
    assert_eq!(paid(&mut scene.net, "advance"), 0);
    assert_says(scene.warning(), "has not been advanced for 105 s");

    scene.net.chain().fee_balance = u128::MAX;
    scene.run_to(1120);
    assert_eq!(paid(&mut scene.net, "advance"), 1);
    assert_eq!(scene.warning(), None);
}

#[test]
fn a_breach_that_the_last_anchor_is_too_old_for_is_proven_after_an_advance() {
    // The checkpoint proves onsets before 1100, and can be advanced from until 1160.
    let mut scene = Plan::new().short_trust().build();
    scene.skip_to(1110);
    scene.dip("a");
    scene.skip_to(1113);
    scene.watch(1);
    scene.run_to(1131);
    assert_eq!(scene.alerts(), ["a:1100 in 12"]);
    scene.assert_healthy();
}

/// The whole set is replaced at each of these heights.
fn with_changes(heights: &[u64]) -> Scene {
    let scene = Plan::new().build();
    for (number, height) in (1..).zip(heights) {
        (scene.endpoint.past().chain).change_validators(*height, generation(number));
    }
    scene
}

#[test]
fn evidence_bridges_a_replaced_set_without_an_advance() {
    for changes in [&[985][..], &[983, 986, 989]] {
        let mut scene = with_changes(changes);
        scene.net.chain().fee_balance = FEW_FEES;
        scene.watch(1);
        scene.dip("a");
        scene.run_to(1001);
        assert_eq!(scene.alerts(), ["a:900 in 0"]);
        assert_eq!(scene.first_breach().route.hops.len(), changes.len() + 1);
        assert_eq!(anchor_heights(&mut scene), [CHECKPOINT]);
    }
}

#[test]
fn the_bridges_over_a_replaced_set_become_anchors_and_shorten_later_evidence() {
    for (changes, anchors) in [
        (&[985][..], &[980, 984][..]),
        (&[983, 986, 989], &[980, 982, 985, 988]),
    ] {
        let mut scene = with_changes(changes);
        scene.watch(1);
        scene.run_to(1003);
        assert_eq!(anchor_heights(&mut scene), anchors);
        scene.dip("a");
        scene.run_to(1011);
        assert_eq!(scene.alerts(), ["a:1000 in 1"]);
        assert_eq!(scene.first_breach().route.hops.len(), 1);
        scene.assert_healthy();
    }
}

#[test]
fn more_changes_than_one_route_holds_are_bridged_by_advances() {
    let mut scene = with_changes(&Vec::from_iter(982..=990));
    scene.dip("a");
    scene.watch(1);
    scene.run_to(1005);
    assert!(anchor_heights(&mut scene).len() > 1);
    scene.await_health();
    scene.run_to(1011);
    assert_eq!(scene.incidents().len(), 1);
}

#[test]
fn a_forged_anchor_is_frozen_and_the_freeze_is_reported_and_alerted_on() {
    let mut scene = Plan::new().build();
    let target = scene.guard();
    scene.watch(1);
    let forged = forged_at(988).light_block(988).unwrap();
    scene.advance(&route(&[scene.block(CHECKPOINT), forged]));
    scene.expect_problem(Concern::LightClient, "anchor 1, block 988, differs");
    scene.run_to(998);
    assert_eq!(scene.client().freeze.map(|it| it.from_height), Some(988));
    assert_eq!(scene.net.suite().pauses(&target).len(), 1);
    scene.run_to(1011);
    assert_eq!(scene.alerts(), [format!("{FROZEN_ID} in 0")]);
    assert_eq!(paid(&mut scene.net, "freeze"), 1);
}

#[test]
fn a_flood_of_anchors_delays_no_alert_of_a_running_or_a_starting_watcher() {
    let plan = Plan::new().nodes(Protocol::Lockstep, 2);
    let mut scene = plan.max_age(60).build();
    scene.skip_to(1394);
    scene.watch(1);
    scene.net.step();
    // Each block becomes one, which is more than a watcher reads at once.
    let blocks = Vec::from_iter((CHECKPOINT + 1..=1394).map(|it| scene.block(it)));
    for hops in blocks.chunks(MAX_HOPS) {
        scene.advance(&route(&[&[scene.block(CHECKPOINT)], hops].concat()));
    }
    scene.dip("a");
    scene.run_to(1399);
    scene.watch(2);
    scene.run_to(1400);
    assert_eq!(scene.net.heights_of("alert"), [400, 400]);
}
