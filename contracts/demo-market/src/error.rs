use cosmwasm_std::{Addr, StdError, Uint128};
use cw_utils::PaymentError;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ContractError {
    #[error("{0}")]
    Std(#[from] StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error("only the admin {admin} may set the pauser, and the sender is {sender}")]
    NotAdmin { sender: Addr, admin: Addr },
    #[error("only the pauser or the admin may pause or resume, and the sender is {sender}")]
    NotPauser { sender: Addr },
    #[error("pauser {0:?} is not a valid address on this chain")]
    BadPauser(String),
    #[error("borrowing has been paused since height {since}")]
    Paused { since: u64 },
    #[error("the amount must be above 0")]
    ZeroAmount,
    #[error("the market has only {left} left to lend")]
    Exhausted { left: Uint128 },
}
