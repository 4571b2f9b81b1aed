//! The contracts of a file whose instantiate messages it spells out.

use std::path::Path;

use anyhow::{Result, ensure};
use lookout_toolkit::template::{OWNER, PROTOCOL};

use crate::file::DeployFile;
use crate::part::Part;
use crate::source::Source;
use crate::state::Draft;

/// A protocol that exists has its validator and its verifier for good.
pub fn require_fixed<'a>(protocol: &Source, parts: impl Iterator<Item = &'a Part>) -> Result<()> {
    for part in parts {
        ensure!(
            protocol.address().is_none() || part.source.address().is_some(),
            "[protocol] has an `address`, so {} needs one too: it cannot change",
            part.table
        );
    }
    Ok(())
}

/// The validator, and the subscribers with their gas limits.
pub fn load_parts(file: &DeployFile, base: &Path) -> Result<(Part, Vec<(Part, u64)>)> {
    let load = |table, origin, label, msg, known: &[&str]| {
        Part::load(table, origin, label, msg, known, base, &file.chain.prefix)
    };
    let (table, origin) = ("[validator]".into(), file.validator.origin());
    let validator = match file.conditions {
        Some(_) => Draft::part(file, base),
        None => load(
            table,
            origin,
            "lookout-validator",
            &file.validator.msg,
            &[OWNER],
        ),
    }?;
    let mut subscribers = vec![];
    for (each, number) in file.subscribers.iter().zip(1..) {
        let (table, origin) = (format!("[[subscribers]] number {number}"), each.origin());
        let part = load(
            table,
            origin,
            "lookout-subscriber",
            &each.msg,
            &[PROTOCOL, OWNER],
        )?;
        subscribers.push((part, each.gas_limit.get()));
    }
    Ok((validator, subscribers))
}
