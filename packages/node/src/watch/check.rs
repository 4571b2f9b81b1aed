//! Trying a config without landing or writing anything.

use std::fmt;
use std::time::Duration;

use cosmwasm_std::Uint128;
use lookout_api::validator::Verdict;
use serde::Serialize;

use super::bundled::Bundled;
use super::evidence::{Fetcher, Intake};
use super::hazard::{hazards_of_pace, hazards_to_nodes};
use super::live::{EndpointReport, Findings, Needs, Network};
use super::monitor::Standing;
use super::role::{self, Role};
use super::run::Posting;
use super::view::View;
use super::{Assignment, Link, Post, Result, WatchError, WatchOptions};

/// The most time spent on watching blocks come.
const MEASURING: Duration = Duration::from_secs(5);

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

/// What [`Assignment::check_with`] found.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Its warnings include the problems.
    #[serde(flatten)]
    pub checkup: Checkup,
    /// What would keep an alert from landing now.
    pub problems: Vec<String>,
    pub endpoints: Vec<EndpointReport>,
}

impl Assignment {
    /// As [`Self::check_with`], with the default options.
    pub fn check(self) -> Result<Checkup> {
        Ok(self.check_with(&WatchOptions::default())?.checkup)
    }

    /// Fails if the chain, the contract, the evidence source, the validator or the enclave does.
    pub fn check_with(self, options: &WatchOptions) -> Result<Diagnosis> {
        let Posting {
            mut wire,
            mut post,
            config,
            secrets,
        } = self.locate()?;
        let findings = examine(&wire.network, &post);
        let height = wire.network.height();
        let (role, keeper) = Role::equip(&mut wire, &mut post, (&config, options), height)?;
        let mut hazards = hazards_to_nodes(&mut wire, &post, height)?;
        let view = View::new(&mut wire, &post, height);
        if let Some(pace) = findings.pace {
            let is_bundled = Bundled::find(&view)?.is_some();
            hazards.extend(hazards_of_pace(
                &post.config.rules,
                pace.blocks_per_try(),
                is_bundled,
            ));
        }
        let max_bytes = post.config.params.max_evidence_bytes;
        let evidence = match Fetcher::new(&config.evidence, max_bytes, &secrets) {
            Some(fetcher) => fetcher.fetch().map_err(WatchError::Evidence)?,
            None => view.evidence_on_chain()?,
        };
        let mut intake = Intake::default();
        let (mut found, digested) = intake.digest(&view, Vec::from_iter(evidence.clone()));
        digested?;
        let evidence = found.pop().map(|(evidence, _)| evidence).or(evidence);
        let standing = Standing::read(&view, (&config).into())?;
        let enclave = keeper.map(|mut keeper| keeper.registered(&view));
        let is_unregistered = matches!(enclave.transpose()?, Some(None));
        let unregistered = is_unregistered.then(|| WatchError::Unregistered.to_string());
        let seat = seat(&view, role, &standing, options)?;
        let lacks = [seat.clone().err(), standing.fees().err()]
            .into_iter()
            .flatten();
        let problems = Vec::from_iter(lacks.chain(findings.problems.into_values()));
        let lows = [standing.low_stake(), standing.low_fee_balance()];
        let notes = [seat.unwrap_or(None), unregistered, intake.shortfall()];
        let notes = notes
            .into_iter()
            .chain(lows.map(|low| low.map(|it| it.text())));
        let warnings = (problems.iter().cloned().chain(notes.flatten()))
            .chain(findings.warnings.into_values())
            .chain(hazards);
        let checkup = Checkup {
            height,
            contract: post.contract.clone(),
            node: post.node.clone(),
            signer: view.link.address().into(),
            fee_balance: standing.fee_balance.into(),
            verdict: evidence.map(|each| view.verdict(&each, None)).transpose()?,
            warnings: warnings.collect(),
        };
        Ok(Diagnosis {
            checkup,
            problems,
            endpoints: findings.endpoints,
        })
    }
}

/// Watches a few blocks come, where they come quickly.
fn examine(network: &Network, post: &Post) -> Findings {
    network.await_measures(MEASURING, true);
    network.examine(Needs::of(&post.config), network.idle_time())
}

/// What is left to do for a seat, or else why this key could never do the node's duty.
fn seat(
    view: &View<impl Link>,
    mut role: Role,
    standing: &Standing,
    options: &WatchOptions,
) -> Result<Result<Option<String>, String>> {
    if standing.node.is_some() {
        let problem = role.seat(view, standing, false)?.err();
        return Ok(standing.signer().map(|()| problem));
    }
    // Whoever checks a config may be about to stake with it, so a reporter is told how.
    let next_step = match role.lack() {
        Some(lack) => format!("do not stake with this config: {lack}"),
        None => "to take a seat, run `lookout stake`".into(),
    };
    let note = match role::is_reporter(view, options)? {
        true => Some(format!(
            "the node has no stake, so it only reports to guardians; {next_step}"
        )),
        false => standing.seat().err(),
    };
    Ok(role.neglect(view)?.map(|()| note))
}

impl fmt::Display for Checkup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, &[], &[])
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.checkup.write(f, &self.problems, &self.endpoints)
    }
}

impl Checkup {
    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        problems: &[String],
        endpoints: &[EndpointReport],
    ) -> fmt::Result {
        let works = if problems.is_empty() {
            "works"
        } else {
            "does not work"
        };
        writeln!(f, "The config {works}, at height {}.", self.height)?;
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
        (endpoints.iter()).try_for_each(|endpoint| writeln!(f, "Endpoint  {endpoint}"))?;
        self.warnings
            .iter()
            .try_for_each(|each| match problems.contains(each) {
                true => writeln!(f, "Problem: {each}"),
                false => writeln!(f, "Warning: {each}"),
            })
    }
}
