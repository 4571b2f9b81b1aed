//! Each node's latest check-in, and its wages.

use cosmwasm_std::{Addr, Uint128};
use cw_storage_plus::Map;
use serde::{Deserialize, Serialize};

pub const ACCOUNTS: Map<&Addr, Account> = Map::new("accounts");

#[derive(Serialize, Deserialize)]
pub struct Account {
    pub last: CheckIn,
    pub earned: Uint128,
    pub owed: Uint128,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct CheckIn {
    pub height: u64,
    /// Where the node's duty was going to end, if it had given notice.
    pub leaves_at_height: Option<u64>,
}

impl CheckIn {
    /// Whether the node had served out its notice by `height`. It may be back on duty by then, but it
    /// was free in between.
    pub fn has_left_by(self, height: u64) -> bool {
        self.leaves_at_height.is_some_and(|end| end <= height)
    }
}
