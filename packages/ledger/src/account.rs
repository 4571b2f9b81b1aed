//! Each node's record, and who may act for it.

use cosmwasm_std::{Addr, Order};
use lookout_game::Round;
use serde::{Deserialize, Serialize};

use crate::ledger::add;
use crate::roster::Duty;
use crate::table::{Prefix, Table};
use crate::{Error, Ledger, Result, Seat};

pub(crate) const ACCOUNTS: Table<Account> = Table::new(Prefix::Accounts);
/// Who took a seat, by seat and first round. It keeps past payoffs readable when seats are reused.
const TENURES: Table<Addr> = Table::new(Prefix::Tenures);

/// The part of a node's state that only its own messages change, or a newcomer taking its free
/// seat. Settlement changes the roster instead.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Account {
    /// Kept after the duty ends, until another node takes the seat.
    pub seat: Option<Seat>,
    /// The stake beyond the whole penalties that the roster holds for the seat.
    pub spare: u128,
    pub rewards: u128,
    /// The round in which the node last gave evidence, until any reward for it is in `rewards`.
    pub alerted_in: Option<Round>,
    pub signer: Option<Addr>,
}

/// A node that is on duty in the current round. Only the ledger makes one, from a sender.
pub struct Member {
    pub address: Addr,
    pub seat: Seat,
    pub round: Round,
    pub(crate) account: Account,
}

impl Member {
    /// The error for a member that has already `done` something in its round.
    pub fn repeat(&self, done: &'static str) -> Error {
        Error::Repeat {
            node: self.address.clone(),
            done,
            round: self.round,
        }
    }
}

impl Ledger<'_> {
    /// Whom `sender` acts for: `node` if it names `sender` as its signer, or else `sender` itself,
    /// which need not be a node.
    pub(crate) fn principal(&self, sender: &Addr, node: Option<String>) -> Result<Addr> {
        match node.filter(|node| node != sender.as_str()) {
            None => Ok(sender.clone()),
            node => Ok(self.acting_for(sender, node)?.0),
        }
    }

    /// The node that `sender` acts for, with its account.
    fn acting_for(&self, sender: &Addr, node: Option<String>) -> Result<(Addr, Account)> {
        // Only a valid address has an account, so the check's gas is spent only to word a refusal.
        let address = node.map_or_else(|| sender.clone(), Addr::unchecked);
        let Some(account) = self.find_account(&address)? else {
            let address = self.address("node", address.as_str())?;
            return Err(Error::NotANode { address });
        };
        if *sender != address && account.signer.as_ref() != Some(sender) {
            return Err(Error::NotSigner {
                sender: sender.clone(),
                node: address,
            });
        }
        Ok((address, account))
    }

    /// The member that `sender` acts for.
    pub(crate) fn member(&self, sender: &Addr, node: Option<String>) -> Result<Member> {
        let (address, account) = self.acting_for(sender, node)?;
        let round = self.running_round()?;
        match self.duty_of(&account)? {
            Some((seat, duty)) if duty.includes(round) => Ok(Member {
                address,
                seat,
                round,
                account,
            }),
            _ => Err(Error::NotOnDuty {
                node: address,
                round,
            }),
        }
    }

    pub(crate) fn account(&self, address: &Addr) -> Result<Account> {
        let account = self.find_account(address)?;
        account.ok_or_else(|| Error::NotANode {
            address: address.clone(),
        })
    }

    pub(crate) fn find_account(&self, address: &Addr) -> Result<Option<Account>> {
        let stored = ACCOUNTS.get(self.storage, address.as_bytes())?;
        stored.map(|account| self.with_reward(account)).transpose()
    }

    pub(crate) fn save_account(&mut self, address: &Addr, account: &Account) -> Result<()> {
        ACCOUNTS.set(self.storage, address.as_bytes(), account)
    }

    /// Has the member's account look for a reward once its round is settled.
    pub(crate) fn await_reward(&mut self, member: &mut Member) -> Result<()> {
        member.account.alerted_in = Some(member.round);
        self.save_account(&member.address, &member.account)
    }

    /// Credits the node's last alert, if that round is settled and counted it.
    ///
    /// Settlement writes one reward for all alerters instead of one entry each. A node loads its
    /// account to alert again, so it never has two rewards waiting.
    pub(crate) fn with_reward(&self, mut account: Account) -> Result<Account> {
        if let Some(round) = account.alerted_in
            && let Some(settlement) = self.settlement(round)?
        {
            if account
                .seat
                .is_some_and(|seat| settlement.alerters.contains(seat))
            {
                account.rewards = add(account.rewards, settlement.split.reward_each)?;
            }
            account.alerted_in = None;
        }
        Ok(account)
    }

    pub(crate) fn duty_of(&self, account: &Account) -> Result<Option<(Seat, Duty)>> {
        let with_duty = |seat| Ok((seat, self.roster.duty(seat)?));
        account.seat.map(with_duty).transpose()
    }

    /// The node's duty, if it can still be slashed.
    pub(crate) fn binding_duty(&self, account: &Account) -> Result<Option<(Seat, Duty)>> {
        Ok(self
            .duty_of(account)?
            .filter(|(_, duty)| duty.is_binding(self.now())))
    }

    pub(crate) fn stake_of(&self, account: &Account) -> Result<u128> {
        let cover = self.duty_of(account)?.map_or(0, |(_, duty)| duty.cover);
        add(self.config.penalty()?.times(cover)?, account.spare)
    }

    /// The seat of `node`, whether or not it is on duty.
    pub fn seat_of(&self, node: &Addr) -> Result<Option<Seat>> {
        Ok(self.find_account(node)?.and_then(|account| account.seat))
    }

    /// The node that held `seat` in `round`, in which it must have been on duty.
    pub fn holder(&self, seat: Seat, round: Round) -> Result<Addr> {
        self.find_holder(seat, round)?
            .ok_or(Error::Corrupt("a seat has no holder"))
    }

    pub(crate) fn find_holder(&self, seat: Seat, round: Round) -> Result<Option<Addr>> {
        let end = tenure_key(seat, round.next()?);
        let mut tenures = TENURES.range(self.storage, &seat.key(), Some(&end), Order::Descending);
        Ok(tenures.next().transpose()?.map(|(_, node)| node))
    }

    pub(crate) fn record_tenure(&mut self, seat: Seat, from: Round, node: &Addr) -> Result<()> {
        TENURES.set(self.storage, &tenure_key(seat, from), node)
    }
}

fn tenure_key(seat: Seat, from: Round) -> Vec<u8> {
    [seat.key().as_slice(), &from.0.to_be_bytes()].concat()
}
