use cosmwasm_std::StdError;
use cw_utils::PaymentError;
use lookout_feeds::FeedError;

#[derive(Debug, thiserror::Error)]
pub enum ContractError {
    #[error("{0}")]
    Std(#[from] StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error(transparent)]
    Feed(#[from] FeedError),
    #[error("max_age_seconds is 0, so every update would be stale a second later")]
    ZeroMaxAge,
}
