//! How far a watcher looks back, and what it says of blocks that it has not seen.

use lookout_node::watch::Concern;
use lookout_tests::{PENALTY, Protocol};

use super::past::Faults;
use super::scene::{CHECKPOINT, OTHER, OWN, Plan, assert_says};

#[test]
fn a_restart_finds_what_it_had_found_and_what_it_missed() {
    let mut scene = Plan::new().period(5).build();
    scene.watch(1);
    scene.dip("a");
    scene.net.kill(1);
    scene.skip_to(995);
    scene.dip("a");
    scene.skip_to(999);
    scene.watch(1);
    scene.run_to(1021);
    assert_eq!(scene.alerts(), ["a:990 in 0", "a:995 in 1"]);
}

#[test]
fn a_late_joiner_proves_a_breach_from_before_its_stake() {
    for chain in [OWN, OTHER] {
        let mut scene = Plan::new().on(chain).nodes(Protocol::Lockstep, 0).build();
        scene.dip("a");
        scene.skip_to(1045);
        scene.net.suite().stake(1, 10 * PENALTY).unwrap();
        scene.watch(1);
        scene.run_to(1051);
        assert_eq!(scene.alerts(), ["a:900 in 5"], "{chain}");
    }
}

#[test]
fn a_scan_back_stops_at_the_checkpoint() {
    let mut scene = Plan::new().build();
    scene.watch(1);
    scene.net.step();
    assert_eq!(scene.endpoint.asked(), (CHECKPOINT + 1..=990).collect());
}

#[test]
fn a_scan_back_stops_at_the_maximum_age() {
    let mut scene = Plan::new().max_age(60).build();
    scene.skip_to(1200);
    scene.watch(1);
    scene.await_health();
    // Header 1138 has its onset at 1140. Several are examined at once, so a few older ones are too.
    let asked = scene.endpoint.asked();
    assert!((1138..=1200).all(|it| asked.contains(&it)), "{asked:?}");
    assert!(asked.first() >= Some(&1128), "{asked:?}");
}

/// `prune` drops what is below header 1010, which is the oldest that counts at 1072.
fn pruning_is_unhealthy_until_those_blocks_lapse(prune: impl Fn(&mut Faults, u64)) {
    let mut scene = Plan::new().max_age(60).build();
    scene.skip_to(1030);
    prune(&mut scene.endpoint.faults(), 1010);
    scene.watch(1);
    scene.expect_problem(Concern::Scan, "has the endpoint pruned them?");
    assert_says(scene.inspect().problems, "the endpoint has pruned block");

    scene.skip_to(1070);
    scene.expect_problem(Concern::Scan, "The highest is 1009");
    assert_says(scene.inspect().problems, "the endpoint has pruned block");

    scene.run_to(1074);
    scene.assert_healthy();
    let mut problems = scene.inspect().problems;
    problems.retain(|it| !it.contains("lacks block 980"));
    assert_eq!(problems, [""; 0]);
}

#[test]
fn pruned_states_are_unhealthy_until_they_lapse() {
    pruning_is_unhealthy_until_those_blocks_lapse(|faults, lowest| faults.lowest_state = lowest);
}

#[test]
fn pruned_headers_are_unhealthy_until_they_lapse() {
    pruning_is_unhealthy_until_those_blocks_lapse(|faults, lowest| faults.lowest_header = lowest);
}

#[test]
fn pruned_blocks_keep_no_later_breach_from_being_proven() {
    let mut scene = Plan::new().build();
    scene.skip_to(1023);
    scene.dip("a");
    scene.endpoint.faults().lowest_header = 1020;
    scene.watch(1);
    scene.run_to(1031);
    assert_eq!(scene.alerts(), ["a:1000 in 3"]);
}

#[test]
fn a_watcher_that_has_fallen_behind_says_so_and_catches_up() {
    let lags = [
        (OWN, "fallen 8 blocks behind"),
        (OTHER, "fallen 8 s behind other-1"),
    ];
    for (chain, words) in lags {
        let mut scene = Plan::new().on(chain).build();
        scene.watch(1);
        let latest = scene.endpoint.past().chain.height();
        scene.endpoint.faults().stuck_at = Some(latest);
        scene.dip("a");
        scene.run_to(993);
        scene.assert_healthy();
        scene.run_to(998);
        scene.expect_problem(Concern::Scan, words);

        scene.endpoint.faults().stuck_at = None;
        scene.await_health();
        scene.run_to(1011);
        assert_eq!(scene.incidents().len(), 1, "{chain}");
    }
}
