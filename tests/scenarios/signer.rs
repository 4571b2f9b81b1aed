//! A node's hot key.

use lookout_api::ExecuteMsg;
use lookout_tests::{NO_ALERT, Outcome, Protocol, Suite, WALLET, alerting, node, nonce, stranger};

fn alert_for(suite: &Suite, number: usize) -> ExecuteMsg {
    ExecuteMsg::Alert {
        node: Some(node(number).into()),
        evidence: suite.validator.incident("stale"),
        vrf_proof: suite.vrf_proof(suite.round().round),
    }
}

#[test]
fn a_signer_alerts_and_the_node_earns() {
    for protocol in [Protocol::Lockstep, Protocol::Sequential] {
        let mut suite = protocol.with_nodes(2).build();
        suite.set_signer(2, Some(&stranger())).unwrap();
        let alert = alert_for(&suite, 2);
        suite.go_to(0, 2).send(&stranger(), &alert).unwrap();
        assert_eq!(suite.cash_out(), [-100, 100]);
        assert_eq!(suite.balance(&stranger()), WALLET);
    }
}

#[test]
fn a_signer_commits_and_reveals_for_its_node_only() {
    let mut suite = Protocol::CommitReveal.with_nodes(2).build();
    suite.set_signer(1, Some(&stranger())).unwrap();
    let action = alerting(&suite.validator.incident("stale"));
    let commitment = suite.go_to(0, 0).commitment(1, &action, |_| {});
    let commit = |number| ExecuteMsg::Commit {
        node: Some(node(number).into()),
        round: 0,
        commitment: commitment.into(),
    };
    suite
        .send(&stranger(), &commit(2))
        .refused(&[stranger().as_str()]);
    suite.send(&stranger(), &commit(1)).unwrap();
    suite.commit_all(0, &[(2, NO_ALERT)]);

    let reveal = |number, action| ExecuteMsg::Reveal {
        node: Some(node(number).into()),
        action,
        nonce: nonce(number).into(),
        signature: None,
    };
    suite
        .send(&stranger(), &reveal(2, NO_ALERT))
        .refused(&[stranger().as_str()]);
    suite.send(&stranger(), &reveal(1, action)).unwrap();
    assert_eq!(suite.cash_out(), [100, -100]);
}

#[test]
fn a_signer_can_neither_move_funds_nor_name_another() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    suite.set_signer(1, Some(&stranger())).unwrap();
    suite.play_out(0, &[1]);
    use ExecuteMsg::{Claim, SetSigner, Unstake, Withdraw};
    for msg in [
        Claim {},
        Unstake {},
        Withdraw {},
        SetSigner { signer: None },
    ] {
        suite
            .send(&stranger(), &msg)
            .refused(&[stranger().as_str()]);
    }
}

#[test]
fn a_removed_signer_or_another_node_cannot_alert_for_a_node() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    suite.set_signer(1, Some(&stranger())).unwrap();
    suite.set_signer(1, None).unwrap();
    let alert = alert_for(&suite, 1);
    for sender in [stranger(), node(2)] {
        suite
            .go_to(0, 0)
            .send(&sender, &alert)
            .refused(&[sender.as_str(), node(1).as_str()]);
    }
}

#[test]
fn naming_another_node_as_signer_takes_nothing_from_it() {
    let mut suite = Protocol::Lockstep.with_nodes(2).build();
    suite.set_signer(1, Some(&node(2))).unwrap();
    suite.play(0, &[2]);
    assert_eq!(suite.cash_out(), [-100, 100]);
}
