//! The owner's checkpoint, in attested mode.
//!
//! An enclave that restarts must start from it. If it is false or has expired, that node is absent
//! until the owner moves it, and pays penalties that the owner can collect.

use lookout_api::config::{AttestedRules, CommitRevealRules, Params, Rules};
use lookout_api::enclave::Checkpoint;

use super::cadence::{RECHECK_BLOCKS, SURVEY_BLOCKS};
use crate::watch::view::{View, unix_seconds};
use crate::watch::{Link, Result};

const STRANDED: &str = "an enclave that restarts cannot register, and its node is absent";

/// What attested mode's terms alone show, as sentences. It needs no chain.
pub fn hazards_of_attested_terms(params: &Params, rules: &Rules) -> Vec<String> {
    let hazards = [stranding_by_owner(rules), inescapable_expiry(params, rules)];
    hazards.into_iter().flatten().collect()
}

/// It holds in all of attested mode.
pub fn stranding_by_owner(rules: &Rules) -> Option<String> {
    let price = match attested(rules)?.0.slash_absent {
        true => {
            "Under slash_absent it then pays in every round, into the pool, which the owner can withdraw."
        }
        false => "It then pays in any round with an alert, and the owner's own node can collect.",
    };
    Some(format!(
        "in attested mode the owner can take stakes: if it lets the checkpoint expire, sets a false \
         one or keeps moving it, {STRANDED}. {price}"
    ))
}

/// Leaving takes longer than a checkpoint gives warning.
pub fn inescapable_expiry(params: &Params, rules: &Rules) -> Option<String> {
    let (rules, attested) = attested(rules)?;
    let leaving = seconds_to_leave(params, rules);
    let trusted = attested.trusting_period_seconds;
    (warning_seconds(leaving, attested) >= trusted.into()).then(|| {
        format!(
            "leaving takes up to {leaving} s, and a checkpoint lasts {trusted} s, so no node can be \
             warned in time that it is about to expire. Then {STRANDED}."
        )
    })
}

/// For a checkpoint whose hash is not that of the chain's block `height`.
pub fn false_checkpoint(height: u64) -> String {
    format!(
        "the checkpoint is not this chain's block {height}, so {STRANDED}. Give notice with \
         `lookout unstake` unless the owner mends it."
    )
}

/// For a true checkpoint of this height and time. Times are in Unix seconds.
pub fn nearing_expiry(
    params: &Params,
    rules: &Rules,
    (height, time): (u64, u64),
    now: u64,
) -> Option<String> {
    let (rules, attested) = attested(rules)?;
    let expiry = time.saturating_add(attested.trusting_period_seconds.into());
    let leaving = seconds_to_leave(params, rules);
    (expiry.saturating_sub(now) <= warning_seconds(leaving, attested)).then(|| {
        format!(
            "the checkpoint, block {height}, is good until Unix time {expiry}, and leaving takes up \
             to {leaving} s. After that {STRANDED}. Give notice with `lookout unstake` unless the \
             owner moves it."
        )
    })
}

fn attested(rules: &Rules) -> Option<(&CommitRevealRules, &AttestedRules)> {
    match rules {
        Rules::CommitReveal(rules) => Some((rules, rules.attested.as_ref()?)),
        Rules::Lockstep(_) | Rules::Sequential(_) => None,
    }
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
        if view.post.config.rules.attested().is_none() {
            return Ok(None);
        }
        let checkpoint = view.checkpoint()?;
        if self.seen.as_ref() != Some(&checkpoint) || view.height >= self.next_look {
            self.flaw = flaw(view, &checkpoint)?;
            let pause = self.flaw.as_ref().map_or(SURVEY_BLOCKS, |_| RECHECK_BLOCKS);
            self.next_look = view.height.saturating_add(pause);
            self.seen = Some(checkpoint);
        }
        Ok(self.flaw.clone())
    }
}

pub fn flaw(view: &View<impl Link>, checkpoint: &Checkpoint) -> Result<Option<String>> {
    let (now, height) = (view.time_of(view.height)?, checkpoint.height);
    let config = &view.post.config;
    // One failed request is too little to tell a node to leave.
    Ok(match view.header(height).or_else(|_| view.header(height)) {
        Ok(header) if header.hash().as_bytes() == checkpoint.hash.as_slice() => {
            let block = (height, unix_seconds(&header));
            nearing_expiry(&config.params, &config.rules, block, now)
        }
        Ok(_) => Some(false_checkpoint(height)),
        Err(error) => Some(format!(
            "the endpoint lacks the checkpoint's block, so {STRANDED}: {error}"
        )),
    })
}

/// From giving notice to the end of the duty, at the slowest blocks.
fn seconds_to_leave(params: &Params, rules: &CommitRevealRules) -> u64 {
    (u64::from(params.unbonding_rounds) + 1)
        .saturating_mul(rules.period_blocks.into())
        .saturating_mul(params.max_block_time_ms.into())
        .div_ceil(1000)
}

/// A quarter of the trusting period is left for a person to read the warning.
fn warning_seconds(leaving: u64, rules: &AttestedRules) -> u64 {
    leaving.saturating_add(u64::from(rules.trusting_period_seconds) / 4)
}
