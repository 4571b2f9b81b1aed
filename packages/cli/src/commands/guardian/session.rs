//! What every `lookout guardian` command starts from.

use anyhow::Result;
use cosmwasm_std::Coin;
use lookout_guardian::msg::ExecuteMsg;
use lookout_node::chain::{Rpc, Sender};
use lookout_node::config::Settings;
use lookout_toolkit::guardian::Guardian;
use lookout_toolkit::subscribers::Kind;

use crate::client::Role;
use crate::sending::{SendFlags, Sending};
use crate::subscribers;
use crate::transaction::Transaction;

/// What is known before the chain is asked, so that bad input is refused without it.
pub struct Scope {
    pub settings: Settings,
    pub guardian: Option<String>,
    pub flags: SendFlags,
}

/// A guardian, and a key with which to act on it.
pub struct Session<'a> {
    pub guardian: Guardian,
    pub sender: Sender,
    sending: &'a Sending,
}

impl Scope {
    pub fn prefix(&self) -> &str {
        &self.settings.profile.chain.prefix
    }

    pub fn open(&self) -> Result<Session<'_>> {
        self.open_as(Role::Anyone)
    }

    pub fn open_as(&self, role: Role) -> Result<Session<'_>> {
        let (profile, sending) = (&self.settings.profile, &self.flags.sending);
        let holder = |rpc: &Rpc| Ok(role.among(self.find(rpc)?.ownership()?));
        let sender = sending.sender_finding(&profile.chain, profile.key.as_ref(), holder)?;
        Ok(Session {
            guardian: self.find(sender.rpc())?,
            sender,
            sending,
        })
    }

    fn find(&self, rpc: &Rpc) -> Result<Guardian> {
        let (profile, named) = (&self.settings.profile, self.guardian.as_deref());
        let address = subscribers::find(Kind::Guardian, rpc, profile, named)?;
        Guardian::open(rpc, &address)
    }

    pub fn open_as_owner(&self) -> Result<Session<'_>> {
        let session = self.open_as(Role::Owner)?;
        session.guardian.require_owner(session.sender.address())?;
        Ok(session)
    }
}

impl Session<'_> {
    /// As [`Sending::send`].
    ///
    /// `reserve` is the gas of the actions that it may run. A target can tell a simulation from a
    /// transaction, and the chain catches its failure only if its whole limit was left.
    pub fn execute(
        &mut self,
        msg: &ExecuteMsg,
        funds: Vec<Coin>,
        reserve: u64,
    ) -> Result<Option<Transaction>> {
        let msg = self.guardian.message(msg, funds)?;
        let sent = (self.sending).send_reserving(&mut self.sender, &[msg], |_| reserve)?;
        Ok(sent.map(|transaction| transaction.of(&self.guardian.address)))
    }
}
