//! The file that `lookout guardian` reads: a deploy file, its `[guardian]` alone, or only actions.

use std::path::Path;

use anyhow::{Result, bail};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::file::{GuardianTable, ProtocolTable};
use crate::guardian::WrittenAction;
use crate::plain::ListOr;

/// It names every table of a deploy file, so that a mistyped one cannot drop an action unnoticed.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "most tables are only allowed to be there")]
pub struct GuardianFile {
    pub actions: Option<Vec<WrittenAction>>,
    pub guardian: Option<GuardianTable>,
    pub migration_admin: Option<String>,
    protocol: Option<ProtocolTable>,
    chain: Option<IgnoredAny>,
    key: Option<IgnoredAny>,
    params: Option<IgnoredAny>,
    rules: Option<IgnoredAny>,
    validator: Option<IgnoredAny>,
    verifier: Option<IgnoredAny>,
    subscribers: Option<IgnoredAny>,
}

impl GuardianFile {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(match ListOr::read(path)? {
            ListOr::Table(file) => file,
            ListOr::List(actions) => Self {
                actions: Some(actions),
                ..Self::default()
            },
        })
    }

    pub fn actions(&self) -> Result<&[WrittenAction]> {
        let in_table = self.guardian.as_ref().and_then(|it| it.actions.as_ref());
        match (&self.actions, in_table) {
            (Some(actions), None) | (None, Some(actions)) => Ok(actions),
            (Some(_), Some(_)) => {
                bail!("give either [[actions]] or [[guardian.actions]], not both")
            }
            (None, None) => bail!(
                "there are no [[actions]] or [[guardian.actions]]; to have none, write `actions = []`"
            ),
        }
    }

    /// The guardian's limit as a subscriber, if the file fixes it.
    pub fn gas_limit(&self) -> Option<u64> {
        Some(self.guardian.as_ref()?.gas_limit?.get())
    }

    /// Whom the file makes the protocol's owner, who may not have accepted yet.
    pub fn protocol_owner(&self) -> Option<&str> {
        self.protocol.as_ref()?.owner.as_deref()
    }
}
