//! Commit-reveal rounds in which nobody proves an incident and someone is absent.

use lookout_api::response::NodeStatus;
use lookout_api::subscriber::{Cause, Notice};
use lookout_tests::{NO_ALERT, Outcome, Protocol, Suite, alerting};

/// Node 1 reveals, node 2 has bad evidence, node 3 only commits, and node 4 does nothing.
fn three_absent(suite: &mut Suite) {
    let false_alert = alerting(&b"false".into());
    suite.commit_all(0, &[(1, NO_ALERT), (2, false_alert.clone()), (3, NO_ALERT)]);
    suite.reveal(1, &NO_ALERT).unwrap();
    suite.reveal(2, &false_alert).refused(&["all is well"]);
}

#[test]
fn missing_reveals_raise_the_alert_when_the_reveal_window_ends() {
    let mut suite = Protocol::CommitReveal.with_nodes(4).bounty(30, 100).build();
    let subscriber = suite.subscribe();
    three_absent(&mut suite);
    suite.go_to(0, 8).settle().unwrap();
    assert_eq!(suite.alerts(), []);

    let alert = suite.go_to(0, 9).alerts().remove(0);
    assert_eq!(
        (alert.round, alert.height, alert.cause),
        (0, 1009, Cause::MissingReveals)
    );
    assert!(suite.round().alerted);
    suite.settle().unwrap();
    suite.settle().unwrap();
    let notice = Notice {
        round: 0,
        cause: Cause::MissingReveals,
        incident: None,
    };
    assert_eq!(suite.notices(&subscriber), [notice]);
    assert_eq!(
        (suite.gains(), suite.funds().pool.u128()),
        (vec![0; 4], 100)
    );
}

#[test]
fn with_slash_absent_each_absent_node_pays_the_pool() {
    let mut suite = Protocol::SlashAbsent.with_nodes(4).bounty(30, 100).build();
    three_absent(&mut suite);
    assert_eq!(suite.go_to(0, 9).gains(), [0, -100, -100, -100]);
    assert_eq!(suite.funds().pool.u128(), 400);
    assert_eq!(suite.payoffs(0), [(2, -100), (3, -100), (4, -100)]);
}

#[test]
fn a_round_in_which_all_reveal_no_alert_is_quiet() {
    let mut suite = Protocol::SlashAbsent.with_nodes(3).build();
    suite.play_out(0, &[]);
    assert_eq!((suite.alerts(), suite.gains()), (vec![], vec![0; 3]));
}

#[test]
fn a_run_of_rounds_without_a_commit_counts_once_however_often_it_is_settled() {
    for eager in [false, true] {
        let mut suite = Protocol::SlashAbsent.with_nodes(2).build();
        let subscriber = suite.subscribe();
        for round in (0..5).filter(|_| eager) {
            suite.go_to(round, 10).settle().unwrap();
        }
        suite.play(5, &[]);
        suite.go_to(50, 0).settle().unwrap();
        assert_eq!(suite.alerted_rounds(), [6, 0]);
        assert_eq!(suite.notices(&subscriber).len(), 2);
        assert_eq!(suite.gains(), [-200, -200]);
    }
}

#[test]
fn a_round_with_a_missing_reveal_and_the_run_after_it_both_count() {
    let mut suite = Protocol::SlashAbsent.with_stakes(&[100, 300, 300]).build();
    let subscriber = suite.subscribe();
    suite.commit_all(0, &[(2, NO_ALERT)]);
    suite.reveal(2, &NO_ALERT).unwrap();
    assert_eq!(suite.go_to(9, 0).gains(), [-100, -100, -200]);
    suite.settle().unwrap();
    assert_eq!(suite.gains(), [-100, -100, -200]);
    assert_eq!(
        Vec::from_iter(suite.notices(&subscriber).iter().map(|notice| notice.round)),
        [0, 1]
    );
}

#[test]
fn rounds_without_members_raise_no_alert() {
    let mut suite = Protocol::SlashAbsent.with_nodes(0).build();
    suite.go_to(3, 0).stake(1, 300).unwrap();
    assert_eq!(suite.go_to(4, 8).alerts(), []);
    assert_eq!(suite.go_to(9, 0).alerted_rounds(), [4]);
    assert_eq!(suite.gains(), [-100]);
}

#[test]
fn a_node_that_left_before_the_run_began_does_not_pay_for_it() {
    let mut suite = Protocol::SlashAbsent.with_nodes(2).build();
    suite.go_to(0, 0).unstake(1).unwrap();
    for round in 0..=2 {
        suite.play(round, &[]);
    }
    assert_eq!(suite.go_to(9, 0).gains(), [0, -100]);
    assert_eq!(suite.node(1).status, NodeStatus::OffDuty);
}

#[test]
fn a_leaving_node_cannot_outwait_its_penalty() {
    let mut suite = Protocol::SlashAbsent.with_nodes(2).build();
    suite.go_to(0, 0).unstake(1).unwrap();
    suite.go_to(9, 0).withdraw(1).unwrap();
    assert_eq!(suite.gains(), [-100, -100]);
}

#[test]
fn a_late_joiner_is_not_absent() {
    let mut suite = Protocol::SlashAbsent.with_nodes(2).build();
    suite.go_to(0, 0).stake(3, 100).unwrap();
    suite.commit(3, &NO_ALERT).refused(&["round 0"]);
    suite.play_out(0, &[]);
    assert_eq!(suite.alerts(), []);
}
