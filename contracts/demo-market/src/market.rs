//! The market's state and rules.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, Uint128};

use crate::ContractError;
use crate::msg::StatusResponse;

type Result = std::result::Result<(), ContractError>;

#[cw_serde]
pub struct Market {
    admin: Addr,
    pauser: Option<Addr>,
    paused_at_height: Option<u64>,
    borrowed: Uint128,
}

impl Market {
    pub fn new(admin: Addr) -> Self {
        Self {
            admin,
            pauser: None,
            paused_at_height: None,
            borrowed: Uint128::zero(),
        }
    }

    pub fn set_pauser(&mut self, sender: Addr, pauser: Addr) -> Result {
        if sender != self.admin {
            let admin = self.admin.clone();
            return Err(ContractError::NotAdmin { sender, admin });
        }
        self.pauser = Some(pauser);
        Ok(())
    }

    /// A second pause keeps the first one's height, which is when borrowing stopped.
    pub fn pause(&mut self, sender: Addr, height: u64) -> Result {
        self.require_pauser(sender)?;
        self.paused_at_height.get_or_insert(height);
        Ok(())
    }

    pub fn resume(&mut self, sender: Addr) -> Result {
        self.require_pauser(sender)?;
        self.paused_at_height = None;
        Ok(())
    }

    pub fn lend(&mut self, amount: Uint128) -> Result {
        if let Some(since) = self.paused_at_height {
            return Err(ContractError::Paused { since });
        }
        if amount.is_zero() {
            return Err(ContractError::ZeroAmount);
        }
        let left = Uint128::MAX.saturating_sub(self.borrowed);
        let total = self.borrowed.checked_add(amount);
        self.borrowed = total.map_err(|_| ContractError::Exhausted { left })?;
        Ok(())
    }

    pub fn status(self) -> StatusResponse {
        StatusResponse {
            paused: self.paused_at_height.is_some(),
            paused_at_height: self.paused_at_height,
            pauser: self.pauser,
            admin: self.admin,
            borrowed: self.borrowed,
        }
    }

    fn require_pauser(&self, sender: Addr) -> Result {
        if sender == self.admin || self.pauser.as_ref() == Some(&sender) {
            return Ok(());
        }
        Err(ContractError::NotPauser { sender })
    }
}
