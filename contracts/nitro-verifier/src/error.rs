use cosmwasm_std::StdError;
use cw_utils::PaymentError;

use crate::limits::{MAX_AGE_SECONDS, MAX_MEASUREMENTS};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ContractError {
    #[error("{0}")]
    Std(StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error("root_sha256 must be 32 bytes long, and it is {0}")]
    RootLength(usize),
    #[error("there must be 1 to {MAX_MEASUREMENTS} measurements, and there are {0}")]
    MeasurementCount(usize),
    #[error("each PCR of measurement {0} must be 48 bytes long, and not the zeros of debug mode")]
    BadMeasurement(usize),
    #[error("max_age_seconds must be from 1 to {MAX_AGE_SECONDS}, and it is {0}")]
    MaxAge(u32),
}

impl From<StdError> for ContractError {
    fn from(error: StdError) -> Self {
        Self::Std(error)
    }
}
