//! What every `lookout guardian` command starts from.

use anyhow::Result;
use cosmwasm_std::Coin;
use lookout_guardian::msg::ExecuteMsg;
use lookout_node::chain::Sender;
use lookout_node::config::{ChainConfig, Settings};

use crate::connection;
use crate::guardian::Guardian;
use crate::output::Output;
use crate::subscribers::Kind;
use crate::transaction::Transaction;

/// What is known before the chain is asked, so that bad input is refused without it.
pub struct Scope {
    pub settings: Settings,
    pub guardian: Option<String>,
    pub output: Output,
}

/// A guardian, and a key with which to act on it.
pub struct Session<'a> {
    pub guardian: Guardian,
    pub sender: Sender,
    chain: &'a ChainConfig,
}

impl Scope {
    pub fn prefix(&self) -> &str {
        &self.settings.profile.chain.prefix
    }

    pub fn open(&self) -> Result<Session<'_>> {
        let sender = connection::sender(&self.settings.profile)?;
        let address = Kind::Guardian.find(
            sender.rpc(),
            &self.settings.profile,
            self.guardian.as_deref(),
        )?;
        Ok(Session {
            guardian: Guardian::open(sender.rpc(), &address)?,
            sender,
            chain: &self.settings.profile.chain,
        })
    }

    pub fn open_as_owner(&self) -> Result<Session<'_>> {
        let session = self.open()?;
        session.guardian.require_owner(session.sender.address())?;
        Ok(session)
    }
}

impl Session<'_> {
    /// `reserve` is the gas of the actions that it may run. A target can tell a simulation from a
    /// transaction, and the chain catches its failure only if its whole limit was left.
    pub fn execute(
        &mut self,
        msg: &ExecuteMsg,
        funds: Vec<Coin>,
        reserve: u64,
    ) -> Result<Transaction> {
        let msg = self.guardian.message(msg, funds)?;
        let receipt = self.sender.send_reserving(&[msg], |_| reserve)?;
        Ok(Transaction::bare(
            receipt,
            &self.guardian.address,
            self.chain,
        ))
    }
}
