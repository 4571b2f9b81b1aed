//! Joining, leaving and dropping out.

use lookout_api::response::NodeStatus::{Joining, Leaving, OffDuty, OnDuty};
use lookout_tests::{Outcome, Protocol, START, node};

#[test]
fn a_late_joiner_is_neither_slashed_nor_paid() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(2).build();
        suite.go_to(0, 0).stake(3, 500).unwrap();
        assert_eq!((suite.node(3).status, suite.round().members), (Joining, 2));
        suite.play_out(0, &[2]);
        assert_eq!(suite.gains(), [-100, 100, 0], "{protocol:?}");
        assert_eq!((suite.node(3).status, suite.round().members), (OnDuty, 3));
    }
}

#[test]
fn a_stake_in_the_block_before_a_round_counts_in_it() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(1).build();
        suite.go_to_height(START - 1).stake(2, 100).unwrap();
        suite.play_out(0, &[2]);
        assert_eq!(suite.gains(), [-100, 100], "{protocol:?}");
    }
}

#[test]
fn strangers_and_late_joiners_cannot_alert() {
    for protocol in [Protocol::Lockstep, Protocol::Sequential] {
        let mut suite = protocol.with_nodes(1).build();
        let evidence = suite.validator.incident("stale");
        suite.go_to(0, 0).stake(2, 100).unwrap();
        suite
            .go_to(0, 2)
            .alert(2, &evidence)
            .refused(&[node(2).as_str(), "round 0"]);
        suite.alert(3, &evidence).refused(&[node(3).as_str()]);
    }
}

#[test]
fn a_stranger_has_nothing_to_unstake_withdraw_or_claim() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    for sent in [
        suite.unstake(2),
        suite.withdraw(2),
        suite.claim(2),
        suite.set_signer(2, None),
    ] {
        sent.refused(&[node(2).as_str()]);
    }
}

#[test]
fn one_and_a_half_penalties_pay_once_and_leave_a_half() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_stakes(&[150, 1_000, 1_000]).build();
        suite.play(0, &[2]);
        suite.play_out(1, &[2, 3]);
        assert_eq!(suite.settlement(1).unwrap().members, 2);
        assert_eq!(
            (suite.node(1).status, suite.node(1).stake.u128()),
            (OffDuty, 50)
        );
        suite.withdraw(1).unwrap();
        assert_eq!((suite.find_node(1), suite.gains()[0]), (None, -100));
    }
}

#[test]
fn a_node_that_dropped_out_tops_up_at_once_and_misses_no_round() {
    let mut suite = Protocol::Lockstep.with_stakes(&[150, 1_000]).build();
    suite.play(0, &[2]);
    suite.go_to(0, 3).stake(1, 49).refused(&["99", "100"]);
    suite.stake(1, 50).unwrap();
    assert_eq!((suite.node(1).status, suite.round().members), (OnDuty, 2));
    suite.play_out(1, &[2]);
    assert_eq!(suite.cash_out(), [-200, 200]);
}

#[test]
fn a_top_up_during_an_alerted_round_keeps_the_node_on_duty() {
    let mut suite = Protocol::Lockstep.with_stakes(&[150, 1_000]).build();
    suite.play(0, &[2]);
    suite.stake(1, 60).unwrap();
    let topped_up = suite.go_to(1, 0).node(1);
    assert_eq!(
        (
            topped_up.status,
            topped_up.stake.u128(),
            topped_up.penalties_left
        ),
        (OnDuty, 110, 1)
    );
}

#[test]
fn rewards_are_not_stake() {
    let mut suite = Protocol::Lockstep.with_stakes(&[100, 1_000]).build();
    suite.play(0, &[1]);
    suite.play_out(1, &[2]);
    assert_eq!(
        (suite.node(1).status, suite.node(1).rewards.u128()),
        (OffDuty, 100)
    );
    assert_eq!(suite.cash_out(), [0, 0]);
}

#[test]
fn a_silent_node_that_unstakes_in_the_round_or_just_before_it_still_pays() {
    for protocol in Protocol::CONTRACTS {
        for height in [START - 1, START] {
            let mut suite = protocol
                .with_nodes(2)
                .set("params.unbonding_rounds", 1)
                .build();
            suite.go_to_height(height).unstake(1).unwrap();
            suite.play(0, &[2]);
            assert_eq!(suite.cash_out(), [-100, 100], "{protocol:?} at {height}");
        }
    }
}

#[test]
fn a_leaving_node_serves_to_the_last_block_of_its_notice() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(2).build();
        let end = suite.start_of(4);
        suite.go_to(1, 0).unstake(1).unwrap();
        suite.play(3, &[1]);
        let leaver = suite.go_to_height(end - 1).node(1);
        assert_eq!(
            (leaver.status, leaver.leaves_at_height),
            (Leaving, Some(end))
        );
        suite.withdraw(1).refused(&[&end.to_string()]);

        let gone = suite.go_to_height(end).node(1);
        assert_eq!(
            (gone.status, gone.seat, suite.round().members),
            (OffDuty, None, 1)
        );
        suite.play(4, &[2]);
        assert_eq!(suite.cash_out(), [100, -100], "{protocol:?}");
    }
}

#[test]
fn a_penalty_from_the_last_round_of_notice_is_paid_before_a_late_withdrawal() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_nodes(2).build();
        suite.go_to(0, 0).unstake(1).unwrap();
        suite.play(2, &[2]);
        suite.go_to(40, 0).withdraw(1).unwrap();
        assert_eq!(suite.gains(), [-100, 100], "{protocol:?}");
    }
}

#[test]
fn withdrawing_takes_notice_and_notice_is_given_once() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    suite.withdraw(1).refused(&["unstake"]);
    suite.go_to(0, 0).unstake(1).unwrap();
    suite.go_to(1, 0).unstake(1).refused(&["1030"]);
    suite.go_to(3, 0).withdraw(1).unwrap();
    suite.withdraw(1).refused(&[node(1).as_str()]);
    assert_eq!(suite.gains(), [0]);
}

#[test]
fn a_node_that_served_its_notice_can_stake_again() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    suite.go_to(0, 0).unstake(1).unwrap();
    suite.go_to(3, 0).stake(1, 1).unwrap();
    let back = suite.node(1);
    assert_eq!(
        (back.status, back.stake.u128(), back.leaves_at_height),
        (Joining, 1_001, None)
    );
    suite.play(9, &[1]);
    assert_eq!(suite.cash_out(), [100, -100]);
}

#[test]
fn a_full_roster_takes_a_newcomer_once_a_seat_is_free() {
    let mut suite = Protocol::Lockstep
        .with_nodes(2)
        .set("params.max_nodes", 2)
        .build();
    suite.stake(3, 100).refused(&["2 seats"]);
    suite.go_to(0, 0).unstake(1).unwrap();
    suite.go_to(1, 9).stake(3, 100).refused(&["2 seats"]);
    suite.go_to(3, 0).stake(3, 100).unwrap();
    assert_eq!(suite.node(3).seat, Some(1));
}

#[test]
fn a_reused_seat_carries_no_money_or_notice_from_its_last_holder() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol
            .with_stakes(&[170, 1_000])
            .set("params.max_nodes", 2)
            .build();
        suite.go_to(0, 0).unstake(1).unwrap();
        suite.play_out(0, &[2]);
        suite.stake(3, 300).unwrap();
        assert_eq!((suite.node(3).seat, suite.node(1).seat), (Some(1), None));
        suite.withdraw(1).unwrap();
        suite.play_out(4, &[2]);
        assert_eq!(suite.node(3).status, OnDuty);
        assert_eq!(suite.cash_out(), [-100, 200, -100], "{protocol:?}");
    }
}

#[test]
fn an_alerters_unclaimed_reward_stays_its_own_when_its_seat_is_reused() {
    let mut suite = Protocol::Lockstep
        .with_nodes(2)
        .set("params.max_nodes", 2)
        .build();
    suite.go_to(0, 0).unstake(1).unwrap();
    suite.play(2, &[1]);
    suite.go_to(3, 0).stake(3, 100).unwrap();
    assert_eq!(suite.cash_out(), [100, -100, 0]);
}

#[test]
fn a_dropped_nodes_seat_is_free_from_the_next_round() {
    let mut suite = Protocol::Lockstep
        .with_stakes(&[100, 100])
        .set("params.max_nodes", 2)
        .build();
    suite.play(0, &[2]);
    suite.go_to(0, 3).withdraw(1).unwrap();
    assert_eq!(suite.round().members, 2);
    suite.go_to(1, 0).stake(3, 100).unwrap();
    assert_eq!(suite.node(3).seat, Some(1));
}
