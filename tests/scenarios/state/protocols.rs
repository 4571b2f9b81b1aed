//! The protocols and the guardian, with a state validator of their own chain.
//!
//! The condition `drained` is that the vault holds less than 100. Periods last 100 blocks.

use cosmwasm_std::{Addr, Binary, WasmMsg, coins};
use cw_multi_test::Executor;
use lookout_api::config::Rules;
use lookout_api::response::RefusalCode;
use lookout_api::subscriber::Cause;
use lookout_api::validator::Onset;
use lookout_condition::{Comparison, Condition, Reading, Source, Step, Term, Test, Text};
use lookout_state_validator::evidence::Evidence;
use lookout_tests::{
    DENOM, NO_ALERT, Outcome, Protocol, Suite, Watch, account, alerting, balance_floor, node,
    owner, stranger,
};
use serde_json::json;

fn watch() -> Watch {
    Watch::new(vec![balance_floor("drained", &account("vault"), 100)])
}

/// Three nodes, and a full vault.
fn watching(protocol: Protocol) -> Suite {
    let mut suite = protocol.with_nodes(3).watching(watch()).build();
    suite.mint(&account("vault"), 100, DENOM);
    suite
}

fn drain(suite: &mut Suite) {
    (suite
        .app
        .send_tokens(account("vault"), stranger(), &coins(100, DENOM)))
    .unwrap();
}

/// The vault is empty after block `height` alone. Gives the evidence.
fn breach_in(suite: &mut Suite, height: u64) -> Binary {
    drain(suite.go_to_height(height));
    suite
        .go_to_height(height + 1)
        .mint(&account("vault"), 100, DENOM);
    suite.watched().evidence(0, height)
}

/// One node is silent in `round`, and the others try to alert. In sequential the silent one has
/// the first slot, and the next one's alert ends the round.
fn play(suite: &mut Suite, round: u64, evidence: &Binary) {
    match suite.go_to(round, 0).config().rules {
        Rules::Lockstep(_) => drop([2, 3].map(|number| suite.alert(number, evidence))),
        Rules::Sequential(_) => {
            let second = suite.order(round)[1];
            drop(suite.go_to(round, 2).alert(second, evidence));
        }
        Rules::CommitReveal(_) => {
            let choices = [
                (1, NO_ALERT),
                (2, alerting(evidence)),
                (3, alerting(evidence)),
            ];
            suite.commit_all(round, &choices);
            for (number, action) in &choices {
                suite.reveal(*number, action).unwrap();
            }
        }
    }
    suite.go_to(round + 1, 0);
}

/// The first round that opens at `height` or later.
fn round_from(suite: &Suite, height: u64) -> u64 {
    (height - suite.start_of(0)).div_ceil(suite.config().period_blocks)
}

/// The ids that have paid, oldest first.
fn paid(suite: &Suite) -> Vec<String> {
    let alerts = suite.alerts().into_iter().rev();
    alerts
        .filter_map(|alert| Some(alert.incident?.id))
        .collect()
}

#[test]
fn a_breach_of_one_block_pays_once_and_only_the_silent_node_pays() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = watching(protocol);
        let evidence = breach_in(&mut suite, 950);
        for height in [949, 951] {
            let sound = suite.go_to(0, 0).watched().evidence(0, height);
            assert_eq!(
                suite.check_alert(1, &sound, None),
                Err(RefusalCode::BadEvidence)
            );
        }
        play(&mut suite, 0, &evidence);
        play(&mut suite, 1, &evidence);
        assert_eq!(paid(&suite), ["drained:900"], "{protocol:?}");
        let gains = match protocol {
            Protocol::Sequential => [-100, 100, 0],
            _ => [-100, 50, 50],
        };
        assert_eq!(suite.cash_out(), gains, "{protocol:?}");
    }
}

#[test]
fn a_lasting_breach_pays_once_a_period() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = watching(protocol);
        drain(suite.go_to_height(950));
        for round in 0..round_from(&suite, 1150) {
            let noticed = suite.go_to(round, 0).height() - 6;
            let evidence = suite.watched().evidence(0, noticed);
            play(&mut suite, round, &evidence);
        }
        assert_eq!(
            paid(&suite),
            ["drained:900", "drained:1000", "drained:1100"],
            "{protocol:?}"
        );
    }
}

#[test]
fn a_breach_needs_notice_from_the_height_after_it() {
    for protocol in Protocol::CONTRACTS {
        for (height, round) in [(994, 0), (995, 1)] {
            let mut suite = watching(protocol);
            let evidence = breach_in(&mut suite, height);
            play(&mut suite, 0, &evidence);
            play(&mut suite, 1, &evidence);
            assert_eq!(suite.alerted_rounds(), [round], "{protocol:?}");
        }
    }
}

#[test]
fn a_breach_that_is_undone_within_its_block_is_no_incident() {
    let mut suite = watching(Protocol::Lockstep);
    drain(suite.go_to_height(950));
    suite.mint(&account("vault"), 100, DENOM);
    let evidence = suite.go_to(0, 0).watched().evidence(0, 950);
    suite
        .alert(1, &evidence)
        .refused(&["the condition does not hold"]);
}

#[test]
fn lapsed_evidence_does_not_make_a_committer_absent_and_false_evidence_does() {
    let builder = Protocol::SlashAbsent.with_nodes(3).watching(watch());
    let mut suite = builder.set("start_height", 1300).build();
    suite.mint(&account("vault"), 100, DENOM);
    let old = alerting(&breach_in(&mut suite, 950));
    suite.commit_all(0, &[1, 2, 3].map(|number| (number, old.clone())));
    for number in [1, 2, 3] {
        suite.reveal(number, &old).unwrap();
    }
    suite.go_to(1, 0);
    assert_eq!(
        (suite.alerted_rounds(), suite.gains()),
        (vec![], vec![0, 0, 0])
    );

    let never = alerting(&suite.watched().evidence(0, 960));
    suite.commit_all(1, &[(1, never.clone()), (2, NO_ALERT), (3, NO_ALERT)]);
    suite
        .reveal(1, &never)
        .refused(&["the condition does not hold"]);
    for number in [2, 3] {
        suite.reveal(number, &NO_ALERT).unwrap();
    }
    suite.go_to(2, 0).settle().unwrap();
    assert_ne!(suite.alerts()[0].cause, Cause::Proven);
    assert_eq!(suite.gains()[0], -100);
}

/// The evidence counts until second 1270, the first of round 27.
#[test]
fn an_alert_in_the_last_block_before_a_lapse_does_not_slash_the_others() {
    let mut suite = watching(Protocol::Lockstep);
    let evidence = breach_in(&mut suite, 959);
    let mut other = suite.watched().breach(0, 959);
    other.route = suite.watched().route(0, &[900, 930, 960]);
    suite.go_to(27, 0).alert(1, &evidence).unwrap();
    suite.go_to(27, 2).alert(2, &evidence).unwrap();
    suite.alert(3, &Evidence::Breach(other).encode()).unwrap();
    assert_eq!(suite.cash_out(), [0, 0, 0]);
}

#[test]
fn a_later_alert_with_the_same_bytes_skips_the_validator_and_other_bytes_never_do() {
    for protocol in [Protocol::Lockstep, Protocol::CommitReveal] {
        let mut suite = watching(protocol);
        let evidence = breach_in(&mut suite, 950);
        let mut forged = evidence.to_vec();
        forged[evidence.len() - 2] ^= 1;
        let pieces = [evidence.clone(), evidence, forged.into()];
        let send = |suite: &mut Suite, number: usize| match protocol {
            Protocol::Lockstep => suite.alert(number, &pieces[number - 1]),
            _ => suite.reveal(number, &alerting(&pieces[number - 1])),
        };
        suite.go_to(0, 0);
        if protocol == Protocol::CommitReveal {
            suite.commit_all(0, &[1, 2, 3].map(|it| (it, alerting(&pieces[it - 1]))));
        }
        send(&mut suite, 1).unwrap();
        send(&mut suite, 3).refused(&["the proof of key"]);
        // From here on the validator fails every query.
        let validator = suite.config().params.validator;
        let validator = Addr::unchecked(validator);
        suite.app.contract_storage_mut(&validator).remove(b"terms");
        send(&mut suite, 2).unwrap();
        suite.go_to(1, 0);
        assert_eq!(suite.gains()[..2], [50, 50], "{protocol:?}");
    }
}

#[test]
fn a_guardian_acts_on_a_past_proof_once_whether_it_is_reported_or_paid_for() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = watching(protocol);
        let (guardian, target) = suite.guard_a_target(json!({"cooldown_blocks": 5}));
        let evidence = breach_in(&mut suite, 950);
        guardian.report(suite.go_to_height(952), &evidence).unwrap();
        guardian
            .report(suite.go_to_height(990), &evidence)
            .refused(&["only a later onset acts"]);
        play(&mut suite, 0, &evidence);
        assert_eq!(
            (paid(&suite).len(), suite.pauses(&target)),
            (1, vec![952]),
            "{protocol:?}"
        );
    }
}

#[test]
fn after_a_dismissal_only_a_later_breach_acts_though_its_id_has_paid() {
    for protocol in Protocol::CONTRACTS {
        let mut suite = watching(protocol);
        let (guardian, target) = suite.guard_a_target(json!({}));
        let [first, unseen] = [1001, 1003].map(|height| breach_in(&mut suite, height));
        play(&mut suite, 1, &first);
        guardian.dismiss(&mut suite, "drained:1000").unwrap();
        for old in [first, unseen] {
            guardian.report(&mut suite, &old).refused(&["dismissed"]);
        }
        let later = breach_in(&mut suite, 1050);
        guardian.report(suite.go_to_height(1052), &later).unwrap();
        assert_eq!(suite.pauses(&target)[1..], [1052], "{protocol:?}");
    }
}

/// Addresses follow from the order of deployment, so a first suite tells the second's.
#[test]
fn a_contracts_item_and_admin_can_be_watched() {
    let contract = watching(Protocol::Lockstep).contract;
    let item = Source::Item {
        contract: contract.to_string(),
        item: "deployment".into(),
        path: ["config", "start_height"]
            .map(|key| Step::Key(key.into()))
            .into(),
    };
    let admin = Source::Admin {
        contract: contract.to_string(),
    };
    let test = Test::All(vec![
        Test::Compare {
            left: Term::Reading("start".into()),
            is: Comparison::Equal,
            right: Term::Constant("1000".into()),
        },
        Test::SameText {
            left: Text::Reading("admin".into()),
            right: Text::Constant(node(1).into()),
        },
    ]);
    let readings = vec![Reading::new("start", item), Reading::new("admin", admin)];
    let watch = Watch::new(vec![Condition::new("seized", test, readings)]);
    let mut suite = Protocol::Lockstep.with_nodes(2).watching(watch).build();
    let handover = WasmMsg::UpdateAdmin {
        contract_addr: contract.into(),
        admin: node(1).into(),
    };
    suite
        .go_to_height(950)
        .app
        .execute(owner(), handover.into())
        .unwrap();
    let [before, after] = [949, 950].map(|it| suite.go_to(0, 0).watched().evidence(0, it));
    suite.alert(2, &before).refused(&["does not hold"]);
    suite.alert(2, &after).unwrap();
    assert_eq!(
        suite.alerts()[0].incident.as_ref().unwrap().onset,
        Onset::Height(951)
    );
}
