//! The reader itself, and what it reads in the same way of every contract.

use std::collections::BTreeSet;
use std::fmt::Display;

use anyhow::{Context, Error, Result};
use lookout_light::time_of;
use lookout_node::chain::Rpc;
use lookout_node::config::{ChainConfig, WatchedChain};
use lookout_node::facts::Archives;
use lookout_toolkit::text::printable;

use crate::finding::Unchecked;
use crate::part::{Part, PastCode, Role};
use crate::watch::Checkpoint;

#[doc(hidden)]
pub struct Reader<'a> {
    pub(super) rpc: Rpc,
    pub(super) chain: &'a ChainConfig,
    pub(super) watched_chain: Option<&'a WatchedChain>,
    pub(super) unchecked: Vec<Unchecked>,
}

impl<'a> Reader<'a> {
    pub fn new(chain: &'a ChainConfig, watched_chain: Option<&'a WatchedChain>) -> Self {
        Self {
            rpc: Rpc::new(chain),
            chain,
            watched_chain,
            unchecked: vec![],
        }
    }

    pub(super) fn note<T>(
        &mut self,
        what: impl Display,
        outcome: Result<T, impl Into<Error>>,
    ) -> Option<T> {
        let record = |error: Error| {
            self.unchecked.push(Unchecked {
                what: printable(&what.to_string()),
                reason: printable(&format!("{error:#}")),
            })
        };
        outcome.map_err(Into::into).map_err(record).ok()
    }

    pub(super) fn read_part(&mut self, role: Role, part: &mut Part) {
        let Some(address) = part.address.clone() else {
            return;
        };
        let it = part.called(role);
        let info = self.rpc.contract_info(&address).map_err(Error::from);
        let info = info.and_then(|it| it.context("there is no contract at that address"));
        let Some(info) = self.note(format_args!("the admin of {it}"), info) else {
            return;
        };
        (part.code_id, part.admin) = (Some(info.code_id), info.admin);
        let checksum = self.rpc.code_checksum(info.code_id).map(Into::into);
        part.checksum = self.note(format_args!("the code of {it}"), checksum);
        let past = self.past(&address, info.code_id);
        let past = self.note(format_args!("the past of {it}"), past);
        (part.past_code, part.is_imported) = past.unwrap_or_default();
        let claim = self.rpc.contract_version(&address);
        let claim = self
            .note(format_args!("the version of {it}"), claim)
            .flatten();
        (part.name, part.version) = claim.map(|it| (it.contract, it.version)).unzip();
    }

    /// With whether it was imported.
    fn past(&self, address: &str, current: u64) -> Result<(Vec<PastCode>, bool)> {
        let history = self.rpc.code_history(address)?;
        let mut ids = BTreeSet::from_iter(history.code_ids);
        ids.remove(&current);
        let read = |code_id| {
            let checksum = self.rpc.code_checksum(code_id)?.into();
            Ok(PastCode { code_id, checksum })
        };
        let codes = ids.into_iter().map(read).collect::<Result<_>>()?;
        Ok((codes, history.is_imported))
    }
}

/// Holds a trusted block against the endpoint's.
pub(super) fn compare(archives: &Archives, height: u64, hash: &[u8]) -> Result<Checkpoint> {
    let signed = archives.signed_header(height);
    let signed = signed.with_context(|| format!("the endpoint lacks block {height}"));
    let header = signed?.header;
    Ok(Checkpoint {
        height,
        is_true: header.hash().as_bytes() == hash,
        time: time_of(header.time).seconds(),
    })
}
