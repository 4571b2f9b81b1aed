//! Storing and instantiating contracts, with a record of what that made and cost.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use cosmwasm_std::Uint128;
use lookout_node::chain::{Msg, Receipt, Sender};
use lookout_node::config::ChainConfig;
use serde_json::Value;

use super::journal::Journal;
use super::source::{Code, Source};
use crate::output::progress;

pub struct Creator {
    pub sender: Sender,
    migration_admin: Option<String>,
    pub journal: Journal,
    /// So that a file that two tables name is stored once.
    code_ids: BTreeMap<PathBuf, u64>,
    pub receipts: Vec<Receipt>,
}

impl Creator {
    pub fn new(sender: Sender, migration_admin: Option<String>) -> Self {
        Self {
            sender,
            migration_admin,
            journal: Journal::default(),
            code_ids: BTreeMap::new(),
            receipts: vec![],
        }
    }

    pub fn require_fees(&self, chain: &ChainConfig) -> Result<()> {
        let (payer, denom) = (self.sender.address(), chain.gas_price.denom());
        let can_pay = chain.gas_price.fee(1) == 0 || self.sender.rpc().balance(payer, denom)? > 0;
        ensure!(can_pay, "{payer} has no {denom} to pay fees with");
        Ok(())
    }

    pub fn transactions(&self) -> Vec<String> {
        self.receipts.iter().map(|each| each.hash.clone()).collect()
    }

    pub fn fee(&self) -> Uint128 {
        self.receipts.iter().map(|it| Uint128::new(it.fee)).sum()
    }

    /// A contract's address, and its code id if it is new.
    pub fn provide(
        &mut self,
        table: &str,
        source: &Source,
        msg: &Value,
    ) -> Result<(String, Option<u64>)> {
        let (code, label) = match source {
            Source::Existing(address) => return Ok((address.clone(), None)),
            Source::New { code, label } => (code, label),
        };
        let code_id = (self.store(table, code))
            .with_context(|| format!("cannot store the code of {table}"))?;
        progress(format_args!("Instantiating code {code_id}"));
        let instantiate = Msg::Instantiate {
            code_id,
            label: label.clone(),
            admin: self.migration_admin.clone(),
            msg: serde_json::to_vec(msg)?,
            funds: vec![],
        };
        let address = (self.send(&[instantiate], Receipt::contract_address))
            .with_context(|| format!("cannot instantiate {table}"))?;
        self.journal.instantiated(table, &address);
        Ok((address, Some(code_id)))
    }

    fn store(&mut self, table: &str, code: &Code) -> Result<u64> {
        let (path, wasm) = match code {
            Code::Stored(code_id) => return Ok(*code_id),
            Code::File { path, wasm } => (path, wasm.clone()),
        };
        let code_id = match self.code_ids.get(path) {
            Some(code_id) => *code_id,
            None => {
                progress(format_args!("Storing {}", path.display()));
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
