//! `lookout guardian dismiss`: ending an incident.

use std::fmt;

use anyhow::{Context, Result, ensure};
use lookout_api::limits::MAX_INCIDENT_ID_BYTES;
use lookout_api::validator::is_valid_id;
use lookout_guardian::msg::{ExecuteMsg, FAIL_SAFE_ID, QueryMsg};
use lookout_guardian::response::IncidentResponse;
use lookout_toolkit::text::printable;
use serde::Serialize;

use super::session::Scope;
use crate::output::warn;
use crate::transaction::Transaction;

#[derive(clap::Args)]
pub struct Args {
    /// The incident's id [default: the one that acted last]
    id: Option<String>,
    /// Dismiss commit-reveal's fail-safe
    #[arg(long, conflicts_with = "id")]
    fail_safe: bool,
}

#[derive(Serialize)]
struct Report {
    guardian: String,
    incident: String,
    warnings: Vec<String>,
    #[serde(flatten)]
    transaction: Transaction,
}

pub fn run(args: Args, scope: &Scope) -> Result<()> {
    let named = args.id.or(args.fail_safe.then(|| FAIL_SAFE_ID.into()));
    ensure!(
        (named.as_deref()).is_none_or(|id| is_valid_id(id) || id == FAIL_SAFE_ID),
        "an incident's id is 1 to {MAX_INCIDENT_ID_BYTES} printable ASCII characters without spaces"
    );
    let mut session = scope.open_as_owner()?;
    let record: IncidentResponse = match named {
        Some(id) => session.guardian.query(QueryMsg::Incident { id })?,
        None => (session.guardian.status()?.latest)
            .context("no incident has acted; to dismiss one in advance, give its id")?,
    };
    let incident = printable(&record.id);
    let never_acted = record.last_run.is_none().then(|| {
        format!("{incident} has never acted; if you meant another, `lookout status` has its id.")
    });
    let dismiss = ExecuteMsg::Dismiss { id: record.id };
    let Some(transaction) = session.execute(&dismiss, vec![], 0)? else {
        never_acted.iter().for_each(warn);
        return Ok(());
    };
    scope.flags.output.print(&Report {
        guardian: session.guardian.address,
        incident,
        warnings: never_acted.into_iter().collect(),
        transaction,
    })
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Incident {} is dismissed, and only a later onset acts. What was paused stays paused.",
            self.incident
        )?;
        self.transaction.fmt(f)?;
        (self.warnings.iter()).try_for_each(|warning| writeln!(f, "warning: {warning}"))
    }
}
