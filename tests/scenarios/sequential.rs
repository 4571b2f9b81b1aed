use lookout_api::event::Event;
use lookout_api::response::{Phase, Window};
use lookout_tests::{Outcome, Protocol};

#[test]
fn each_slot_takes_an_alert_from_its_first_to_its_last_block() {
    // Round 1 of a full roster of 4 starts at 1008, in the order 1, 2, 4, 3.
    for (node, first, reward) in [(1, 1008, 0), (2, 1010, 100), (4, 1012, 200), (3, 1014, 300)] {
        for height in first - 1..=first + 2 {
            let mut suite = Protocol::Sequential
                .with_nodes(4)
                .set("params.max_nodes", 4)
                .build();
            let evidence = suite.validator.incident("stale");
            let sent = suite.go_to_height(height).alert(node, &evidence);
            if height == first || height == first + 1 {
                sent.unwrap();
                assert_eq!(suite.gains()[node - 1], reward);
            } else {
                sent.refused(&["slot", &height.to_string()]);
            }
        }
    }
}

#[test]
fn an_alert_out_of_turn_is_told_its_slot() {
    let mut suite = Protocol::Sequential.with_nodes(4).build();
    let evidence = suite.validator.incident("stale");
    suite
        .go_to_height(999)
        .alert(1, &evidence)
        .refused(&["1000", "999"]);
    suite
        .go_to_height(1001)
        .alert(3, &evidence)
        .refused(&["slot 3", "1004", "1005", "1001"]);
}

#[test]
fn an_alert_ends_and_settles_the_round_in_one_transaction() {
    let mut suite = Protocol::Sequential.with_nodes(4).build();
    let events = suite.play(0, &[3]);
    assert!(events.iter().any(|event| matches!(
        event,
        Event::Settled {
            round: 0,
            payers: 2,
            ..
        }
    )));
    assert_eq!(suite.round().phase, Phase::Closed);
    suite.claim(3).unwrap();

    let another = suite.validator.incident("another");
    suite.alert(3, &another).refused(&["round 0"]);
    suite.go_to(0, 6).alert(4, &another).refused(&["round 0"]);
    assert_eq!(suite.cash_out(), [-100, -100, 200, 0]);
}

#[test]
fn the_period_does_not_depend_on_the_roster() {
    for nodes in [0, 3, 8] {
        assert_eq!(
            Protocol::Sequential
                .with_nodes(nodes)
                .build()
                .config()
                .period_blocks,
            16
        );
    }
}

#[test]
fn the_round_closes_with_its_last_members_slot() {
    let mut suite = Protocol::Sequential.with_nodes(3).build();
    assert_eq!(suite.go_to(0, 5).round().phase, Phase::Alert);
    assert_eq!(
        suite.slot_of(3).unwrap().window,
        Window {
            start: 1004,
            end: 1006
        }
    );
    assert_eq!(suite.go_to(0, 6).round().phase, Phase::Closed);
}

#[test]
fn each_order_decides_who_pays_through_a_full_wrap() {
    let lexicographic = [
        [1, 2, 3],
        [1, 3, 2],
        [2, 1, 3],
        [2, 3, 1],
        [3, 1, 2],
        [3, 2, 1],
        [1, 2, 3],
    ];
    let rotating = [[1, 2, 3], [2, 3, 1], [3, 1, 2], [1, 2, 3]];
    for (protocol, orders) in [
        (Protocol::Sequential, &lexicographic[..]),
        (Protocol::Rotating, &rotating),
    ] {
        let mut suite = protocol.with_nodes(3).build();
        for (round, order) in (0..).zip(orders) {
            assert_eq!(suite.order(round), order);
            suite.play(round, &[order[1]]);
            let mut expected = [(order[0], -100), (order[1], 100)];
            expected.sort();
            assert_eq!(suite.payoffs(round), expected);
        }
    }
}

#[test]
fn an_empty_seat_takes_no_slot() {
    let mut suite = Protocol::Rotating.with_nodes(4).build();
    suite.go_to(0, 0).unstake(2).unwrap();
    assert_eq!(suite.order(2), [3, 4, 1, 2]);
    assert_eq!(suite.order(3), [1, 3, 4]);
    suite.play(3, &[4]);
    assert_eq!(suite.gains(), [-100, 0, -100, 200]);
}

#[test]
fn neither_joining_nor_slashing_moves_the_slots_of_the_current_round() {
    let mut suite = Protocol::Rotating.with_stakes(&[100, 100, 100]).build();
    suite.go_to(4, 1).stake(4, 100).unwrap();
    assert_eq!(suite.order(4), [2, 3, 1]);
    suite.play(4, &[3]);
    assert_eq!(suite.order(4), [2, 3, 1]);
    assert_eq!(suite.round().members, 3);
    assert_eq!(suite.order(5), [4, 1, 3]);
}
