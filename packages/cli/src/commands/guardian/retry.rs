//! `lookout guardian retry`: failed actions, each in a transaction of its own.

use std::fmt;

use anyhow::{Result, bail, ensure};
use lookout_guardian::msg::{ExecuteMsg, FAIL_SAFE_ID};
use lookout_guardian::response::Failure;
use lookout_toolkit::text::printable;
use serde::Serialize;

use super::session::{Scope, Session};
use crate::transaction::Transaction;

#[derive(clap::Args)]
pub struct Args {
    /// Only this action [default: every one that failed]
    action: Option<String>,
    /// Only what failed in this incident
    #[arg(long, value_name = "ID")]
    incident: Option<String>,
    /// Only what failed in commit-reveal's fail-safe
    #[arg(long, conflicts_with = "incident")]
    fail_safe: bool,
}

#[derive(Serialize)]
struct Report {
    guardian: String,
    retries: Vec<Retry>,
}

#[derive(Serialize)]
struct Retry {
    incident: String,
    action: String,
    /// `None` if it succeeded.
    error: Option<String>,
    transaction: Option<Transaction>,
}

pub fn run(args: &Args, scope: &Scope) -> Result<()> {
    let mut session = scope.open()?;
    let failures = args.choose(session.guardian.status()?.failed)?;
    if scope.flags.sending.is_generate_only() {
        let [only] = failures.as_slice() else {
            bail!(
                "--generate-only prints one retry, and {} are waiting; `lookout status` lists them",
                failures.len()
            );
        };
        return send(&mut session, only).map(drop);
    }
    let report = Report {
        retries: (failures.iter().map(|each| retry(&mut session, each))).collect(),
        guardian: session.guardian.address,
    };
    scope.flags.output.print(&report)?;
    let is_done = report.retries.iter().all(|each| each.error.is_none());
    ensure!(is_done, "not every action succeeded");
    Ok(())
}

impl Args {
    fn choose(&self, mut failures: Vec<Failure>) -> Result<Vec<Failure>> {
        let id = (self.incident.as_deref()).or(self.fail_safe.then_some(FAIL_SAFE_ID));
        let action = self.action.as_deref();
        failures.retain(|each| {
            id.is_none_or(|id| id == each.id) && action.is_none_or(|name| name == each.action)
        });
        ensure!(
            !failures.is_empty() || id.or(action).is_none(),
            "no such failure can be run again; `lookout status` lists those that can"
        );
        Ok(failures)
    }
}

fn send(session: &mut Session, failure: &Failure) -> Result<Option<Transaction>> {
    let (id, action) = (failure.id.clone(), failure.action.clone());
    session.execute(&ExecuteMsg::Retry { id, action }, vec![], failure.gas_limit)
}

fn retry(session: &mut Session, failure: &Failure) -> Retry {
    let outcome = send(session, failure);
    Retry {
        incident: printable(&failure.id),
        action: printable(&failure.action),
        error: (outcome.as_ref().err()).map(|error| printable(&format!("{error:#}"))),
        transaction: outcome.ok().flatten(),
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.retries.is_empty() {
            return writeln!(f, "No action is waiting to be run again.");
        }
        self.retries.iter().try_for_each(|retry| retry.fmt(f))
    }
}

impl fmt::Display for Retry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (action, incident) = (&self.action, &self.incident);
        match &self.error {
            Some(error) => writeln!(f, "{action} failed again for {incident}: {error}"),
            None => writeln!(f, "{action} acted for {incident}."),
        }?;
        self.transaction.iter().try_for_each(|sent| sent.fmt(f))
    }
}
