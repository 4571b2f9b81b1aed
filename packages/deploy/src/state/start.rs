//! What a state validator is fixed with: made anew, or read back from one that exists.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use cosmwasm_std::HexBinary;
use lookout_condition::Condition;
use lookout_light::{LightBlock, MAX_VALIDATORS, time_of};
use lookout_node::chain::Rpc;
use lookout_node::facts::Sealed;
use lookout_state_validator::Timing;
use lookout_state_validator::msg::InstantiateMsg;
use lookout_toolkit::conditions::{Reader, StateValidator};
use serde::Serialize;

use super::draft::Draft;
use super::outline::Outline;
use super::timing::{self, Pace};
use super::verdict::Verdict;

#[derive(Serialize)]
pub struct Start {
    pub checkpoint: Checkpoint,
    pub timing: Timing,
    /// `None` if the validator exists.
    #[serde(skip)]
    pub msg: Option<InstantiateMsg>,
}

#[derive(Serialize)]
pub struct Checkpoint {
    height: u64,
    hash: HexBinary,
}

impl Start {
    pub(super) fn new(
        outline: &Outline,
        draft: &Draft,
        (reader, latest): (&Reader, &Sealed),
        verdict: &mut Verdict,
    ) -> Result<Self> {
        let (unbonding, block_time) = (
            reader.rpc.unbonding_seconds(),
            reader.rpc.usual_block_time()?,
        );
        let pace = Pace::new(outline, unbonding.as_ref().ok().copied(), block_time);
        let timing = draft.timing.complete(&pace)?;
        timing::judge_trust(&timing, &unbonding, verdict);

        let block = checkpoint(draft, (reader, latest), &timing)?;
        let conditions = draft.compiled.conditions.clone();
        let mut msg = InstantiateMsg::new(conditions, (&block).try_into()?, timing);
        msg.redstone.clone_from(&draft.compiled.redstone);
        let header = &block.signed_header.header;
        Ok(Self {
            checkpoint: Checkpoint {
                height: header.height.value(),
                hash: header.hash().as_bytes().into(),
            },
            timing,
            msg: Some(msg),
        })
    }

    /// What the file leaves open was chosen from the chain as it was then, so any value agrees.
    pub(super) fn existing(
        rpc: &Rpc,
        address: &str,
        draft: &Draft,
        reader: &Reader,
        verdict: &mut Verdict,
    ) -> Result<Self> {
        let validator = StateValidator::find(rpc, address)?;
        let validator = validator.with_context(|| format!("{address} is not a state validator"))?;
        let anchor = validator.checkpoint()?.context("it has no checkpoint")?;
        let (found, terms) = (&validator.config, &validator.config.terms);
        let agreements = [
            (
                "conditions",
                sorted(&found.conditions) == sorted(&draft.compiled.conditions),
            ),
            ("[redstone]", terms.redstone == draft.compiled.redstone),
            ("watched chain", terms.chain_id == draft.chain.id),
            (
                "checkpoint_height",
                draft.checkpoint_height.is_none_or(|it| it == anchor.height),
            ),
        ];
        let differing = agreements.iter().find(|(_, agrees)| !agrees);
        if let Some(name) = (differing.map(|it| it.0)).or(draft.timing.unmet_by(&terms.timing)) {
            bail!("{address} differs from the file in its {name}, which cannot change");
        }
        timing::judge_trust(&terms.timing, &reader.rpc.unbonding_seconds(), verdict);
        Ok(Self {
            checkpoint: Checkpoint {
                height: anchor.height,
                hash: anchor.hash,
            },
            timing: terms.timing,
            msg: None,
        })
    }
}

/// The order of a table's keys means nothing, and a formatter may change it.
fn sorted(conditions: &[Condition]) -> Vec<Condition> {
    let mut conditions = conditions.to_vec();
    for Condition { readings, .. } in &mut conditions {
        readings.sort_by(|one, other| one.name.cmp(&other.name));
    }
    conditions
}

fn checkpoint(
    draft: &Draft,
    (reader, latest): (&Reader, &Sealed),
    timing: &Timing,
) -> Result<LightBlock> {
    let (height, top) = (
        draft.checkpoint_height.unwrap_or(latest.height()),
        latest.height(),
    );
    ensure!(
        height <= top,
        "checkpoint_height {height} is still to come: the latest block is {top}"
    );
    let block = (reader.archives.light_block(height))
        .with_context(|| format!("cannot read block {height}, the checkpoint"))?;
    ensure!(
        timing.proves_until(time_of(block.signed_header.header.time)) > latest.state.time,
        "block {height} is too old a checkpoint for a trusting period of {} s",
        timing.trusting_period_seconds
    );
    let validators = block.next_validators.len();
    ensure!(
        validators <= MAX_VALIDATORS,
        "the watched chain has {validators} validators, and the limit is {MAX_VALIDATORS}"
    );
    Ok(block)
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "block {}, {}", self.height, self.hash)
    }
}
