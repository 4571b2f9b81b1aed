//! The next transaction of a deployment, for others to sign or to be simulated.
//!
//! A later one names addresses that only an earlier one makes, so it cannot be written yet. The file
//! says how far the deployment has come, as it does when one resumes.

use std::fmt;

use anyhow::{Result, bail, ensure};
use lookout_node::chain::Msg;
use serde::Serialize;

use crate::creator::Creation;
use crate::source::{Code, Source, explain_missing};

/// The next transaction of a deployment. It displays as a sentence on what it does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// What it does.
    #[serde(rename = "action")]
    pub kind: StepKind,
    /// The file's tables that get a code id or an address from it, in the order of its messages.
    pub tables: Vec<String>,
    /// All go in one transaction.
    #[serde(skip)]
    pub msgs: Vec<Msg>,
}

/// What a [`Step`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StepKind {
    /// Stores one Wasm file. Its `code_id` then takes the place of `code` in the file.
    Store,
    /// Instantiates contracts. Each `address` then takes the place of `code_id` in the file.
    Instantiate,
    /// Subscribes, funds and offers ownership. It is the last.
    Finish,
}

impl Step {
    /// The first file among `sources`, alone, as two may not fit in a block.
    pub(crate) fn storing(sources: &[(&str, &Source)]) -> Result<Option<Self>> {
        for (table, source) in sources {
            let wasm = match source.code() {
                Some(Code::File { wasm, .. }) => wasm.clone(),
                Some(Code::Missing(path)) => bail!(explain_missing(&[path])),
                Some(Code::Stored(_)) | None => continue,
            };
            return Ok(Some(Self {
                kind: StepKind::Store,
                tables: vec![table.to_string()],
                msgs: vec![Msg::Store { wasm }],
            }));
        }
        Ok(None)
    }

    /// Those of `creations` that do not exist yet. All of their code is stored.
    pub(crate) fn creating(creations: &[Creation], admin: Option<&str>) -> Option<Self> {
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
            kind: StepKind::Instantiate,
            tables,
            msgs,
        })
    }

    /// For one contract that is added to a protocol. `settings` are what it lacks once it exists.
    pub(crate) fn towards(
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
    pub(crate) fn finishing(msgs: Vec<Msg>) -> Result<Self> {
        ensure!(
            !msgs.is_empty(),
            "there is nothing left to send: the chain has all that the file asks for"
        );
        Ok(Self {
            kind: StepKind::Finish,
            tables: vec![],
            msgs,
        })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tables = self.tables.join(", then ");
        match self.kind {
            StepKind::Store => write!(f, "This transaction stores the code of {tables}."),
            StepKind::Instantiate => write!(f, "This transaction instantiates {tables}."),
            StepKind::Finish => write!(
                f,
                "This is the last transaction: it subscribes, funds and offers ownership, as far as that is still to do."
            ),
        }
    }
}
