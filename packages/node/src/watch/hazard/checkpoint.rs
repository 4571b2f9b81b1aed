//! The owner's checkpoint, in attested mode.
//!
//! An enclave that restarts must start from it. If it is false or has expired, that node is absent
//! until the owner moves it, and pays penalties that the owner can collect.

use lookout_api::config::{AttestedRules, Params, Rules};
use lookout_api::enclave::Checkpoint;

use super::SURVEY_BLOCKS;
use crate::watch::view::{View, unix_seconds};
use crate::watch::{Link, Result};

/// How soon to look again at a flaw, which may only have been the endpoint's.
const RECHECK_BLOCKS: u64 = 10;
const STRANDED: &str = "an enclave that restarts cannot register, and its node is absent";

/// What attested mode's terms alone show, as sentences. It needs no chain.
pub fn hazards_of_attested_terms(params: &Params, rules: &Rules) -> Vec<String> {
    let Rules::CommitReveal(rules) = rules else {
        return Vec::new();
    };
    let Some(attested) = &rules.attested else {
        return Vec::new();
    };
    let price = match rules.slash_absent {
        true => {
            "Under slash_absent it then pays in every round, into the pool, which the owner can withdraw."
        }
        false => "It then pays in any round with an alert, and the owner's own node can collect.",
    };
    let at_mercy = format!(
        "in attested mode the owner can take stakes: if it lets the checkpoint expire, sets a false \
         one or keeps moving it, {STRANDED}. {price}"
    );
    let leaving = seconds_to_leave(params, rules.period_blocks.into());
    let trusted = attested.trusting_period_seconds;
    let inescapable = (warning_seconds(leaving, attested) >= trusted.into()).then(|| {
        format!(
            "leaving takes up to {leaving} s, and a checkpoint lasts {trusted} s, so no node can be \
             warned in time that it is about to expire. Then {STRANDED}."
        )
    });
    [at_mercy].into_iter().chain(inescapable).collect()
}

/// Looks again when the checkpoint moves, and otherwise now and then.
#[derive(Default)]
pub struct CheckpointWatch {
    seen: Option<Checkpoint>,
    next_look: u64,
    flaw: Option<String>,
}

impl CheckpointWatch {
    pub fn flaw(&mut self, view: &View<impl Link>) -> Result<Option<String>> {
        let Some(rules) = view.post.config.rules.attested() else {
            return Ok(None);
        };
        let checkpoint = view.checkpoint()?;
        if self.seen.as_ref() != Some(&checkpoint) || view.height >= self.next_look {
            self.flaw = flaw(view, rules, &checkpoint)?;
            let pause = self.flaw.as_ref().map_or(SURVEY_BLOCKS, |_| RECHECK_BLOCKS);
            self.next_look = view.height.saturating_add(pause);
            self.seen = Some(checkpoint);
        }
        Ok(self.flaw.clone())
    }
}

pub fn flaw(
    view: &View<impl Link>,
    rules: &AttestedRules,
    checkpoint: &Checkpoint,
) -> Result<Option<String>> {
    let (now, height) = (view.time_of(view.height)?, checkpoint.height);
    // One failed request is too little to tell a node to leave.
    let header = match view.header(height).or_else(|_| view.header(height)) {
        Ok(header) if header.hash().as_bytes() == checkpoint.hash.as_slice() => header,
        Ok(_) => {
            return Ok(Some(format!(
                "the checkpoint is not this chain's block {height}, so {STRANDED}. Give notice with \
                 `lookout unstake` unless the owner mends it."
            )));
        }
        Err(error) => {
            return Ok(Some(format!(
                "the endpoint lacks the checkpoint's block, so {STRANDED}: {error}"
            )));
        }
    };
    let config = &view.post.config;
    let expiry = unix_seconds(&header).saturating_add(rules.trusting_period_seconds.into());
    let leaving = seconds_to_leave(&config.params, config.period_blocks);
    let is_near = expiry.saturating_sub(now) <= warning_seconds(leaving, rules);
    Ok(is_near.then(|| {
        format!(
            "the checkpoint, block {height}, is good until Unix time {expiry}, and leaving takes up \
             to {leaving} s. After that {STRANDED}. Give notice with `lookout unstake` unless the \
             owner moves it."
        )
    }))
}

/// From giving notice to the end of the duty, at the slowest blocks.
fn seconds_to_leave(params: &Params, period_blocks: u64) -> u64 {
    (u64::from(params.unbonding_rounds) + 1)
        .saturating_mul(period_blocks)
        .saturating_mul(params.max_block_time_ms.into())
        .div_ceil(1000)
}

/// A quarter of the trusting period is left for a person to read the warning.
fn warning_seconds(leaving: u64, rules: &AttestedRules) -> u64 {
    leaving.saturating_add(u64::from(rules.trusting_period_seconds) / 4)
}
