//! The file that `lookout guardian` reads: a deploy file, its `[guardian]` alone, or only actions.
//! `lookout payroll deploy` takes its `[payroll]` from such a file too.

use std::path::Path;

use anyhow::{Result, bail};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::file::{GuardianTable, PayrollTable, ProtocolTable};
use crate::address;
use crate::guardian::WrittenAction;
use crate::plain::ListOr;

/// It names every table of a deploy file, so that a mistyped one cannot drop an action unnoticed.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "most tables are only allowed to be there")]
pub struct GuardianFile {
    pub actions: Option<Vec<WrittenAction>>,
    pub guardian: Option<GuardianTable>,
    pub payroll: Option<PayrollTable>,
    pub migration_admin: Option<String>,
    protocol: Option<ProtocolTable>,
    chain: Option<IgnoredAny>,
    key: Option<IgnoredAny>,
    params: Option<IgnoredAny>,
    rules: Option<IgnoredAny>,
    validator: Option<IgnoredAny>,
    conditions: Option<IgnoredAny>,
    redstone: Option<IgnoredAny>,
    watched_chain: Option<IgnoredAny>,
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

    pub fn check_addresses(&self, prefix: &str) -> Result<()> {
        let addresses = [
            ("migration_admin", self.migration_admin.as_deref()),
            ("the owner in [protocol]", self.protocol_owner()),
        ];
        for (name, address) in addresses {
            (address.iter()).try_for_each(|address| address::check(name, address, prefix))?;
        }
        Ok(())
    }

    /// Whom the file makes the protocol's owner, who may not have accepted yet.
    pub fn protocol_owner(&self) -> Option<&str> {
        self.protocol.as_ref()?.owner.as_deref()
    }
}
