//! A file for a protocol that exists: a deploy file, some of its tables, or only actions.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use lookout_guardian::msg::Action;
use lookout_toolkit::address;
use lookout_toolkit::guardian::check::Sandbox;
use lookout_toolkit::guardian::{WrittenAction, encode_all};
use lookout_toolkit::plain::ListOr;
use lookout_toolkit::template::{OWNER, PROTOCOL};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::file::{GuardianTable, PayrollTable, ProtocolTable};

/// A deploy file, or only those of its tables that are needed to add to a protocol: `[guardian]`,
/// `[payroll]`, or a guardian's `[[actions]]`. It may be TOML or JSON.
pub struct PartialFile {
    pub(crate) path: PathBuf,
    pub(crate) tables: Tables,
}

impl PartialFile {
    /// Reads the file, and nothing that it names.
    ///
    /// # Errors
    ///
    /// If it is malformed, or has a key that no deploy file has.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref().to_owned();
        let tables = match ListOr::read(&path)? {
            ListOr::Table(tables) => tables,
            ListOr::List(actions) => Tables {
                actions: Some(actions),
                ..Tables::default()
            },
        };
        Ok(Self { path, tables })
    }

    /// The guardian's actions, for a chain whose addresses start with `prefix`. `protocol` takes the place
    /// of `${protocol}`, and `owner` that of `${owner}` unless the file names the protocol's owner.
    ///
    /// # Errors
    ///
    /// If a guardian would refuse them, or one has a placeholder whose address is not known.
    pub fn actions(
        &self,
        protocol: Option<&str>,
        owner: Option<&str>,
        prefix: &str,
    ) -> Result<Vec<Action>> {
        let actions = self.tables.encode_actions(protocol, owner, prefix);
        actions.with_context(|| self.path.display().to_string())
    }

    /// The guardian's limit as a subscriber, if the file fixes it.
    pub fn guardian_gas_limit(&self) -> Option<u64> {
        Some(self.tables.guardian.as_ref()?.gas_limit?.get())
    }
}

/// It names every table of a deploy file, so that a mistyped one cannot drop an action unnoticed.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "most tables are only allowed to be there")]
pub(crate) struct Tables {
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

impl Tables {
    fn actions(&self) -> Result<&[WrittenAction]> {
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

    fn encode_actions(
        &self,
        protocol: Option<&str>,
        owner: Option<&str>,
        prefix: &str,
    ) -> Result<Vec<Action>> {
        let addresses = [
            (PROTOCOL, protocol),
            (OWNER, self.protocol_owner().or(owner)),
        ];
        let known = (addresses.into_iter()).filter_map(|(name, address)| Some((name, address?)));
        let actions = encode_all(self.actions()?, &known.collect::<Vec<_>>(), prefix)?;
        // A guardian can be left with no actions, though not made with none.
        if !actions.is_empty() {
            let sandbox = Sandbox::new(prefix);
            sandbox.need(protocol.unwrap_or(&sandbox.stand_in(PROTOCOL)), &actions)?;
        }
        Ok(actions)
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
