//! A signed transaction, and what becomes of it.

use super::{Account, Receipt};

#[derive(Clone, Debug)]
pub struct Submitted {
    pub hash: String,
    pub sequence: u64,
    /// The last block that can hold it, or 0 for any.
    pub timeout_height: u64,
    pub gas_limit: u64,
    pub fee: u128,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    Pending,
    /// Its sequence is used up. There is no receipt if another transaction took it, or if the
    /// endpoint has no index.
    Spent(Option<Receipt>),
    Expired,
}

impl Fate {
    /// Going by the account as it was after block `height`, so without a receipt.
    pub(super) fn by_sequence(tx: &Submitted, account: Account, height: u64) -> Self {
        if account.sequence > tx.sequence {
            Self::Spent(None)
        } else if tx.timeout_height == 0 || height < tx.timeout_height {
            Self::Pending
        } else {
            Self::Expired
        }
    }
}
