//! A state validator in a deployment: from the file's `[[conditions]]` and the watched chain's latest
//! block to its instantiate message. Nothing here needs a key or pays a fee.

mod draft;
mod room;
mod start;
mod timing;

use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use lookout_condition::Condition;
use lookout_node::chain::Rpc;
use serde::Serialize;

pub use self::draft::{Draft, NAME};
use self::room::Room;
use self::start::Start;
use super::plan::Plan;
use crate::conditions::{Block, Finding, Outcome, Reader, StateValidator};
use crate::contract::Contract;
use crate::terms::{row, write_timing};
use crate::verify::watch::StateWatch;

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

/// What speaks against a deployment, as sentences.
#[derive(Default)]
pub struct Verdict {
    /// These stop it.
    faults: Vec<String>,
    /// These stop it unless it is forced.
    objections: Vec<String>,
    pub warnings: Vec<String>,
}

impl StatePlan {
    pub fn new(plan: &Plan, draft: &Draft, is_forced: bool) -> Result<Self> {
        let rpc = Rpc::new(&plan.chain);
        let reader = Reader::new(&draft.chain, &draft.compiled)?;
        let latest = reader.current();
        let sealed = reader.read(latest.context("conditions are checked against their chain")?)?;
        let block = reader.judge(&sealed, None)?;
        let mut verdict = Verdict::default();
        (block.conditions.iter()).for_each(|finding| verdict.weigh(finding));

        let start = match plan.validator.source.address() {
            Some(address) => Start::existing(&rpc, address, draft, &reader, &mut verdict),
            None => Start::new(plan, draft, (&reader, &sealed), &mut verdict),
        };
        let start = start.context("[validator]")?;
        timing::judge_age(plan, &start.timing, &mut verdict);
        // The chosen limit follows the latest block, so a resumed deployment must not choose again.
        let protocol = (plan.protocol.address()).map(|it| Contract::open(rpc.clone(), it));
        let fixed = protocol
            .transpose()?
            .map(|it| it.config.params.max_evidence_bytes);
        let room = Room::measure(&reader, &sealed, &block, draft.max_evidence_bytes.or(fixed));
        room.judge(plan, rpc.block_gas_limit()?, &mut verdict);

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

impl Verdict {
    fn weigh(&mut self, finding: &Finding) {
        let name = &finding.name;
        if finding.outcome == Outcome::True {
            (self.objections).push(format!("the condition `{name}` is true already."));
        }
        let problems = finding.problems.iter();
        (self.objections).extend(problems.map(|it| format!("in the condition `{name}`, {it}.")));
        if finding.outcome == Outcome::Unknown && finding.lacks_gateway {
            self.warnings.push(format!(
                "the condition `{name}` reads prices, which `deploy` has no gateway for, so it may be \
                 true already. Try it with `lookout condition eval`."
            ));
        }
    }

    pub fn require_no_refusal(&self) -> Result<()> {
        let remedy = (!self.objections.is_empty())
            .then(|| "Mend the conditions, or pass --force to deploy them as they are.".to_owned());
        let all = self.faults.iter().chain(&self.objections).chain(&remedy);
        match Vec::from_iter(all.map(String::as_str)).join("\n") {
            reasons if reasons.is_empty() => Ok(()),
            reasons => bail!("{reasons}"),
        }
    }
}

/// Without them in the file, nothing has made sure that its evidence fits.
pub fn require_conditions_if_needed(plan: &Plan, rpc: &Rpc) -> Result<()> {
    if let (Some(address), None) = (plan.validator.source.address(), plan.protocol.address())
        && plan.state.is_none()
    {
        ensure!(
            StateValidator::find(rpc, address)?.is_none(),
            "{address} is a state validator, so the file must have its [[conditions]]"
        );
    }
    Ok(())
}
