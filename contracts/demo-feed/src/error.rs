use cosmwasm_std::{Addr, Decimal, StdError};
use cw_utils::PaymentError;

#[derive(Debug, thiserror::Error)]
pub enum ContractError {
    #[error("{0}")]
    Std(#[from] StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error("only {publisher} may set the price, and the sender is {sender}")]
    NotPublisher { sender: Addr, publisher: Addr },
    #[error("price {0} does not fit Pyth's shape: at most 8 decimals, up to 92233720368.54775807")]
    BadPrice(Decimal),
}
