//! Configs that are impossible, and messages that are not the contract's.

use lookout_api::limits::MAX_HEIGHT;
use lookout_tests::{GENESIS, NO_ALERT, Outcome, Protocol, node, stranger};
use serde_json::{Value, json};

#[track_caller]
fn refuses(protocol: Protocol, path: &str, value: impl Into<Value>) {
    let field = path.rsplit('.').next().unwrap();
    protocol
        .with_nodes(0)
        .set(path, value)
        .try_build()
        .refused(&[field]);
}

#[test]
fn an_impossible_parameter_is_refused_by_name() {
    for protocol in Protocol::CONTRACTS {
        for (path, value) in [
            ("params.denom", json!("")),
            ("params.denom", json!("ab")),
            ("params.denom", json!("1abc")),
            ("params.denom", json!("a bc")),
            ("params.penalty", json!("0")),
            ("params.penalty", json!((u128::MAX / 4).to_string())),
            ("params.bounty", json!(u128::MAX.to_string())),
            ("params.validator", json!("not an address")),
            ("params.validator", json!(stranger())),
            ("params.max_nodes", json!(0)),
            ("params.max_nodes", json!(10_001)),
            ("params.unbonding_rounds", json!(0)),
            ("params.notice_blocks", json!(0)),
            ("params.max_block_time_ms", json!(0)),
            ("params.max_evidence_bytes", json!(65_537)),
            ("start_height", json!(GENESIS - 1)),
            ("start_height", json!(MAX_HEIGHT / 2 + 1)),
            ("start_height", json!(u64::MAX)),
        ] {
            refuses(protocol, path, value);
        }
    }
}

#[test]
fn impossible_timing_is_refused_by_name() {
    refuses(Protocol::Lockstep, "rules.period_blocks", 0);
    refuses(Protocol::Lockstep, "rules.window_blocks", 0);
    refuses(Protocol::Lockstep, "rules.window_blocks", 11);
    refuses(Protocol::Sequential, "rules.slot_blocks", 0);
    refuses(Protocol::CommitReveal, "rules.commit_blocks", 0);
    refuses(Protocol::CommitReveal, "rules.commit_blocks", u32::MAX);
    refuses(Protocol::CommitReveal, "rules.reveal_blocks", 5);
    refuses(Protocol::CommitReveal, "rules.period_blocks", 8);
}

#[test]
fn a_notice_period_that_would_overflow_a_height_is_refused() {
    let builder = Protocol::Sequential
        .with_nodes(0)
        .set("rules.slot_blocks", u32::MAX);
    builder
        .set("params.unbonding_rounds", u32::MAX)
        .try_build()
        .refused(&["unbonding_rounds"]);
}

#[test]
fn notice_may_last_for_half_of_all_heights_and_no_longer() {
    // Rounds have 2^23 blocks, and 2^52 − 1 blocks hold 2^29 − 1 whole ones. One is the current round.
    let builder = Protocol::Lockstep
        .with_nodes(0)
        .set("rules.period_blocks", 1 << 23);
    let with_notice = |rounds: u32| {
        builder
            .clone()
            .set("params.unbonding_rounds", rounds)
            .try_build()
    };
    assert!(with_notice((1 << 29) - 2).is_ok());
    with_notice((1 << 29) - 1).refused(&["unbonding_rounds"]);
}

#[test]
fn the_limits_themselves_are_allowed() {
    for protocol in Protocol::CONTRACTS {
        let builder = protocol.with_nodes(2).set("params.max_nodes", 10_000);
        let mut suite = builder.set("params.max_evidence_bytes", 65_536).build();
        suite.play(0, &[2]);
        assert_eq!(suite.cash_out(), [-100, 100]);
    }
}

#[test]
fn commit_reveal_rounds_may_follow_each_other_without_a_gap() {
    let mut suite = Protocol::SlashAbsent
        .with_nodes(2)
        .set("rules.period_blocks", 9)
        .build();
    suite.play(0, &[1]);
    suite.play_out(1, &[1]);
    assert_eq!(suite.gains(), [200, -200]);
}

#[test]
fn round_0_starts_at_the_next_block_by_default() {
    let suite = Protocol::Lockstep
        .with_nodes(0)
        .set("start_height", Value::Null)
        .build();
    assert_eq!(suite.config().start_height, GENESIS + 1);
}

#[test]
fn unknown_fields_are_refused() {
    for protocol in Protocol::CONTRACTS {
        for path in ["typo", "params.typo", "rules.typo"] {
            refuses(protocol, path, 1);
        }
        let mut suite = protocol.with_nodes(1).build();
        suite
            .send(&node(1), &json!({ "unstake": { "typo": 1 } }))
            .refused(&["typo"]);
        suite
            .try_query::<Value>(&json!({ "nodes": { "typo": 1 } }))
            .refused(&["typo"]);
    }
}

#[test]
fn a_message_of_another_protocol_is_refused() {
    let mut suite = Protocol::CommitReveal.with_nodes(1).build();
    let evidence = suite.validator.incident("stale");
    suite.go_to(0, 0).alert(1, &evidence).refused(&["alert"]);
    for protocol in [Protocol::Lockstep, Protocol::Sequential] {
        let mut suite = protocol.with_nodes(1).build();
        suite
            .go_to(0, 0)
            .commit_bytes(1, &[0; 32])
            .refused(&["commit"]);
        suite.reveal(1, &NO_ALERT).refused(&["reveal"]);
    }
}
