//! Why the payroll refuses a message.

use cosmwasm_std::{Addr, OverflowError, StdError};
use cw_utils::PaymentError;
use lookout_ownership::OwnershipError;

pub type Result<T, E = ContractError> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ContractError {
    #[error("{0}")]
    Std(#[from] StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error(transparent)]
    Ownership(#[from] OwnershipError),
    #[error(transparent)]
    Overflow(#[from] OverflowError),

    #[error("{field} {address:?} is not a valid address on this chain")]
    BadAddress {
        field: &'static str,
        address: String,
    },
    #[error("protocol {address} is not a Lookout protocol contract: {reason}")]
    NotAProtocol { address: Addr, reason: String },
    #[error("{field} must be above 0")]
    Zero { field: &'static str },
    #[error(
        "the notice for leaving must span two epochs, but it is {unbonding_blocks} blocks and an epoch is {epoch_blocks}; lower epoch_blocks or raise unbonding_rounds"
    )]
    EpochTooLong {
        epoch_blocks: u32,
        unbonding_blocks: u64,
    },

    #[error("{sender} is neither the node {node} nor its signer")]
    NotSigner { sender: Addr, node: Addr },
    #[error("{node} is not on duty")]
    NotOnDuty { node: Addr },
    #[error("{node} has checked in for epoch {epoch}; the next one starts at height {next}")]
    AlreadyCheckedIn { node: Addr, epoch: u64, next: u64 },
    #[error("{node} has no wages to collect")]
    NothingToCollect { node: Addr },
    #[error("nothing is set aside; what the owner recalls is set aside when that epoch ends")]
    NothingToWithdraw,
}
