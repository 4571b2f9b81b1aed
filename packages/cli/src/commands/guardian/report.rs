//! `lookout guardian report`: one report by hand.

use std::fmt;

use anyhow::{Context, Result, ensure};
use cosmwasm_std::Event;
use lookout_api::validator::Incident;
use lookout_guardian::msg::{ExecuteMsg, QueryMsg};
use lookout_guardian::response::OutlookResponse;
use lookout_toolkit::guardian::Guardian;
use lookout_toolkit::text::printable;
use serde::Serialize;

use super::session::Scope;
use crate::evidence::{self, EvidenceFlag};
use crate::transaction::Transaction;

const ACTED: &str = "wasm-lookout_guardian_acted";
const FAILED: &str = "wasm-lookout_guardian_failed";

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    evidence: EvidenceFlag,
}

#[derive(Serialize)]
struct Report {
    guardian: String,
    incident: String,
    /// The actions that succeeded.
    acted: Vec<String>,
    failed: Vec<Failed>,
    #[serde(flatten)]
    transaction: Transaction,
}

#[derive(Serialize)]
struct Failed {
    action: String,
    error: String,
}

pub fn run(args: &Args, scope: &Scope) -> Result<()> {
    let mut session = scope.open()?;
    let protocol = &session.guardian.protocol;
    let evidence = args.evidence.read(protocol, &scope.settings, "report")?;
    let incident = evidence::judge(protocol, evidence.clone(), None)?;
    let reserve = gas_of_actions(&session.guardian, &incident)?;
    let Some(transaction) = session.execute(&ExecuteMsg::Report { evidence }, vec![], reserve)?
    else {
        return Ok(());
    };
    let report = Report::new(session.guardian.address, &incident, transaction);
    scope.flags.output.print(&report)?;
    ensure!(
        report.failed.is_empty(),
        "not every action succeeded; `lookout guardian retry` runs the rest again, or gives the \
         target's own error"
    );
    Ok(())
}

fn gas_of_actions(guardian: &Guardian, incident: &Incident) -> Result<u64> {
    let incidents = vec![incident.clone()];
    let outlook: OutlookResponse = guardian.query(QueryMsg::Outlook { incidents })?;
    let own = outlook.incidents.first();
    Ok(own.context("the guardian gave no outlook")?.gas_limit)
}

impl Report {
    fn new(guardian: String, incident: &Incident, transaction: Transaction) -> Self {
        let events = |kind| transaction.events.iter().filter(move |it| it.ty == kind);
        let failure = |event| Failed {
            action: attribute(event, "action"),
            error: attribute(event, "error"),
        };
        let failed: Vec<_> = events(FAILED).map(failure).collect();
        let acted = (events(ACTED).map(|event| attribute(event, "action")))
            .filter(|action| !failed.iter().any(|failure| failure.action == *action))
            .collect();
        Self {
            guardian,
            incident: printable(&incident.id),
            acted,
            failed,
            transaction,
        }
    }
}

fn attribute(event: &Event, key: &str) -> String {
    let found = event.attributes.iter().find(|each| each.key == key);
    printable(found.map_or("", |found| &found.value))
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Incident {} is reported.", self.incident)?;
        (self.acted.iter()).try_for_each(|action| writeln!(f, "  {action} acted."))?;
        for Failed { action, error } in &self.failed {
            writeln!(f, "  {action} failed: {error}")?;
        }
        self.transaction.fmt(f)
    }
}
