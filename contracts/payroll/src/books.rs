//! Whom the balance is held for.
//!
//! Money is promised only when an epoch opens. The check-ins of the epoch before are then all known, so
//! each of them gets the same promise, and the owner gets only what is left after them.

use cosmwasm_std::{Storage, Uint128};
use cw_storage_plus::Item;
use serde::{Deserialize, Serialize};

use crate::error::Result;

const BOOKS: Item<Books> = Item::new("books");

#[derive(Default, Serialize, Deserialize)]
pub struct Books {
    /// The latest epoch in which a message came.
    pub epoch: u64,
    /// What each wage of that epoch is.
    pub epoch_wage: Uint128,
    pub check_ins: u32,
    pub previous_check_ins: u32,
    /// `epoch_wage` for each of the `previous_check_ins` that has yet to earn it.
    pub reserved: Uint128,
    /// The sum of every account's `owed`.
    pub owed: Uint128,
    pub pending_recall: Uint128,
    pub withdrawable: Uint128,
}

impl Books {
    pub fn new(wage: Uint128) -> Self {
        Self {
            epoch_wage: wage,
            ..Self::default()
        }
    }

    pub fn load(storage: &dyn Storage) -> Result<Self> {
        Ok(BOOKS.load(storage)?)
    }

    pub fn save(&self, storage: &mut dyn Storage) -> Result<()> {
        Ok(BOOKS.save(storage, self)?)
    }

    /// What nobody has a claim on.
    pub fn available(&self, balance: Uint128) -> Uint128 {
        let claims = [self.owed, self.reserved, self.withdrawable];
        claims.into_iter().fold(balance, Uint128::saturating_sub)
    }

    /// Moves on to a later epoch.
    pub fn open(&mut self, epoch: u64, wage: Uint128, balance: Uint128) -> Result<()> {
        self.open_next(wage, balance)?;
        if self.epoch < epoch {
            // No message came in the epochs between, so one step stands for them all.
            self.open_next(wage, balance)?;
            self.epoch = epoch;
        }
        Ok(())
    }

    /// What was reserved and not earned is available again.
    fn open_next(&mut self, wage: Uint128, balance: Uint128) -> Result<()> {
        self.epoch = self.epoch.saturating_add(1);
        self.previous_check_ins = std::mem::take(&mut self.check_ins);
        self.reserved = Uint128::zero();

        let earners = Uint128::from(self.previous_check_ins);
        let share = self.available(balance).checked_div(earners);
        self.epoch_wage = share.map_or(wage, |share| share.min(wage));
        self.reserved = self.epoch_wage.checked_mul(earners)?;

        let set_aside = std::mem::take(&mut self.pending_recall).min(self.available(balance));
        self.withdrawable = self.withdrawable.checked_add(set_aside)?;
        Ok(())
    }

    pub fn count_check_in(&mut self) {
        // A node checks in once in an epoch, and no chain has room for 2³² of them.
        self.check_ins = self.check_ins.saturating_add(1);
    }

    /// Turns one node's reserve into its wage.
    pub fn earn(&mut self) -> Result<Uint128> {
        self.reserved = self.reserved.checked_sub(self.epoch_wage)?;
        self.owed = self.owed.checked_add(self.epoch_wage)?;
        Ok(self.epoch_wage)
    }
}
