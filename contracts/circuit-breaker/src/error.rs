use cosmwasm_std::{Addr, StdError};
use cw_utils::PaymentError;
use lookout_ownership::OwnershipError;

#[derive(Debug, thiserror::Error)]
pub enum ContractError {
    #[error("{0}")]
    Std(#[from] StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error(transparent)]
    Ownership(#[from] OwnershipError),
    #[error("{field} {address:?} is not a valid address: {reason}")]
    BadAddress {
        field: &'static str,
        address: String,
        reason: String,
    },
    #[error("only the protocol {protocol} may send a notice, and the sender is {sender}")]
    NotProtocol { sender: Addr, protocol: Addr },
    #[error("the breaker is not tripped, so there is nothing to reset")]
    NotTripped,
}
