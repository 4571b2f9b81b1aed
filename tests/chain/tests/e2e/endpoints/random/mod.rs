//! Endpoints whose faults are drawn at random, with an incident in every round.
//!
//! `LOOKOUT_SEED` chooses the draw, and `LOOKOUT_ROUNDS` how long it lasts.

mod draw;
mod trial;

use lookout_chain_tests::Plan;

use self::draw::Luck;
use self::trial::Trial;
use super::scene::{WINDOW, commit_reveal, commit_reveal_with_a_gap, lockstep};

fn assert_one_sound_endpoint_is_enough(plan: Plan) {
    let trial = Trial::run(plan, [Luck::OneSound; 3]);
    for turn in &trial.turns {
        assert!(!turn.was_slashed, "slashed: {turn:?}");
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_lockstep_node_with_two_faulty_endpoints_of_three_is_never_slashed() {
    assert_one_sound_endpoint_is_enough(lockstep());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_commit_reveal_node_with_two_faulty_endpoints_of_three_is_never_slashed() {
    assert_one_sound_endpoint_is_enough(commit_reveal());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_node_that_votes_ahead_with_two_faulty_endpoints_of_three_is_never_slashed() {
    assert_one_sound_endpoint_is_enough(commit_reveal_with_a_gap(WINDOW));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_node_with_three_faulty_endpoints_is_never_slashed_while_healthy() {
    let trial = Trial::run(lockstep(), [Luck::Mild, Luck::Any, Luck::Any, Luck::Grave]);

    let turns = &trial.turns;
    let slashed: Vec<_> = turns.iter().filter(|turn| turn.was_slashed).collect();
    for turn in &slashed {
        assert!(turn.was_unhealthy, "slashed while healthy: {turn:?}");
    }
    assert!(!slashed.is_empty(), "this draw slashed nobody");
    assert!(slashed.len() < turns.len(), "this draw let nobody alert");
}
