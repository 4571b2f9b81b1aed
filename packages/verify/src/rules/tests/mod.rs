//! Where each rule begins to hold. Real deployments raise every finding in the tests on a chain.

mod delays;
mod trust;

use std::time::Duration;

use serde_json::{Value, from_value, json};

use super::findings;
use crate::facts::{Facts, GuardianFacts, Payroll, PayrollTerms, Subscriber, SubscriberKind};
use crate::finding::Code;
use crate::part::Part;
use crate::report::{Report, Verdict};
use crate::roster::Roster;
use crate::watch::Watch;

const NONE: [Code; 0] = [];

/// Sound terms, with a fee of 2 for a unit of gas. The notice is 120 s, and a round 240 s.
fn terms() -> Facts {
    let params = json!({
        "denom": "uatom", "penalty": "5000000", "bounty": "100", "validator": "", "max_nodes": 20,
        "unbonding_rounds": 1000, "notice_blocks": 60, "max_block_time_ms": 2000,
    });
    let rules = json!({ "sequential": { "slot_blocks": 6, "order": "rotating" } });
    let price = "2uatom".parse().unwrap();
    Facts::new(
        from_value(params).unwrap(),
        from_value(rules).unwrap(),
        120,
        price,
    )
}

fn codes(change: impl FnOnce(&mut Facts)) -> Vec<Code> {
    let mut facts = terms();
    change(&mut facts);
    findings(&facts).iter().map(|it| it.code).collect()
}

fn deviation(max_report_age_seconds: u32) -> Watch {
    Watch::of_json(&json!({
        "feed": { "band": { "address": "feed", "base": "ETH", "quote": "USD" } },
        "report_feed": "ETH", "signers": ["a", "b", "c"], "threshold": 3, "max_deviation_bps": 200,
        "max_report_age_seconds": max_report_age_seconds,
    }))
}

#[test]
fn the_manual_lists_every_code_with_its_severity_and_promise() {
    let manual = include_str!("../../../../../docs/verify.md");
    for code in Code::ALL {
        let (name, severity, promise) = code.row();
        let row = format!("| `{name}` | {severity} | {}", promise as u8 + 1);
        assert!(manual.contains(&row), "no {row:?}");
    }
}

#[test]
fn what_is_not_known_raises_nothing() {
    assert_eq!(codes(|_| {}), NONE);
}

#[test]
fn a_denomination_is_judged_by_the_chain_or_else_by_the_case_of_the_fees() {
    let with = |denom: &str, has_denom| {
        codes(|it| (it.params.denom, it.chain.has_denom) = (denom.into(), has_denom))
    };
    assert_eq!(with("UATOM", None), [Code::UnknownDenom]);
    assert_eq!(with("UATOM", Some(true)), NONE);
    assert_eq!(with("uosmo", None), NONE);
    assert_eq!(with("uosmo", Some(false)), [Code::UnknownDenom]);
}

#[test]
fn a_block_time_is_a_mistake_only_below_half_of_the_chains() {
    let with = |most, usual: Option<u64>| {
        let usual = usual.map(Duration::from_millis);
        codes(|it| (it.params.max_block_time_ms, it.chain.block_time) = (most, usual))
    };
    assert_eq!(with(600, Some(600)), NONE);
    assert_eq!(with(599, Some(600)), [Code::BlockTimeLow]);
    assert_eq!(with(300, Some(600)), [Code::BlockTimeLow]);
    assert_eq!(with(299, Some(600)), [Code::BlockTimeImpossible]);
    assert_eq!(with(2, None), [Code::BlockTimeImpossible]);
    assert_eq!(with(100, None), NONE);
    assert_eq!(with(30, Some(25)), NONE);
}

#[test]
fn a_report_never_counts_within_the_notice_and_may_lapse_within_two_more_rounds() {
    let with = |age| codes(|it| it.watch = deviation(age));
    assert_eq!(with(120), [Code::EvidenceNeverCounts, Code::LateSlots]);
    assert_eq!(with(121), [Code::LateSlots, Code::EvidenceMayLapse]);
    assert_eq!(with(600), [Code::LateSlots, Code::EvidenceMayLapse]);
    assert_eq!(with(601), [Code::LateSlots]);
}

#[test]
fn the_least_report_is_one_package_of_one_price_from_each_signer() {
    // A feed's id and a value, the time, two sizes and a signature.
    let package = [0; 32 + 32 + 6 + 4 + 3 + 65];
    let least = lookout_redstone::assemble(&[package; 3]).unwrap().len() as u32;
    let with =
        |bytes| codes(|it| (it.watch, it.params.max_evidence_bytes) = (deviation(900), bytes));
    assert_eq!(with(least), [Code::LateSlots]);
    assert_eq!(with(least - 1), [Code::EvidenceTooLarge, Code::LateSlots]);
}

#[test]
fn a_window_that_suits_a_near_endpoint_is_too_short_for_a_far_one() {
    let from = |ms| {
        codes(|it| {
            it.chain.block_time = Some(Duration::from_millis(550));
            it.chain.round_trip = Some(Duration::from_millis(ms));
        })
    };
    assert_eq!(from(60), NONE);
    assert_eq!(from(300), [Code::WindowTooShort]);
}

#[test]
fn a_wide_lockstep_window_matters_only_where_penalties_are_shared() {
    let with = |window, payout| {
        let rules = json!({ "period_blocks": 60, "window_blocks": window, "payout": payout });
        codes(|it| it.rules = from_value(json!({ "lockstep": rules })).unwrap())
    };
    assert_eq!(with(1, "share"), [Code::WindowTooShort]);
    assert_eq!(with(2, "share"), [Code::WideLockstep]);
    assert_eq!(with(2, "burn"), NONE);
}

#[test]
fn only_a_gas_limit_that_no_chain_could_run_is_a_mistake() {
    let with = |gas| {
        let subscriber = Subscriber::new(Part::default(), gas, SubscriberKind::Other);
        codes(|it| it.subscribers = Some(vec![subscriber]))
    };
    assert_eq!(with(30), [Code::SubscriberGasImpossible]);
    assert_eq!(with(30_000), [Code::SubscriberGasLow]);
    assert_eq!(with(100_000), NONE);
}

/// Each node has a seat, covers so many penalties, and has given notice or not.
fn roster(nodes: &[(u32, bool)]) -> Option<Roster> {
    let node = |&(penalties, is_leaving): &(u32, bool)| {
        json!({
            "address": "node", "status": "on_duty", "seat": 1, "stake": "0", "rewards": "0",
            "penalties_left": penalties, "leaves_at_height": is_leaving.then_some(9),
        })
    };
    let nodes: Vec<_> = from_value(Value::from_iter(nodes.iter().map(node))).unwrap();
    Some(Roster::of(&nodes, true))
}

#[test]
fn stakes_are_thin_once_one_penalty_unseats_half_of_the_nodes() {
    let with = |nodes: &[(u32, bool)]| codes(|it| it.roster = roster(nodes));
    assert_eq!(with(&[(1, false), (2, false), (9, false)]), NONE);
    assert_eq!(with(&[(1, false), (9, false)]), [Code::ThinStakes]);
    assert_eq!(with(&[(9, true), (9, false)]), [Code::TooFewNodes]);
    assert_eq!(with(&[]), [Code::TooFewNodes]);
}

/// With funds for one wage.
fn payroll(denom: &str, wage: u128) -> Option<Payroll> {
    let terms = PayrollTerms {
        denom: denom.into(),
        wage,
        epoch_blocks: 24,
        funds: wage,
    };
    Some(Payroll::new(Part::default(), Some(terms)))
}

#[test]
fn pay_below_the_fee_is_never_a_mistake_and_is_judged_only_in_the_fees_denomination() {
    let paying = |denom: &str| {
        let mut facts = terms();
        (facts.params.denom, facts.params.penalty) = (denom.into(), 7u128.into());
        facts.payroll = payroll(denom, 7);
        Report::of(&facts)
    };
    let found = paying("uatom").findings;
    let codes = Vec::from_iter(found.iter().map(|it| (it.code, it.is_mistake())));
    assert_eq!(
        codes,
        [(Code::PenaltyBelowFee, false), (Code::WageBelowFee, false)]
    );
    let other = paying("uosmo");
    assert_eq!(other.verdict, Verdict::Passed);
    assert!(other.remarks.concat().contains("Fees are in uatom"));
}

#[test]
fn a_price_that_is_replaced_within_the_notice_is_remarked_on() {
    let mut facts = terms();
    facts.watch = deviation(1000);
    let remarks = Report::of(&facts).remarks.concat();
    assert!(
        remarks.contains("within the notice period, 120 s"),
        "{remarks}"
    );
}

#[test]
fn wages_may_reach_half_of_a_penalty_under_slash_absent() {
    let with = |wage, slash_absent| {
        let rules = json!({
            "period_blocks": 60, "commit_blocks": 6, "reveal_blocks": 9, "slash_absent": slash_absent,
        });
        codes(|it| {
            it.rules = from_value(json!({ "commit_reveal": rules })).unwrap();
            it.payroll = payroll("uatom", wage);
        })
    };
    assert_eq!(with(2_500_000, true), NONE);
    assert_eq!(with(2_500_001, true), [Code::WageBeatsPenalty]);
    assert_eq!(with(2_500_001, false), [Code::FreeFailSafe]);
}

/// A guardian with one action, and one of its settings changed.
fn guardian(key: &str, value: Value) -> Option<Vec<Subscriber>> {
    let mut config = json!({
        "protocol": "", "validator": "", "max_evidence_bytes": 4096, "grace_blocks": 0,
        "cooldown_blocks": 50, "retry_blocks": 1000, "proves_past": false, "gas_limit": 0,
        "actions": [{ "name": "stop", "msgs": [] }],
    });
    config[key] = value;
    let kind = SubscriberKind::Guardian(Some(GuardianFacts::new(from_value(config).unwrap())));
    Some(vec![Subscriber::new(Part::default(), 300_000, kind)])
}

#[test]
fn an_action_runs_if_its_prefix_and_the_ids_can_agree() {
    let never_runs = |prefix: &str| {
        let actions = json!([{ "name": "stop", "msgs": [], "id_prefix": prefix }]);
        codes(|it| (it.watch, it.subscribers) = (deviation(900), guardian("actions", actions)))
            .contains(&Code::ActionNeverRuns)
    };
    assert_eq!(
        ["dev", "deviation:", "deviation:17"].map(never_runs),
        [false; 3]
    );
    assert_eq!(
        ["stale", "Deviation", "deviations"].map(never_runs),
        [true; 3]
    );
}
