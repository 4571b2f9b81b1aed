use lookout_api::ExecuteMsg;
use lookout_api::commitment::Opening;
use lookout_api::response::{CommitmentResponse, Phase};
use lookout_api::validator::{Onset, Verdict};
use lookout_tests::{NO_ALERT, Outcome, Protocol, alerting, node, nonce};

#[test]
fn commits_count_from_the_first_to_the_last_block_of_their_window() {
    let mut suite = Protocol::CommitReveal.with_nodes(3).build();
    suite
        .go_to_height(999)
        .commit(1, &NO_ALERT)
        .refused(&["1000", "999"]);
    suite.go_to_height(1000).commit(1, &NO_ALERT).unwrap();
    suite.go_to_height(1002).commit(2, &NO_ALERT).unwrap();
    suite
        .go_to_height(1003)
        .commit(3, &NO_ALERT)
        .refused(&["1000", "1002", "1003"]);
    suite
        .go_to_height(1011)
        .commit(3, &NO_ALERT)
        .refused(&["1011"]);
    suite.go_to_height(1012).commit(3, &NO_ALERT).unwrap();
}

#[test]
fn reveals_count_from_the_first_to_the_last_block_of_their_window() {
    let mut suite = Protocol::CommitReveal.with_nodes(3).build();
    let alert = alerting(&suite.validator.incident("stale"));
    for number in 1..=3 {
        suite.go_to(0, 0).commit(number, &alert).unwrap();
    }
    suite
        .go_to_height(1002)
        .reveal(1, &alert)
        .refused(&["1003", "1008", "1002"]);
    suite.go_to_height(1003).reveal(1, &alert).unwrap();
    suite.go_to_height(1008).reveal(2, &alert).unwrap();
    suite
        .go_to_height(1009)
        .reveal(3, &alert)
        .refused(&["1003", "1008", "1009"]);
    assert_eq!(suite.gains(), [50, 50, -100]);
}

#[test]
fn the_round_query_follows_both_windows() {
    let mut suite = Protocol::CommitReveal.with_nodes(1).build();
    let seen = [999, 1000, 1002, 1003, 1008, 1009, 1011, 1012]
        .map(|height| suite.go_to_height(height).round().phase);
    use Phase::{Closed, Commit, Pending, Reveal};
    assert_eq!(
        seen,
        [
            Pending, Commit, Commit, Reveal, Reveal, Closed, Closed, Commit
        ]
    );
}

#[test]
fn a_node_commits_once_and_reveals_once() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let alert = alerting(&suite.validator.incident("stale"));
    suite.go_to(0, 0).commit(1, &alert).unwrap();
    suite.commit(1, &NO_ALERT).refused(&["already"]);
    suite.commit(2, &NO_ALERT).unwrap();
    suite.go_to(0, 3);
    for (number, action) in [(1, &alert), (2, &NO_ALERT)] {
        suite.reveal(number, action).unwrap();
        suite.reveal(number, action).refused(&["already"]);
    }
}

#[test]
fn a_late_commit_does_not_use_up_the_next_rounds() {
    let mut suite = Protocol::CommitReveal.with_nodes(1).build();
    for round in [0, 2, u64::MAX] {
        let msg = ExecuteMsg::Commit {
            node: None,
            round,
            commitment: [7; 32].into(),
        };
        suite
            .go_to(1, 0)
            .send(&node(1), &msg)
            .refused(&[&format!("round {round}")]);
    }
    suite.commit(1, &NO_ALERT).unwrap();
}

#[test]
fn a_copied_commitment_cannot_be_revealed() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let alert = alerting(&suite.validator.incident("stale"));
    let copied = suite.go_to(0, 0).commitment(1, &alert, |_| {});
    suite.commit_bytes(2, &copied).unwrap();
    suite.commit_bytes(1, &copied).unwrap();
    suite.go_to(0, 3).reveal(1, &alert).unwrap();
    suite
        .reveal_with(2, &alert, &nonce(1))
        .refused(&["commitment"]);
    assert_eq!(suite.cash_out(), [100, -100]);
}

#[test]
fn a_commitment_for_another_round_contract_chain_or_timing_cannot_be_revealed() {
    let alterations: [fn(&mut Opening); 5] = [
        |opening| opening.round = 0,
        |opening| opening.contract = "another contract",
        |opening| opening.chain_id = "another-chain",
        |opening| opening.commit_blocks = 1,
        |opening| opening.nonce = [9; 32],
    ];
    for alter in alterations {
        let mut suite = Protocol::CommitReveal.with_nodes(1).build();
        let commitment = suite.go_to(1, 0).commitment(1, &NO_ALERT, alter);
        suite.commit_bytes(1, &commitment).unwrap();
        suite
            .go_to(1, 3)
            .reveal(1, &NO_ALERT)
            .refused(&["commitment"]);
    }
}

#[test]
fn a_reveal_needs_a_commit_in_the_same_round() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    suite.commit_all(0, &[(1, NO_ALERT)]);
    suite.reveal(2, &NO_ALERT).refused(&["commit", "round 0"]);
    suite
        .go_to(1, 3)
        .reveal(1, &NO_ALERT)
        .refused(&["commit", "round 1"]);
}

#[test]
fn a_node_cannot_change_its_choice_or_its_evidence() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let [alert, another] = ["stale", "another"].map(|id| alerting(&suite.validator.incident(id)));
    suite.commit_all(0, &[(1, alert.clone()), (2, NO_ALERT)]);
    suite.reveal(1, &NO_ALERT).refused(&["commitment"]);
    suite.reveal(1, &another).refused(&["commitment"]);
    suite.reveal(2, &alert).refused(&["commitment"]);
    suite.reveal(1, &alert).unwrap();
}

#[test]
fn commitments_and_nonces_are_32_bytes() {
    let mut suite = Protocol::CommitReveal.with_nodes(1).build();
    for length in [0, 31, 33] {
        suite
            .go_to(0, 0)
            .commit_bytes(1, &vec![1; length])
            .refused(&["32", &length.to_string()]);
    }
    suite.commit_all(0, &[(1, NO_ALERT)]);
    for length in [0, 31, 33] {
        suite.reveal_with(1, &NO_ALERT, &vec![1; length]).refused(&[
            "nonce",
            "32",
            &length.to_string(),
        ]);
    }
}

#[test]
fn absent_nodes_pay_the_alerters_once_like_silent_ones() {
    for protocol in [Protocol::CommitReveal, Protocol::SlashAbsent] {
        let mut suite = protocol.with_nodes(5).build();
        let alert = alerting(&suite.validator.incident("stale"));
        let false_alert = alerting(&b"false".into());
        suite.commit_all(
            0,
            &[
                (1, alert.clone()),
                (2, alert.clone()),
                (3, false_alert.clone()),
                (4, NO_ALERT),
            ],
        );
        suite.reveal(1, &alert).unwrap();
        suite.reveal(3, &false_alert).refused(&["all is well"]);
        suite.reveal(4, &NO_ALERT).unwrap();
        assert_eq!(suite.go_to(1, 0).gains(), [400, -100, -100, -100, -100]);
    }
}

#[test]
fn a_recent_paid_or_lapsed_incident_is_a_complete_reveal_of_no_alert() {
    let mut suite = Protocol::SlashAbsent.with_nodes(3).build();
    suite.play(0, &[1, 2, 3]);
    let lapsed = Verdict::Lapsed {
        reason: "mended".into(),
    };
    let choices = [
        (
            1,
            alerting(
                &suite
                    .validator
                    .accept("recent", "recent", Onset::Height(1011)),
            ),
        ),
        (2, alerting(&suite.validator.incident("incident-0"))),
        (3, alerting(&suite.validator.judge("lapsed", lapsed))),
    ];
    suite.commit_all(1, &choices);
    for (number, action) in &choices {
        suite.reveal(*number, action).unwrap();
    }
    assert_eq!(suite.go_to(2, 0).alerted_rounds(), [0]);
    assert_eq!(suite.gains(), [0, 0, 0]);
}

#[test]
fn the_commitment_query_shows_the_height_and_the_reveal() {
    let mut suite = Protocol::CommitReveal.with_nodes(1).build();
    let query = lookout_api::QueryMsg::Commitment {
        node: node(1).into(),
    };
    assert_eq!(
        suite.query::<CommitmentResponse>(query.clone()).commitment,
        None
    );
    suite.go_to(1, 2).commit(1, &NO_ALERT).unwrap();
    let found = suite
        .query::<CommitmentResponse>(query.clone())
        .commitment
        .unwrap();
    assert_eq!(
        (found.round, found.height, found.revealed),
        (1, 1014, false)
    );
    assert_eq!(found.commitment, suite.commitment(1, &NO_ALERT, |_| {}));
    suite.go_to(1, 3).reveal(1, &NO_ALERT).unwrap();
    assert!(
        suite
            .query::<CommitmentResponse>(query)
            .commitment
            .unwrap()
            .revealed
    );
}
