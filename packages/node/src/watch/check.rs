//! Trying a config without sending or writing anything.

use std::fmt;

use cosmwasm_std::Uint128;
use lookout_api::validator::Verdict;
use serde::Serialize;

use super::bundled::Bundled;
use super::evidence::{Fetcher, Intake};
use super::hazard::{hazards_of_pace, hazards_to_nodes};
use super::monitor::Standing;
use super::role::{self, Role};
use super::view::View;
use super::{Assignment, Link, Result, WatchError, WatchOptions};

/// What [`Assignment::check`] found.
#[derive(Serialize)]
pub struct Checkup {
    pub height: u64,
    pub contract: String,
    pub node: String,
    /// The key's address.
    pub signer: String,
    pub fee_balance: Uint128,
    /// The validator's word on what the source gave; `null` if the source says that all is well.
    pub verdict: Option<Verdict>,
    /// What to put right before the node can be relied on, and what puts its stake at risk.
    pub warnings: Vec<String>,
}

impl Assignment {
    /// As [`Self::check_with`], with the default options.
    pub fn check(self) -> Result<Checkup> {
        self.check_with(&WatchOptions::default())
    }

    /// Fails if the chain, the contract, the evidence source, the validator or the enclave does.
    pub fn check_with(mut self, options: &WatchOptions) -> Result<Checkup> {
        let (height, mut post) = self.locate()?;
        let settings = (&self.config, options);
        let (role, keeper) = Role::equip(&mut self.link, &mut post, settings, height)?;
        let mut hazards = hazards_to_nodes(&mut self.link, &post, height)?;
        let view = View {
            link: &mut self.link,
            post: &post,
            height,
        };
        let (rpc, is_bundled) = (view.link.sender.rpc(), Bundled::find(&view)?.is_some());
        hazards.extend(hazards_of_pace(rpc, &post.config.rules, is_bundled));
        let max_bytes = post.config.params.max_evidence_bytes;
        let evidence = match Fetcher::new(&self.config.evidence, max_bytes, &self.secrets) {
            Some(fetcher) => fetcher.fetch().map_err(WatchError::Evidence)?,
            None => view.evidence_on_chain()?,
        };
        let mut intake = Intake::default();
        let (mut found, digested) = intake.digest(&view, Vec::from_iter(evidence.clone()));
        digested?;
        let evidence = found.pop().map(|(evidence, _)| evidence).or(evidence);
        let standing = Standing::read(&view, (&self.config).into())?;
        let enclave = keeper.map(|mut keeper| keeper.registered(&view));
        let is_unregistered = matches!(enclave.transpose()?, Some(None));
        let unregistered = is_unregistered.then(|| WatchError::Unregistered.to_string());
        let problems = [
            seat_warning(&view, role, &standing, options)?,
            standing.fees().err(),
            unregistered,
            intake.shortfall(),
        ];
        let lows = [standing.low_stake(), standing.low_fee_balance()];
        let lows = lows.map(|low| low.map(|message| message.text()));
        Ok(Checkup {
            height,
            contract: post.contract.clone(),
            node: post.node.clone(),
            signer: view.link.address().into(),
            fee_balance: standing.fee_balance.into(),
            verdict: evidence.map(|each| view.verdict(&each, None)).transpose()?,
            warnings: problems
                .into_iter()
                .chain(lows)
                .flatten()
                .chain(hazards)
                .collect(),
        })
    }
}

/// A reporter is healthy, but whoever checks a config may be about to stake with it.
fn seat_warning(
    view: &View<impl Link>,
    mut role: Role,
    standing: &Standing,
    options: &WatchOptions,
) -> Result<Option<String>> {
    let is_reporter = role::is_reporter(view, options)?;
    let problem = role.seat(view, standing, is_reporter)?.err();
    let next_step = match role.lack() {
        Some(lack) => format!("do not stake with this config: {lack}"),
        None => "to take a seat, run `lookout stake`".into(),
    };
    let note = format!("the node has no stake, so it only reports to guardians; {next_step}");
    Ok(problem.or(is_reporter.then_some(note)))
}

impl fmt::Display for Checkup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "The config works, at height {}.", self.height)?;
        writeln!(f, "Contract  {}", self.contract)?;
        writeln!(f, "Node      {}", self.node)?;
        let (signer, balance) = (&self.signer, self.fee_balance);
        writeln!(f, "Key       {signer}, with {balance} for fees")?;
        match &self.verdict {
            None => writeln!(f, "Evidence  none: all is well"),
            Some(Verdict::Incident(incident)) => writeln!(f, "Evidence  proves {}", incident.id),
            Some(Verdict::Refused { reason } | Verdict::Lapsed { reason }) => {
                writeln!(f, "Evidence  proves nothing: {reason}")
            }
        }?;
        (self.warnings.iter()).try_for_each(|warning| writeln!(f, "Warning: {warning}"))
    }
}
