//! Long waits. A block takes up to 2 s, so a day has 43,200 of them.

use std::time::Duration;

use lookout_state_validator::Timing;
use serde_json::json;

use super::{NONE, codes, guardian};
use crate::finding::Code;
use crate::watch::{StateWatch, Watch};

fn own_chain(period_seconds: u32) -> Watch {
    let timing = Timing::new(period_seconds, 1000, 3000);
    Watch::of_state(StateWatch::new("here".into(), true, timing, vec![]))
}

#[test]
fn the_notice_and_two_rounds_may_take_a_day() {
    assert_eq!(codes(|it| it.params.notice_blocks = 43_200 - 240), NONE);
    assert_eq!(
        codes(|it| it.params.notice_blocks = 43_200 - 239),
        [Code::SlowAlarm]
    );
    let slowest = codes(|it| it.params.max_block_time_ms = u32::MAX);
    assert_eq!(slowest, [Code::SlowAlarm, Code::LongLockup]);
    assert_eq!(codes(|it| it.params.max_nodes = 3600), [Code::SlowAlarm]);
}

#[test]
fn a_validator_may_be_blind_for_a_week() {
    let feed = json!({ "band": { "address": "feed", "base": "ETH", "quote": "USD" } });
    let stale = |age: u64| Watch::of_json(&json!({ "feed": feed, "max_age_seconds": age }));
    assert_eq!(codes(|it| it.watch = stale(604_800)), NONE);
    assert_eq!(codes(|it| it.watch = stale(u64::MAX)), [Code::SlowAlarm]);
    assert_eq!(codes(|it| it.watch = own_chain(604_800)), NONE);
    assert_eq!(codes(|it| it.watch = own_chain(604_801)), [Code::SlowAlarm]);
}

#[test]
fn a_start_may_be_a_day_away_and_leaving_may_take_180() {
    let start = |at| codes(|it| (it.start_height, it.chain.height) = (Some(at), Some(1000)));
    assert_eq!([start(1), start(44_200)], [NONE; 2]);
    assert_eq!(start(44_201), [Code::LateStart]);
    // A day has 360 rounds, and the round of the notice counts too.
    assert_eq!(codes(|it| it.params.unbonding_rounds = 64_799), NONE);
    assert_eq!(
        codes(|it| it.params.unbonding_rounds = 64_800),
        [Code::LongLockup]
    );
}

#[test]
fn a_guardian_may_wait_a_day() {
    for key in ["grace_blocks", "cooldown_blocks"] {
        let with = |blocks: u32| codes(|it| it.subscribers = guardian(key, blocks.into()));
        assert_eq!(with(43_200), NONE);
        assert_eq!(with(43_201), [Code::SlowGuardian]);
    }
}

#[test]
fn on_its_own_chain_a_grace_is_held_against_a_proofs_age_at_the_chains_pace() {
    let with = |blocks: u32| {
        codes(|it| {
            it.chain.block_time = Some(Duration::from_secs(1));
            (it.watch, it.subscribers) = (own_chain(300), guardian("grace_blocks", blocks.into()));
        })
    };
    assert_eq!(with(1009), NONE);
    assert_eq!(with(1010), [Code::GraceOutlastsEvidence]);
}
