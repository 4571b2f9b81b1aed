//! The answers to [`QueryMsg`](crate::msg::QueryMsg). Later versions may add fields to them.

use std::num::NonZeroU64;

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, Uint128};
use lookout_api::response::Window;

/// A payroll's terms. None of them can change.
#[cw_serde]
#[non_exhaustive]
pub struct ConfigResponse {
    /// The protocol contract whose nodes are paid.
    pub protocol: Addr,
    /// The protocol's denomination, in which wages are paid.
    pub denom: String,
    /// What a node earns in an epoch, while the funds last.
    pub wage: Uint128,
    /// How many blocks an epoch lasts.
    pub epoch_blocks: u32,
    /// Epoch e starts at `start_height + e × epoch_blocks`.
    pub start_height: u64,
}

impl ConfigResponse {
    /// The epoch that holds `height`, or 0 for a height before the first.
    pub fn epoch_at(&self, height: u64) -> u64 {
        let elapsed = height.saturating_sub(self.start_height);
        NonZeroU64::new(self.epoch_blocks.into()).map_or(0, |blocks| elapsed / blocks)
    }

    /// Every height of `epoch`.
    pub fn span_of(&self, epoch: u64) -> Window {
        let blocks = u64::from(self.epoch_blocks);
        let start = (self.start_height).saturating_add(epoch.saturating_mul(blocks));
        let end = start.saturating_add(blocks);
        Window { start, end }
    }
}

/// The current epoch, and the funds.
///
/// The contract's balance is `owed + reserved + withdrawable + available`.
#[cw_serde]
#[non_exhaustive]
pub struct StatusResponse {
    /// The number of the current epoch, counted from 0.
    pub epoch: u64,
    /// Every height of the epoch.
    pub span: Window,
    /// What a node earns in this epoch: the wage or, if the funds fell short, an equal share of them.
    pub epoch_wage: Uint128,
    /// How many nodes have checked in during this epoch.
    pub check_ins: u32,
    /// How many nodes checked in during the epoch before.
    pub previous_check_ins: u32,
    /// Wages that nodes have earned and not yet collected.
    pub owed: Uint128,
    /// Held until the epoch ends, for the nodes that can still earn its wage.
    pub reserved: Uint128,
    /// Set aside for the owner, who may withdraw it.
    pub withdrawable: Uint128,
    /// What is left for the wages of later epochs, before `pending_recall` is taken from it.
    pub available: Uint128,
    /// The most that will be set aside for the owner when this epoch ends.
    pub pending_recall: Uint128,
}

/// One node's account.
#[cw_serde]
#[non_exhaustive]
pub struct AccountResponse {
    /// Its check-ins and wages; `null` if the node has never checked in.
    pub account: Option<Account>,
}

/// A page of accounts.
#[cw_serde]
#[non_exhaustive]
pub struct AccountsResponse {
    /// In ascending order of address. Empty past the last page.
    pub accounts: Vec<Account>,
}

/// A node's latest check-in and its wages.
#[cw_serde]
#[non_exhaustive]
pub struct Account {
    /// Whom the wages go to.
    pub node: Addr,
    /// The epoch of its latest check-in.
    pub last_epoch: u64,
    /// The height of its latest check-in.
    pub last_height: u64,
    /// All of its wages so far, collected or not.
    pub earned: Uint128,
    /// The part of them that `collect` would pay.
    pub owed: Uint128,
}
