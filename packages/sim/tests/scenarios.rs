//! Expected payoffs are worked out from the protocols' formulas, with a penalty of 100.

use lookout_api::config::{Order, Payout};
use lookout_api::subscriber::Cause;
use lookout_game::Round;
use lookout_sim::report::{Conduct, Outcome};
use lookout_sim::scenario::{demo, fixed};
use lookout_sim::{Choice, Harness, NodeId, Protocol, Setup, describe_nodes};

const LOCKSTEP: Protocol = Protocol::Lockstep {
    payout: Payout::Share,
};
const LEXICOGRAPHIC: Protocol = Protocol::Sequential {
    order: Order::Lexicographic,
};
const SLASHING: Protocol = Protocol::CommitReveal { slash_absent: true };

fn ids(numbers: &[u32]) -> Vec<NodeId> {
    numbers.iter().copied().map(NodeId).collect()
}

fn run(protocol: Protocol, nodes: u32, round: u64, alerters: &[u32], absent: &[u32]) -> Outcome {
    let setup = Setup::new(protocol, nodes, 100, 0).unwrap();
    let actions = fixed::Actions {
        alerters: ids(alerters),
        absent: ids(absent),
    };
    fixed::run(setup, Round(round), &actions).unwrap()
}

fn numbers(payoffs: &[impl ToString]) -> Vec<i64> {
    payoffs
        .iter()
        .map(|each| each.to_string().parse().unwrap())
        .collect()
}

#[test]
fn the_demo_trips_the_breaker_and_pays_by_each_protocols_formula() {
    let expected = [
        ([-100, -100, 160, -100, 160], 2100),
        ([-100, -100, 10, -100, 10], 600),
        ([-100, -100, 220, 0, 0], 1100),
        // H₅ = 137/60, and 520 × 137/60 − 100 = 1087.3.
        ([-100, -100, 160, -100, 160], 1087),
    ];
    for (protocol, (payoffs, cost)) in demo::PROTOCOLS.into_iter().zip(expected) {
        let outcome = demo::run(protocol).unwrap();
        assert!(outcome.alerted && outcome.breaker_tripped);
        assert_eq!(numbers(&outcome.payoffs), payoffs, "{}", outcome.protocol);
        assert_eq!(outcome.cost_of_silence.u128(), cost);
        assert!(outcome.timeline.is_sorted_by_key(|moment| moment.height));
    }
}

#[test]
fn when_nobody_alerts_nobody_pays() {
    for protocol in demo::PROTOCOLS.into_iter().chain([SLASHING]) {
        let outcome = run(protocol, 3, 4, &[], &[]);
        assert!(!outcome.alerted && !outcome.breaker_tripped);
        assert_eq!(numbers(&outcome.payoffs), [0, 0, 0]);
    }
}

#[test]
fn a_lone_node_can_alert_in_every_protocol() {
    for protocol in demo::PROTOCOLS {
        let outcome = run(protocol, 1, 3, &[1], &[]);
        assert!(outcome.alerted);
        assert_eq!(numbers(&outcome.payoffs), [0]);
    }
}

#[test]
fn the_first_willing_node_in_the_rounds_order_alerts() {
    // Round 3 of three nodes is 2, 3, 1; rotating round 2 is 3, 1, 2.
    let outcome = run(LEXICOGRAPHIC, 3, 3, &[1, 3], &[]);
    assert_eq!(numbers(&outcome.payoffs), [0, -100, 100]);
    let rotating = Protocol::Sequential {
        order: Order::Rotating,
    };
    let outcome = run(rotating, 3, 2, &[2], &[]);
    assert_eq!(numbers(&outcome.payoffs), [-100, 200, -100]);
}

#[test]
fn a_huge_round_is_reached_in_one_jump() {
    // A multiple of 3! rounds, so the order is that of round 0.
    for protocol in [LOCKSTEP, LEXICOGRAPHIC, SLASHING] {
        let outcome = run(protocol, 3, 600_000_000_000_000_000, &[3], &[]);
        assert_eq!(numbers(&outcome.payoffs), [-100, -100, 200]);
    }
}

#[test]
fn a_roster_longer_than_a_page_is_played_in_full() {
    for protocol in [LEXICOGRAPHIC, SLASHING] {
        let mut expected = vec![-100; 100];
        expected.push(10_000);
        assert_eq!(
            numbers(&run(protocol, 101, 0, &[101], &[]).payoffs),
            expected
        );
    }
}

#[test]
fn an_absent_node_raises_the_fail_safe_and_pays_only_under_slash_absent() {
    for (slash_absent, payoff) in [(false, 0), (true, -100)] {
        let outcome = run(Protocol::CommitReveal { slash_absent }, 3, 0, &[], &[2]);
        assert!(outcome.breaker_tripped);
        assert_eq!(numbers(&outcome.payoffs), [0, payoff, 0]);
        assert_eq!(outcome.alert.unwrap().cause, Cause::MissingReveals);
    }
}

#[test]
fn a_willing_node_that_never_reveals_pays_like_a_silent_one() {
    let outcome = run(SLASHING, 3, 0, &[1, 2], &[2]);
    assert_eq!(numbers(&outcome.payoffs), [200, -100, -100]);
    let conduct: Vec<_> = outcome.nodes.iter().map(|node| node.conduct).collect();
    assert_eq!(
        conduct,
        [Conduct::Alerted, Conduct::Absent, Conduct::Silent]
    );
}

#[test]
fn over_many_rounds_a_silent_node_pays_until_its_stake_is_gone() {
    for protocol in [LOCKSTEP, SLASHING] {
        let mut harness = Harness::deploy(Setup::new(protocol, 2, 100, 0).unwrap()).unwrap();
        harness.stake_all().unwrap();
        // Each even round's update is stale in time for the round after it.
        for round in 0..6 {
            harness.open(Round(round)).unwrap();
            if round % 2 == 0 {
                harness.update_feed().unwrap();
            }
            harness
                .play(|node| {
                    if node.0 == 1 {
                        Choice::Alert
                    } else {
                        Choice::Silent
                    }
                })
                .unwrap();
        }
        harness.leave_all().unwrap();
        assert_eq!(numbers(&harness.payoffs().unwrap()), [200, -200]);
    }
}

#[test]
fn runs_of_nodes_are_told_as_ranges() {
    assert_eq!(describe_nodes(&ids(&[2])), "node 2");
    assert_eq!(describe_nodes(&ids(&[1, 2])), "nodes 1 and 2");
    assert_eq!(describe_nodes(&ids(&[1, 2, 3])), "nodes 1-3");
    assert_eq!(describe_nodes(&ids(&[1, 2, 3, 5, 6])), "nodes 1-3, 5 and 6");
}

#[test]
fn the_demo_pauses_the_market_in_one_block_and_the_silent_pay_later() {
    // The last update is at 100, and 30 seconds are six blocks. Round 1 opens at 110. Lockstep's
    // window is one block, node 3's slot follows two of two blocks, and a ballot takes 2 + 5.
    let paid = [111, 111, 114, 117, 117];
    for (protocol, paid) in demo::PROTOCOLS.into_iter().zip(paid) {
        let (_, pause) = demo::run_with_pause(protocol).unwrap();
        assert_eq!(pause.provable_at_height, 107);
        assert_eq!(
            (pause.paused_at_height, pause.paused_after_blocks),
            (108, 1)
        );
        assert_eq!(
            (pause.paid_at_height, pause.paid_after_blocks),
            (paid, paid - 107)
        );
        assert_eq!(
            pause.borrow_refusal,
            "borrowing has been paused since height 108"
        );
    }
}
