//! A state validator in a deployment: from the file's `[[conditions]]` and the watched chain's latest
//! block to its instantiate message. Nothing here needs a key or pays a fee.

mod draft;
mod outline;
mod room;
mod start;
mod timing;
mod verdict;

use std::fmt;

use anyhow::{Context, Result};
use lookout_condition::Condition;
use lookout_node::chain::Rpc;
use lookout_toolkit::conditions::{Block, Reader};
use lookout_toolkit::contract::Contract;
use lookout_toolkit::terms::{row, write_timing};
use lookout_verify::watch::StateWatch;
use serde::Serialize;

pub use self::draft::{Draft, NAME};
pub use self::outline::Outline;
use self::room::Room;
use self::start::Start;
use self::verdict::Verdict;

#[derive(Serialize)]
pub struct StatePlan {
    #[serde(flatten)]
    pub start: Start,
    #[serde(flatten)]
    pub room: Room,
    #[serde(flatten)]
    pub block: Block,
    #[serde(skip)]
    pub verdict: Verdict,
    #[serde(skip)]
    conditions: Vec<Condition>,
}

impl StatePlan {
    pub fn new(outline: &Outline, draft: &Draft, is_forced: bool) -> Result<Self> {
        let rpc = Rpc::new(outline.chain);
        let reader = Reader::new(&draft.chain, &draft.compiled)?;
        let latest = reader.current();
        let sealed = reader.read(latest.context("conditions are checked against their chain")?)?;
        let block = reader.judge(&sealed, None)?;
        let mut verdict = Verdict::default();
        (block.conditions.iter()).for_each(|finding| verdict.weigh(finding));

        let start = match outline.validator {
            Some(address) => Start::existing(&rpc, address, draft, &reader, &mut verdict),
            None => Start::new(outline, draft, (&reader, &sealed), &mut verdict),
        };
        let start = start.context("[validator]")?;
        timing::judge_age(outline, &start.timing, &mut verdict);
        // The chosen limit follows the latest block, so a resumed deployment must not choose again.
        let protocol = outline.protocol.map(|it| Contract::open(rpc.clone(), it));
        let fixed = protocol
            .transpose()?
            .map(|it| it.config.params.max_evidence_bytes);
        let room = Room::measure(&reader, &sealed, &block, draft.max_evidence_bytes.or(fixed));
        room.judge(outline, rpc.block_gas_limit()?, &mut verdict);

        // The terms of a protocol that exists cannot change, and a refusal would leave it unfinished.
        let exists = fixed.is_some();
        if exists {
            verdict.warnings.append(&mut verdict.faults);
        }
        if exists || is_forced {
            verdict.warnings.append(&mut verdict.objections);
        }
        Ok(Self {
            start,
            room,
            block,
            verdict,
            conditions: draft.compiled.conditions.clone(),
        })
    }

    /// `home` is the chain that it is deployed on.
    pub fn watch(&self, home: &str) -> StateWatch {
        let (id, conditions) = (self.block.chain_id.clone(), self.conditions.clone());
        let is_own_chain = id == home;
        StateWatch::new(id, is_own_chain, self.start.timing, conditions)
    }

    pub fn write_terms(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        row(f, "watched chain", &self.block.chain_id)?;
        row(f, "checkpoint", &self.start.checkpoint)?;
        write_timing(f, &self.start.timing)?;
        self.room.write(f)
    }
}
