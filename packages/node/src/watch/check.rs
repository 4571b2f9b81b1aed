//! Trying a config without landing or writing anything.

use std::fmt;
use std::time::Duration;

use cosmwasm_std::{Binary, Uint128};
use lookout_api::QueryMsg;
use lookout_api::response::AllowlistResponse;
use lookout_api::validator::Verdict;
use lookout_payroll::response::ConfigResponse as PayrollTerms;
use serde::Serialize;

use super::bundled::Bundled;
use super::chores::check_payroll;
use super::enclave::Keeper;
use super::evidence::{Fetcher, Intake};
use super::hazard::{hazards_of_pace, hazards_to_nodes};
use super::live::{EndpointReport, Findings, Needs, Network, Pace};
use super::monitor::{Limits, Standing};
use super::role::{self, Role};
use super::run::Posting;
use super::survey::inspect_state_validator;
use super::view::View;
use super::{Assignment, Link, Result, WatchConfig, WatchError, WatchOptions};
use crate::units::Units;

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
    /// What would keep an alert from landing now, and a `payroll` that names the wrong contract.
    pub problems: Vec<String>,
    pub endpoints: Vec<EndpointReport>,
    /// The terms of the config's payroll, if it has one that can be used.
    pub payroll: Option<PayrollTerms>,
    /// Its wage, in display units.
    #[serde(skip)]
    wage: Option<String>,
    /// The key's, likewise.
    #[serde(skip)]
    fee_balance: String,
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
            needs,
            config,
            secrets,
        } = self.locate()?;
        let (findings, height) = (examine(&wire.network, needs), wire.network.height());
        let (role, keeper) = Role::equip(&mut wire, &mut post, (&config, options), height)?;
        let hazards = hazards_to_nodes(&mut wire, &post, height)?;
        let source = (Some(&config.evidence), options);
        let state = inspect_state_validator(&mut wire, &post, source, &secrets, height)?;
        let (fees, stakes) = (
            wire.rpc().fee_units(),
            wire.rpc().units(&post.config.params.denom),
        );
        let view = View::new(&mut wire, &post, height);
        let standing = Standing::read(&view, Limits::new(&config, options))?;

        let seat = seat(&view, role, &standing, options)?;
        let lacks = [
            seat.clone().err(),
            standing.fees_in(|it| fees.show(it)).err(),
        ]
        .into_iter()
        .flatten();
        let mut problems = Vec::from_iter(lacks.chain(findings.problems.into_values()));
        problems.extend(state.iter().flat_map(|state| state.problems.clone()));
        let payroll = (options.payroll.as_ref()).map(|it| check_payroll(&view, &standing, it));
        let payroll = payroll.unwrap_or_default();
        problems.extend(payroll.problem);
        let mut warnings = problems.clone();
        warnings.extend(seat.unwrap_or(None));
        if standing.node.is_none() {
            warnings.extend(unlisted(&view)?);
        }
        warnings.extend(unregistered(&view, keeper)?);
        let evidence = match state {
            Some(state) => {
                warnings.extend(state.warnings);
                state.evidence
            }
            None => try_source(&view, &config, &secrets, &mut warnings)?,
        };
        let verdict = evidence.map(|it| view.verdict(&it, None)).transpose()?;
        for (low, units) in [
            (standing.low_stake(), &stakes),
            (standing.low_fee_balance(), &fees),
        ] {
            warnings.extend(low.map(|low| low.text_in(|it| units.show(it))));
        }
        warnings.extend(findings.warnings.into_values().chain(hazards));
        warnings.extend(payroll.warnings);
        if let Some(tries) = findings.pace.map(Pace::blocks_per_try) {
            let is_bundled = Bundled::find(&view)?.is_some();
            warnings.extend(hazards_of_pace(&post.config.rules, tries, is_bundled));
        }
        let checkup = Checkup {
            height,
            contract: post.contract.clone(),
            node: post.node.clone(),
            signer: view.link.address().into(),
            fee_balance: standing.fee_balance.into(),
            verdict,
            warnings,
        };
        Ok(Diagnosis {
            checkup,
            problems,
            endpoints: findings.endpoints,
            wage: (payroll.terms.as_ref()).map(|it| describe_wage(it, &stakes)),
            fee_balance: fees.show(standing.fee_balance),
            payroll: payroll.terms,
        })
    }
}

/// What the source gives, if it gives anything.
fn try_source(
    view: &View<impl Link>,
    config: &WatchConfig,
    secrets: &[String],
    warnings: &mut Vec<String>,
) -> Result<Option<Binary>> {
    let (mut samples, outages) = match Fetcher::new(&config.evidence, view, secrets)? {
        Some(fetcher) => fetcher.try_out()?,
        None => (Vec::from_iter(view.evidence_on_chain()?), Vec::new()),
    };
    let mut intake = Intake::default();
    let (mut found, digested) = intake.digest(view, samples.clone());
    digested?;
    warnings.extend(outages.into_iter().chain(intake.shortfall()));
    Ok(found.pop().map(|(evidence, _)| evidence).or(samples.pop()))
}

/// What to do if the allowlist keeps the node from taking a seat.
fn unlisted(view: &View<impl Link>) -> Result<Option<String>> {
    let (post, node) = (view.post, &view.post.node);
    if !post.config.allowlisted {
        return Ok(None);
    }
    // The list is in order, so this page begins just before the node's place.
    let mut before = node.clone();
    before.pop();
    let query = QueryMsg::Allowlist {
        start_after: Some(before),
        limit: None,
    };
    let page: AllowlistResponse = view.link.query(&post.contract, &query, view.height)?;
    let is_listed = page.addresses.iter().any(|it| it.as_str() == node);
    Ok((!is_listed).then(|| {
        format!("the node is not on the allowlist; before it stakes, the operator must run `lookout owner allow {node}`")
    }))
}

fn unregistered(view: &View<impl Link>, keeper: Option<Keeper>) -> Result<Option<String>> {
    let enclave = keeper
        .map(|mut keeper| keeper.registered(view))
        .transpose()?;
    Ok(matches!(enclave, Some(None)).then(|| WatchError::Unregistered.to_string()))
}

fn describe_wage(terms: &PayrollTerms, units: &Units) -> String {
    let (wage, blocks) = (units.show(terms.wage), terms.epoch_blocks);
    format!("{wage} for each epoch of {blocks} blocks")
}

/// Watches a few blocks come, where they come quickly.
fn examine(network: &Network, needs: Needs) -> Findings {
    network.await_measures(MEASURING, true);
    network.examine(needs, network.idle_time())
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
        self.write(f, &[], &[], (&self.fee_balance.to_string(), None))
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let amounts = (&*self.fee_balance, self.wage.as_deref());
        (self.checkup).write(f, &self.problems, &self.endpoints, amounts)
    }
}

impl Checkup {
    fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        problems: &[String],
        endpoints: &[EndpointReport],
        (balance, wage): (&str, Option<&str>),
    ) -> fmt::Result {
        let works = if problems.is_empty() {
            "works"
        } else {
            "does not work"
        };
        writeln!(f, "The config {works}, at height {}.", self.height)?;
        writeln!(f, "Contract  {}", self.contract)?;
        writeln!(f, "Node      {}", self.node)?;
        writeln!(f, "Key       {}, with {balance} for fees", self.signer)?;
        match &self.verdict {
            None => writeln!(f, "Evidence  none, as there is no incident now"),
            Some(Verdict::Incident(incident)) => writeln!(f, "Evidence  proves {}", incident.id),
            Some(Verdict::Refused { reason } | Verdict::Lapsed { reason }) => {
                writeln!(f, "Evidence  proves nothing: {reason}")
            }
        }?;
        (wage.iter()).try_for_each(|wage| writeln!(f, "Wage      {wage}"))?;
        (endpoints.iter()).try_for_each(|endpoint| writeln!(f, "Endpoint  {endpoint}"))?;
        self.warnings
            .iter()
            .try_for_each(|each| match problems.contains(each) {
                true => writeln!(f, "Problem: {each}"),
                false => writeln!(f, "Warning: {each}"),
            })
    }
}
