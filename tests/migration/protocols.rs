//! The protocols, in the middle of round 1, with round 0's rewards still owed.
//!
//! Four nodes stake 1,000 each, λ is 100 and c is 30. Node 4 has given notice and node 1 has a signer.
//! One subscriber failed to take round 0's notice.

use lookout_api::ExecuteMsg;
use lookout_api::commitment::Action;
use lookout_tests::*;

use crate::{restore, snapshots};

struct Scene {
    suite: Suite,
    subscriber: MockSubscriber,
}

impl Scene {
    fn new(protocol: Protocol, is_attested: bool) -> Self {
        let plan = protocol
            .with_nodes(0)
            .bounty(30, 100)
            .allowlist(&[1, 2, 3, 4]);
        let mut suite = if is_attested {
            plan.attested(Root::Test)
        } else {
            plan
        }
        .build();
        for number in 1..=4 {
            if is_attested {
                let attestation =
                    Impostor::new(number as u8).attest(&suite.binding(number), GENESIS);
                suite
                    .send(
                        &node(number),
                        &ExecuteMsg::RegisterEnclave {
                            node: None,
                            attestation,
                        },
                    )
                    .unwrap();
            }
            suite.stake(number, 1000).unwrap();
        }
        suite.set_signer(1, Some(&stranger())).unwrap();
        suite.unstake(4).unwrap();
        let subscriber = suite.subscribe();
        subscriber.set_failing(true);
        Self { suite, subscriber }
    }

    /// Migrates each snapshot, in a chain that `begin` has brought to the same moment, and then has
    /// `finish` play the rest of round 1 and give each node's gain over both rounds.
    fn check(
        name: &str,
        protocol: Protocol,
        begin: impl Fn(&mut Suite),
        finish: impl Fn(&mut Suite) -> [i128; 4],
    ) {
        let scene = || {
            let mut scene = Self::new(protocol, name == "attested");
            begin(&mut scene.suite);
            scene
        };
        let Self { suite, .. } = scene();
        assert!(!suite.funds().rewards.is_zero());
        for snapshot in snapshots(name, &*suite.app.contract_storage(&suite.contract)) {
            let Self {
                mut suite,
                subscriber,
            } = scene();
            restore(
                &mut *suite.app.contract_storage_mut(&suite.contract),
                &snapshot,
            );
            suite.migrate_to(protocol).unwrap();

            let gains = finish(&mut suite);
            assert_eq!(suite.go_to(2, 0).alerted_rounds().len(), 2);
            assert_eq!(suite.node(1).signer, Some(stranger()));
            suite.withdraw(4).unwrap();
            suite.stake(4, 100).unwrap();
            assert!(suite.config().allowlisted);
            subscriber.set_failing(false);
            suite.retry_notice(0, &subscriber).unwrap();
            assert_eq!(suite.cash_out(), gains);
            suite.withdraw_pool(40).unwrap();
            assert_eq!(suite.balance(&suite.contract), 0);
        }
    }
}

#[test]
fn lockstep_finishes_its_round() {
    let begin = |suite: &mut Suite| {
        suite.play(0, &[1]);
        suite.play(1, &[2]);
    };
    Scene::check("lockstep", Protocol::Lockstep, begin, |suite| {
        suite
            .alert(3, &suite.validator.incident("incident-0"))
            .refused(&["already paid"]);
        // What counted for node 2 counts for node 3, although the validator has forgotten it.
        suite.validator.mend();
        suite.alert(3, &b"incident-1".into()).unwrap();
        [330 - 100, 115 - 100, 115 - 100, -200]
    });
}

#[test]
fn sequential_finishes_its_round() {
    let alert_in = |suite: &mut Suite, round, slot: usize| {
        let order = suite.order(round);
        suite.play(round, &[order[slot]]);
        let gain = |number| match order.iter().position(|&each| each == number).unwrap() {
            place if place < slot => -100,
            place if place == slot => 100 * slot as i128 + 30,
            _ => 0,
        };
        [1, 2, 3, 4].map(gain)
    };
    let first = std::cell::Cell::new([0; 4]);
    let begin = |suite: &mut Suite| {
        first.set(alert_in(suite, 0, 2));
        suite.go_to(1, 3);
    };
    Scene::check("sequential", Protocol::Vrf, begin, |suite| {
        let second = alert_in(suite, 1, 3);
        std::array::from_fn(|at| first.get()[at] + second[at])
    });
}

#[test]
fn commit_reveal_finishes_its_round_plain_or_attested() {
    for name in ["commit-reveal", "attested"] {
        let reveal = |suite: &mut Suite, number: usize, action: Action| {
            let sign =
                || Impostor::new(number as u8).sign(suite.commitment(number, &action, |_| {}), 3);
            let signature = (name == "attested").then(sign);
            suite.send(
                &node(number),
                &ExecuteMsg::Reveal {
                    node: None,
                    action,
                    nonce: nonce(number).into(),
                    signature,
                },
            )
        };
        let alert = |suite: &Suite, id| alerting(&suite.validator.incident(id));
        let begin = |suite: &mut Suite| {
            let (first, second) = (alert(suite, "first"), alert(suite, "second"));
            suite.commit_all(0, &[(1, first.clone())]);
            reveal(suite, 1, first).unwrap();
            suite.commit_all(
                1,
                &[(1, NO_ALERT), (2, second.clone()), (3, second.clone())],
            );
            reveal(suite, 2, second).unwrap();
        };
        Scene::check(name, Protocol::CommitReveal, begin, |suite| {
            reveal(suite, 2, alert(suite, "second")).refused(&["already revealed"]);
            reveal(suite, 3, alert(suite, "second")).unwrap();
            reveal(suite, 1, NO_ALERT).unwrap();
            [330 - 100, 115 - 100, 115 - 100, -200]
        });
    }
}
