//! A node that acts in good faith does not pay for what changes around it in mid-round.

use cosmwasm_std::Timestamp;
use lookout_api::ExecuteMsg;
use lookout_api::validator::{Onset, Verdict};
use lookout_tests::{Protocol, alerting, owner};

#[test]
fn evidence_that_lapses_and_returns_does_not_slash_the_node_that_revealed_it_first() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let alert = alerting(&suite.validator.incident("stale"));
    suite.commit_all(0, &[(1, alert.clone()), (2, alert.clone())]);
    suite.validator.judge(
        "stale",
        Verdict::Lapsed {
            reason: "mended".into(),
        },
    );
    suite.reveal(1, &alert).unwrap();
    suite.validator.incident("stale");
    suite.go_to(0, 8).reveal(2, &alert).unwrap();
    assert_eq!(suite.go_to(1, 0).gains(), [0, 0]);
}

#[test]
fn one_slow_block_does_not_slash_the_node_that_revealed_first() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let onset = Onset::Time(Timestamp::from_seconds(990));
    let evidence = suite.validator.accept("stale", "stale", onset);
    let alert = alerting(&evidence);
    assert_eq!(suite.go_to(0, 0).check_alert(1, &evidence, None), Ok(0));
    suite.commit_all(0, &[(1, alert.clone()), (2, alert.clone())]);
    suite.reveal(1, &alert).unwrap();
    suite
        .go_to(0, 4)
        .app
        .update_block(|block| block.time = block.time.plus_seconds(4));
    suite.reveal(2, &alert).unwrap();
    assert_eq!(suite.go_to(1, 0).gains(), [0, 0]);
}

#[test]
fn a_validator_that_fails_at_reveal_does_not_hand_stakes_to_the_owner() {
    let mut suite = Protocol::SlashAbsent.with_nodes(2).build();
    let alert = alerting(&suite.validator.incident("stale"));
    suite.commit_all(0, &[(1, alert.clone()), (2, alert.clone())]);
    suite.validator.set_broken(true);
    suite.reveal(1, &alert).unwrap();
    suite.reveal(2, &alert).unwrap();
    assert!(suite.go_to(0, 9).withdraw_pool(200).is_err());
    assert_eq!(suite.gains(), [0, 0]);
}

#[test]
fn evidence_that_counted_second_counts_for_the_rest_of_the_round() {
    let mut suite = Protocol::CommitReveal.with_nodes(3).build();
    let [decoy, real] = ["decoy", "real"].map(|id| alerting(&suite.validator.incident(id)));
    suite.commit_all(
        0,
        &[(1, decoy.clone()), (2, real.clone()), (3, real.clone())],
    );
    suite.reveal(1, &decoy).unwrap();
    suite.reveal(2, &real).unwrap();
    suite.validator.judge(
        "real",
        Verdict::Lapsed {
            reason: "mended".into(),
        },
    );
    suite.reveal(3, &real).unwrap();
    assert_eq!(suite.go_to(1, 0).gains(), [0, 0, 0]);
}

#[test]
fn a_check_ahead_of_time_errs_towards_alerting() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let evidence =
        suite
            .validator
            .accept("stale", "stale", Onset::Time(Timestamp::from_seconds(991)));
    let foretold = suite
        .go_to_height(999)
        .check_alert(1, &evidence, Some(1000));
    assert_eq!(foretold, Ok(0));
    assert!(suite.go_to(0, 0).alert(1, &evidence).is_err());
}

#[test]
fn the_pool_cannot_be_withdrawn_to_the_contract_itself() {
    let mut suite = Protocol::Lockstep.with_nodes(1).bounty(0, 100).build();
    let recipient = Some(suite.contract.to_string());
    let msg = ExecuteMsg::WithdrawPool {
        amount: 100u128.into(),
        recipient,
    };
    assert!(suite.send(&owner(), &msg).is_err());
}

#[test]
fn a_node_whose_evidence_counts_only_later_shares_the_reward_and_one_whose_never_does_pays() {
    let mut suite = Protocol::CommitReveal.with_nodes(3).build();
    let [real, over] = ["real", "over"].map(|id| alerting(&suite.validator.incident(id)));
    suite.commit_all(
        0,
        &[(1, real.clone()), (2, real.clone()), (3, over.clone())],
    );
    for id in ["real", "over"] {
        let reason = "mended".into();
        suite.validator.judge(id, Verdict::Lapsed { reason });
    }
    suite.reveal(1, &real).unwrap();
    suite.reveal(3, &over).unwrap();
    suite.validator.incident("real");
    suite.reveal(2, &real).unwrap();
    assert_eq!(suite.go_to(1, 0).gains(), [50, 50, -100]);
}

#[test]
fn the_first_commit_fixes_which_onset_times_count_in_its_round() {
    // Blocks take 1 second and may take 2, so the bound is 990 at height 1000 and 982 at 1008.
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    let [edge, after] = [990, 991].map(|second| {
        let onset = Onset::Time(Timestamp::from_seconds(second));
        alerting(&suite.validator.accept(second.to_string(), "wrong", onset))
    });
    suite.commit_all(0, &[(1, edge.clone()), (2, after.clone())]);
    suite.go_to(0, 8).reveal(1, &edge).unwrap();
    suite.reveal(2, &after).unwrap();
    assert_eq!(suite.go_to(1, 0).gains(), [100, -100]);
}

#[test]
fn other_evidence_of_a_proven_incident_is_held_to_the_cutoff_of_the_first_alert() {
    let mut suite = Protocol::Lockstep.with_nodes(3).build();
    let [first, edge, after] = [900, 990, 991].map(|second| {
        let onset = Onset::Time(Timestamp::from_seconds(second));
        suite.validator.accept(second.to_string(), "wrong", onset)
    });
    suite.go_to(0, 0).alert(1, &first).unwrap();
    suite.go_to(0, 2).alert(2, &edge).unwrap();
    assert!(suite.alert(3, &after).is_err());
    assert_eq!(suite.go_to(1, 0).gains(), [50, 50, -100]);
}

#[test]
fn a_cutoff_that_was_fixed_for_one_round_does_not_hold_in_the_next() {
    // Round 0 fixes second 990. Round 1 opens at 1010, so its own cutoff is second 1000.
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    suite.play_out(0, &[1]);
    let onset = Onset::Time(Timestamp::from_seconds(1000));
    suite
        .alert(1, &suite.validator.accept("later", "later", onset))
        .unwrap();
}
