//! Storing and instantiating contracts, with a record of what that made and cost.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use cosmwasm_std::{Coin, Uint128};
use lookout_node::chain::{Msg, Receipt, Sender};
use lookout_node::config::ChainConfig;
use lookout_toolkit::Progress;
use serde::Serialize;

use crate::journal::Journal;
use crate::source::{Code, Source, explain_missing};

/// A contract of the file, and what it is instantiated with unless it exists.
pub struct Creation<'a> {
    pub table: &'a str,
    pub source: &'a Source,
    msg: Vec<u8>,
    funds: Vec<Coin>,
}

impl<'a> Creation<'a> {
    pub fn new(table: &'a str, source: &'a Source, msg: &impl Serialize) -> Result<Self> {
        Ok(Self {
            table,
            source,
            msg: serde_json::to_vec(msg)?,
            funds: vec![],
        })
    }

    pub fn with_funds(self, mut funds: Vec<Coin>) -> Self {
        funds.retain(|coin| !coin.amount.is_zero());
        Self { funds, ..self }
    }

    pub fn message(&self, code_id: u64, label: &str, admin: Option<&str>) -> Msg {
        Msg::Instantiate {
            code_id,
            label: label.into(),
            admin: admin.map(Into::into),
            msg: self.msg.clone(),
            funds: self.funds.clone(),
        }
    }
}

pub struct Creator<'a> {
    pub sender: Sender,
    pub migration_admin: Option<String>,
    pub progress: &'a dyn Progress,
    pub journal: Journal<'a>,
    /// So that a file that two tables name is stored once.
    code_ids: BTreeMap<PathBuf, u64>,
    pub receipts: Vec<Receipt>,
}

impl<'a> Creator<'a> {
    pub fn new(
        sender: Sender,
        chain: &ChainConfig,
        migration_admin: Option<String>,
        progress: &'a dyn Progress,
    ) -> Result<Self> {
        ensure!(
            sender.chain_id() == chain.id,
            "the payer signs for {}, and the deployment is for {}",
            sender.chain_id(),
            chain.id
        );
        Ok(Self {
            sender,
            migration_admin,
            progress,
            journal: Journal::new(progress),
            code_ids: BTreeMap::new(),
            receipts: vec![],
        })
    }

    pub fn transactions(&self) -> Vec<String> {
        self.receipts.iter().map(|each| each.hash.clone()).collect()
    }

    pub fn fee(&self) -> Uint128 {
        self.receipts.iter().map(|it| Uint128::new(it.fee)).sum()
    }

    /// A contract's address, and its code id if it is new.
    pub fn provide(&mut self, creation: &Creation) -> Result<(String, Option<u64>)> {
        let table = creation.table;
        let (code, label) = match creation.source {
            Source::Existing(address) => return Ok((address.clone(), None)),
            Source::New { code, label } => (code, label),
        };
        let code_id = (self.store(table, code))
            .with_context(|| format!("cannot store the code of {table}"))?;
        self.progress.tell(&format!("Instantiating code {code_id}"));
        let instantiate = creation.message(code_id, label, self.migration_admin.as_deref());
        let address = (self.send(&[instantiate], Receipt::contract_address))
            .with_context(|| format!("cannot instantiate {table}"))?;
        self.journal.instantiated(table, &address);
        Ok((address, Some(code_id)))
    }

    fn store(&mut self, table: &str, code: &Code) -> Result<u64> {
        let (path, wasm) = match code {
            Code::Stored(code_id) => return Ok(*code_id),
            Code::File { path, wasm } => (path, wasm.clone()),
            Code::Missing(path) => bail!(explain_missing(&[path])),
        };
        let code_id = match self.code_ids.get(path) {
            Some(code_id) => *code_id,
            None => {
                self.progress.tell(&format!("Storing {}", path.display()));
                self.send(&[Msg::Store { wasm }], Receipt::code_id)?
            }
        };
        self.code_ids.insert(path.clone(), code_id);
        self.journal.stored(table, code_id);
        Ok(code_id)
    }

    /// Sends a transaction, and reads what it created from its receipt.
    pub fn send<T>(&mut self, msgs: &[Msg], read: fn(&Receipt) -> Option<T>) -> Result<T> {
        let receipt = self.sender.send(msgs)?;
        let created = read(&receipt).with_context(|| {
            format!(
                "transaction {} landed, and its events do not say what it created",
                receipt.hash
            )
        });
        self.receipts.push(receipt);
        created
    }
}
