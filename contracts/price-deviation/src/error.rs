use cosmwasm_std::StdError;
use cw_utils::PaymentError;
use lookout_feeds::FeedError;
use lookout_redstone::{NameError, Signer};

#[derive(Debug, thiserror::Error)]
pub enum ContractError {
    #[error("{0}")]
    Std(#[from] StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error(transparent)]
    Feed(#[from] FeedError),
    #[error(transparent)]
    Name(#[from] NameError),
    #[error("{field} is {value}, and must be from {least} to {most}")]
    OutOfRange {
        field: &'static str,
        value: u32,
        least: u32,
        most: u32,
    },
    #[error("signers names {0} twice")]
    RepeatedSigner(Signer),
}
