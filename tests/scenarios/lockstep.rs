use lookout_api::response::Phase;
use lookout_tests::{Outcome, Protocol, START};

#[test]
fn alerts_count_from_the_first_to_the_last_block_of_the_window() {
    let mut suite = Protocol::Lockstep.with_nodes(4).build();
    let evidence = suite.validator.incident("stale");
    suite
        .go_to_height(1009)
        .alert(1, &evidence)
        .refused(&["1000", "1002", "1009"]);
    suite.go_to_height(1010).alert(2, &evidence).unwrap();
    suite.go_to_height(1012).alert(3, &evidence).unwrap();
    suite
        .go_to_height(1013)
        .alert(4, &evidence)
        .refused(&["1010", "1012", "1013"]);
    assert_eq!(suite.cash_out(), [-100, 100, 100, -100]);
}

#[test]
fn no_alert_counts_before_round_0() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    let evidence = suite.validator.incident("stale");
    suite
        .go_to_height(START - 1)
        .alert(1, &evidence)
        .refused(&["1000", "999"]);
    suite.go_to_height(START).alert(1, &evidence).unwrap();
}

#[test]
fn the_window_is_one_block_by_default() {
    let rules = serde_json::json!({ "period_blocks": 10 });
    let mut suite = Protocol::Lockstep.with_nodes(2).set("rules", rules).build();
    let evidence = suite.validator.incident("stale");
    suite.go_to(0, 0).alert(1, &evidence).unwrap();
    suite.go_to(0, 1).alert(2, &evidence).refused(&["1001"]);
    assert_eq!(suite.gains(), [100, -100]);
}

#[test]
fn windows_that_fill_their_rounds_stay_apart() {
    let mut suite = Protocol::Lockstep
        .with_nodes(3)
        .set("rules.window_blocks", 10)
        .build();
    suite.go_to(0, 9).play(0, &[1]);
    suite.play(1, &[2]);
    assert_eq!(suite.cash_out(), [100, 100, -200]);
}

#[test]
fn a_node_alerts_once_in_a_round() {
    let mut suite = Protocol::Lockstep.with_nodes(3).build();
    suite.play(0, &[1]);
    for id in ["incident-0", "another"] {
        let evidence = suite.validator.incident(id);
        suite.alert(1, &evidence).refused(&["already"]);
    }
    assert_eq!(suite.cash_out(), [200, -100, -100]);
}

#[test]
fn the_round_query_follows_the_window() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    let seen = [999, 1000, 1002, 1003, 1009, 1010].map(|height| {
        let round = suite.go_to_height(height).round();
        (round.round, round.phase)
    });
    use Phase::{Alert, Closed, Pending};
    assert_eq!(
        seen,
        [
            (0, Pending),
            (0, Alert),
            (0, Alert),
            (0, Closed),
            (0, Closed),
            (1, Alert)
        ]
    );
}

#[test]
fn burned_penalties_leave_the_contract_with_the_next_message() {
    let mut suite = Protocol::Burned.with_nodes(3).build();
    suite.play_out(0, &[1]);
    assert_eq!(suite.funds().burn_due.u128(), 200);
    suite.settle().unwrap();
    assert_eq!(suite.funds().burn_due.u128(), 0);
    assert_eq!(suite.balance(&suite.contract), 2_800);
}
