//! `--generate-only` and `--dry-run`: the next transaction of a deployment.
//!
//! A later one names addresses that only an earlier one makes, so it cannot be written yet. The file
//! says how far the deployment has come, as it does when one resumes.

use std::fmt;

use anyhow::{Result, bail, ensure};
use lookout_node::chain::{Msg, Sender};
use serde::Serialize;

use super::creator::Creation;
use super::findings::Findings;
use super::source::{Code, Source, explain_missing};
use crate::output::{Output, progress};
use crate::sending::Sending;
use crate::transaction::Transaction;

#[derive(Serialize)]
pub struct Step {
    action: Action,
    /// Those that get a code id or an address from it, in the order of its messages.
    tables: Vec<String>,
    #[serde(skip)]
    msgs: Vec<Msg>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Action {
    Store,
    Instantiate,
    Finish,
}

#[derive(Serialize)]
struct DryRun<'a> {
    #[serde(flatten)]
    transaction: Transaction,
    step: Step,
    #[serde(flatten)]
    findings: &'a Findings,
}

impl Step {
    /// The first file among `sources`, alone, as two may not fit in a block.
    pub fn storing(sources: &[(&str, &Source)]) -> Result<Option<Self>> {
        for (table, source) in sources {
            let wasm = match source.code() {
                Some(Code::File { wasm, .. }) => wasm.clone(),
                Some(Code::Missing(path)) => bail!(explain_missing(&[path])),
                Some(Code::Stored(_)) | None => continue,
            };
            return Ok(Some(Self {
                action: Action::Store,
                tables: vec![table.to_string()],
                msgs: vec![Msg::Store { wasm }],
            }));
        }
        Ok(None)
    }

    /// Those of `creations` that do not exist yet. All of their code is stored.
    pub fn creating(creations: &[Creation], admin: Option<&str>) -> Option<Self> {
        let instantiate = |creation: &Creation| match creation.source {
            Source::New {
                code: Code::Stored(code_id),
                label,
            } => Some((
                creation.table.to_owned(),
                creation.message(*code_id, label, admin),
            )),
            _ => None,
        };
        let (tables, msgs): (Vec<_>, _) = creations.iter().filter_map(instantiate).unzip();
        (!tables.is_empty()).then_some(Self {
            action: Action::Instantiate,
            tables,
            msgs,
        })
    }

    /// For one contract that is added to a protocol. `settings` are what it lacks once it exists.
    pub fn towards(
        creation: Creation,
        admin: Option<&str>,
        settings: impl FnOnce() -> Result<Vec<Msg>>,
    ) -> Result<Self> {
        let storing = Self::storing(&[(creation.table, creation.source)])?;
        match storing.or_else(|| Self::creating(&[creation], admin)) {
            Some(step) => Ok(step),
            None => Self::finishing(settings()?),
        }
    }

    /// For when every contract exists.
    pub fn finishing(msgs: Vec<Msg>) -> Result<Self> {
        ensure!(
            !msgs.is_empty(),
            "there is nothing left to send: the chain has all that the file asks for"
        );
        Ok(Self {
            action: Action::Finish,
            tables: vec![],
            msgs,
        })
    }

    pub fn show(
        self,
        sender: &mut Sender,
        sending: &Sending,
        findings: &Findings,
        output: &Output,
    ) -> Result<()> {
        let Some(transaction) = sending.send(sender, &self.msgs)? else {
            progress(format_args!("\n{self} {}", self.sequel()));
            return Ok(());
        };
        output.print(&DryRun {
            transaction,
            step: self,
            findings,
        })
    }

    fn sequel(&self) -> &'static str {
        match self.action {
            Action::Store => {
                "Once it has landed, put the new `code_id` in place of that table's `code`, and run \
                 this again for the next."
            }
            Action::Instantiate => {
                "Once it has landed, put each new `address` in place of that table's `code_id`, and \
                 run this again for the next. Its `instantiate` events give them in that order."
            }
            Action::Finish => "Once it has landed, `lookout verify` checks the whole.",
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tables = self.tables.join(", then ");
        match self.action {
            Action::Store => write!(f, "This transaction stores the code of {tables}."),
            Action::Instantiate => write!(f, "This transaction instantiates {tables}."),
            Action::Finish => write!(
                f,
                "This is the last transaction: it subscribes, funds and offers ownership, as far as that is still to do."
            ),
        }
    }
}

impl fmt::Display for DryRun<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.step, self.transaction)?;
        match self.step.action {
            Action::Finish => Ok(()),
            Action::Store | Action::Instantiate => writeln!(
                f,
                "Later transactions need what this one creates, so they were not simulated."
            ),
        }
    }
}
