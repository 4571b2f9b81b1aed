//! The operator's pool, which pays the bounty and takes what no alerter gets.

use cosmwasm_std::{Addr, Coin};
use lookout_api::event::Event;
use lookout_game::Terms;

use crate::ledger::{add, take};
use crate::{Error, Ledger, Result, Timetable};

impl Ledger<'_> {
    /// λ, and the bounty that the pool can pay now.
    pub(crate) fn terms(&self) -> Result<Terms> {
        Ok(Terms {
            penalty: self.config.penalty()?,
            bounty: self.config.params.bounty.u128().min(self.books.pool),
        })
    }

    /// The bounty that a member of the current round can still earn.
    pub(crate) fn promised(&self, timetable: &Timetable) -> Result<u128> {
        let earnable = self.is_open(timetable)? && !self.members(self.now()).is_empty();
        Ok(if earnable { self.terms()?.bounty } else { 0 })
    }

    pub(crate) fn fund(&mut self, sender: Addr, funds: &[Coin]) -> Result<()> {
        let amount = self.deposit(funds)?;
        self.books.pool = add(self.books.pool, amount)?;
        self.emit(Event::Funded {
            sender,
            amount: amount.into(),
            pool: self.books.pool.into(),
        });
        Ok(())
    }

    pub(crate) fn withdraw_pool(
        &mut self,
        recipient: Addr,
        amount: u128,
        timetable: &Timetable,
    ) -> Result<()> {
        if amount == 0 {
            return Err(Error::Zero { field: "amount" });
        }
        if recipient == self.env.contract.address {
            return Err(Error::PaysItself { recipient });
        }
        let promised = self.promised(timetable)?;
        let available = take(self.books.pool, promised)?;
        if amount > available {
            return Err(Error::PoolShort {
                amount,
                available,
                promised,
            });
        }
        self.books.pool = take(self.books.pool, amount)?;
        self.pay(&recipient, amount);
        self.emit(Event::PoolWithdrawn {
            recipient,
            amount: amount.into(),
            pool: self.books.pool.into(),
        });
        Ok(())
    }
}
