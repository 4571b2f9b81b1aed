//! The `[protocol]` table, and what the protocol's own code makes of the file's terms.

use std::num::NonZeroU64;
use std::path::Path;

use anyhow::{Result, ensure};
use lookout_api::config::{Params, Rules};
use lookout_api::limits::MAX_ALLOWLIST_CHANGE;
use lookout_commit_reveal::CommitReveal;
use lookout_game::Game;
use lookout_ledger::Protocol;
use lookout_lockstep::Lockstep;
use lookout_sequential::Sequential;
use lookout_toolkit::address;

use crate::file::ProtocolTable;
use crate::source::Source;

pub const TABLE: &str = "[protocol]";

/// What a protocol contract itself makes of its rules.
pub struct Nature {
    pub period: NonZeroU64,
    pub game: Game,
    pub cw2_name: &'static str,
}

impl Nature {
    pub fn of(rules: &Rules, params: &Params) -> Result<Self> {
        match rules.clone() {
            Rules::Lockstep(rules) => Self::ask(&Lockstep(rules), params),
            Rules::Sequential(rules) => Self::ask(&Sequential(rules), params),
            Rules::CommitReveal(rules) => Self::ask(&CommitReveal(rules), params),
        }
    }

    fn ask<P: Protocol>(protocol: &P, params: &Params) -> Result<Self> {
        Ok(Self {
            period: protocol.period(params)?,
            game: protocol.game(),
            cw2_name: P::CONTRACT.0,
        })
    }
}

pub fn load(table: &ProtocolTable, nature: &Nature, base: &Path, prefix: &str) -> Result<Source> {
    if let Some(owner) = &table.owner {
        address::check("owner", owner, prefix)?;
    }
    let allowlist = table.allowlist.as_deref().unwrap_or_default();
    ensure!(
        allowlist.len() <= MAX_ALLOWLIST_CHANGE,
        "the allowlist has {} entries; start with {MAX_ALLOWLIST_CHANGE}, and add the rest with \
         `lookout owner allow`",
        allowlist.len()
    );
    for entry in allowlist {
        address::check("allowlist entry", entry, prefix)?;
    }
    let source = Source::load(table.origin(), "lookout", base, prefix)?;
    source.require_contract(nature.cw2_name, "[rules]")?;
    Ok(source)
}
