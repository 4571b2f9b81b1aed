//! What a deploy file says of a state validator.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use lookout_language::Compiled;
use lookout_node::config::{ChainConfig, WatchedChain};
use lookout_toolkit::template::Template;

use super::timing::Wishes;
use crate::file::DeployFile;
use crate::part::Part;
use crate::source::Source;

pub const NAME: &str = "crates.io:lookout-state-validator";
const TABLE: &str = "[validator]";

pub struct Draft {
    pub(super) compiled: Compiled,
    /// The one that is watched.
    pub(super) chain: ChainConfig,
    pub watched_chain: Option<WatchedChain>,
    pub(super) timing: Wishes,
    pub(super) checkpoint_height: Option<u64>,
    pub(super) max_evidence_bytes: Option<u32>,
}

impl Draft {
    /// `None` for a file without conditions.
    pub fn load(
        file: &DeployFile,
        compiled: Option<Compiled>,
        base: &Path,
    ) -> Result<Option<Self>> {
        let Some(compiled) = compiled else {
            return refuse_strays(file, base).map(|()| None);
        };
        let table = &file.validator;
        ensure!(
            table.msg.is_none(),
            "{TABLE} takes no `msg` beside [[conditions]], as its message is made from them"
        );
        let watched = file.watched_chain.as_ref().map(|it| it.for_reading());
        let mut chain = watched.unwrap_or_else(|| file.chain.clone());
        if file.watched_chain.is_some() {
            chain.resolve_paths(base);
        }
        Ok(Some(Self {
            compiled,
            chain,
            watched_chain: file.watched_chain.clone(),
            timing: Wishes::of(table),
            checkpoint_height: table.checkpoint_height.map(Into::into),
            max_evidence_bytes: file.params.max_evidence_bytes,
        }))
    }

    /// Its message is left empty, as that takes the chain.
    pub fn part(file: &DeployFile, base: &Path) -> Result<Part> {
        let source = source(file, base).context(TABLE)?;
        (source.require_contract(NAME, "[[conditions]]")).context(TABLE)?;
        Ok(Part::new(TABLE.into(), source, Template::default()))
    }
}

fn source(file: &DeployFile, base: &Path) -> Result<Source> {
    let origin = file.validator.origin();
    Source::load(origin, "lookout-validator", base, &file.chain.prefix)
}

/// What would be silently ignored in a file without conditions.
fn refuse_strays(file: &DeployFile, base: &Path) -> Result<()> {
    let table = &file.validator;
    let keys = Wishes::of(table)
        .named()
        .map(|(key, it)| (key, it.is_some()));
    let others = [
        ("checkpoint_height", table.checkpoint_height.is_some()),
        ("redstone", file.redstone.is_some()),
        ("watched_chain", file.watched_chain.is_some()),
    ];
    if let Some((key, _)) = keys.iter().chain(&others).find(|(_, is_set)| *is_set) {
        bail!(
            "`{key}` is for a state validator, and the file has no [[conditions]]; another \
             validator's settings go in its `msg`"
        );
    }
    ensure!(
        table.msg.is_some() || !source(file, base).is_ok_and(|it| it.holds(NAME)),
        "{TABLE} is the state validator, and the file has no [[conditions]]"
    );
    Ok(())
}
