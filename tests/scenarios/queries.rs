use lookout_api::QueryMsg;
use lookout_api::response::{Settlement, SlotsResponse, Window};
use lookout_tests::{Protocol, node};

#[test]
fn the_config_is_what_was_instantiated() {
    for protocol in Protocol::ALL {
        let config = protocol.with_nodes(0).build().config();
        assert_eq!(
            (config.rules, config.start_height, config.allowlisted),
            (protocol.rules(), 1_000, false)
        );
    }
}

#[test]
fn the_round_has_its_heights_its_members_and_its_alert() {
    let mut suite = Protocol::CommitReveal.with_nodes(3).build();
    suite.play(0, &[]);
    assert!(!suite.round().alerted);
    suite.play(1, &[1]);
    let round = suite.round();
    assert_eq!(
        (round.height, round.round, round.members, round.alerted),
        (1015, 1, 3, true)
    );
    assert_eq!(
        round.span,
        Window {
            start: 1012,
            end: 1024
        }
    );
    let windows = round
        .windows
        .iter()
        .map(|phase| (phase.window.start, phase.window.end));
    assert_eq!(
        Vec::from_iter(windows.take(2)),
        [(1012, 1015), (1015, 1021)]
    );
}

#[test]
fn an_alert_shows_where_it_landed_and_where_the_money_went() {
    let mut suite = Protocol::Burned.with_nodes(5).bounty(31, 100).build();
    suite.go_to(0, 1).play(0, &[2]);
    suite.go_to(0, 2).play_out(0, &[4]);
    assert_eq!(suite.alerts()[0].height, 1001);
    let [slashed, bounty, reward_each, burned, to_pool] = [300u128, 31, 15, 300, 1].map(Into::into);
    let expected = Settlement {
        members: 5,
        alerters: 2,
        payers: 3,
        slashed,
        bounty,
        reward_each,
        burned,
        to_pool,
    };
    assert_eq!(suite.settlement(0), Some(expected));
}

#[test]
fn alerts_page_newest_first_across_settled_and_unsettled_rounds() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    for round in [0, 2, 3, 7] {
        suite.play(round, &[1]);
    }
    for offset in [0, 5] {
        suite.go_to(7, offset);
        let page = |before, limit| {
            Vec::from_iter(
                suite
                    .alerts_page(before, Some(limit))
                    .iter()
                    .map(|alert| alert.round),
            )
        };
        assert_eq!(page(None, 2), [7, 3]);
        assert_eq!(page(Some(7), 1), [3]);
        assert_eq!(page(Some(3), 9), [2, 0]);
        assert!(page(Some(0), 9).is_empty());
    }
}

#[test]
fn pages_hold_30_by_default_and_100_at_most_and_miss_nothing() {
    let mut suite = Protocol::Sequential
        .with_nodes(0)
        .set("params.max_nodes", 105)
        .build();
    for number in (1..=105).rev() {
        suite.mint(&node(number), 100, lookout_tests::DENOM);
        suite.stake(number, 100).unwrap();
    }
    assert_eq!(suite.nodes_page(None, None).len(), 30);
    let mut nodes = suite.nodes_page(None, Some(u32::MAX));
    assert_eq!(nodes.len(), 100);
    nodes.extend(suite.nodes_page(Some(&nodes[99].address), None));
    let mut expected = Vec::from_iter((1..=105).map(node));
    expected.sort();
    assert_eq!(
        Vec::from_iter(nodes.into_iter().map(|node| node.address)),
        expected
    );

    let slots = QueryMsg::Slots {
        round: None,
        vrf_proof: None,
        node: None,
        start_after: Some(102),
        limit: Some(2),
    };
    let slots = suite.query::<SlotsResponse>(slots).slots;
    assert_eq!(
        Vec::from_iter(slots.iter().map(|slot| slot.slot)),
        [103, 104]
    );

    suite.play(0, &[1]);
    assert_eq!(suite.payoffs(0).len(), 30);
    assert_eq!(
        suite.payoffs_page(0, Some(103), None),
        [(2, -100), (1, 10_400)]
    );
    assert_eq!(suite.payoffs_page(0, Some(u32::MAX), None), []);
}

#[test]
fn payoffs_name_who_held_the_seat_in_that_round() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = protocol.with_stakes(&[100, 1_000]).build();
        suite.play_out(0, &[2]);
        suite.withdraw(1).unwrap();
        suite.stake(3, 100).unwrap();
        suite.play_out(2, &[2]);
        suite.stake(4, 100).unwrap();
        assert_eq!(suite.node(4).seat, Some(1));
        assert_eq!(suite.payoffs(0), [(1, -100), (2, 100)]);
        assert_eq!(suite.payoffs(1), []);
        assert_eq!(suite.payoffs(2), [(3, -100), (2, 100)]);
    }
}

#[test]
fn resistance_is_each_protocols_cost_of_silence() {
    // n = 4, λ = 100, c = 12 and H₄ = 25/12.
    for (protocol, cost, at_most) in [
        // Its window has three blocks, so a bribed node can wait and copy.
        (Protocol::Lockstep, 1_248, true),
        (Protocol::Burned, 448, true),
        (Protocol::Sequential, 648, false),
        (Protocol::CommitReveal, 758, true),
    ] {
        let resistance = protocol.with_nodes(4).bounty(12, 100).build().resistance();
        assert_eq!(
            (resistance.now.cost_of_silence.u128(), resistance.at_most),
            (cost, at_most)
        );
        assert_eq!(resistance.after_exits, resistance.now);
    }
}

#[test]
fn resistance_counts_announced_exits_newcomers_and_a_low_pool() {
    let mut suite = Protocol::Lockstep.with_nodes(4).bounty(50, 7).build();
    suite.go_to(0, 0).unstake(1).unwrap();
    suite.unstake(2).unwrap();
    suite.stake(5, 100).unwrap();
    let resistance = suite.resistance();
    let figures =
        [resistance.now, resistance.after_exits].map(|r| (r.nodes, r.cost_of_silence.u128()));
    assert_eq!(
        (figures, resistance.bounty.u128()),
        ([(4, 1_228), (3, 621)], 7)
    );
    assert_eq!(suite.go_to(0, 3).resistance().now.nodes, 5);
    assert_eq!(suite.go_to(3, 0).resistance().now.nodes, 3);
}

#[test]
fn only_sequential_has_slots() {
    for protocol in [Protocol::Lockstep, Protocol::CommitReveal] {
        let answer = protocol
            .with_nodes(1)
            .build()
            .try_query::<SlotsResponse>(&serde_json::json!({ "slots": {} }));
        assert!(answer.unwrap_err().contains("has no slots"));
    }
}

#[test]
fn a_page_leaves_out_its_bound_even_if_that_alert_is_not_stored_yet() {
    let mut suite = Protocol::CommitReveal.with_nodes(1).build();
    assert_eq!(suite.go_to(1, 0).alerts_page(Some(1), None).len(), 1);
    assert_eq!(suite.alerts_page(Some(0), None), []);
}
