use cosmwasm_std::StdError;
use cw_utils::PaymentError;
use lookout_condition::Invalid;
use lookout_light::HeaderError;

use crate::evidence::MAX_HOPS;

pub type Result<T, E = ContractError> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ContractError {
    #[error("{0}")]
    Std(#[from] StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error(transparent)]
    Invalid(#[from] Invalid),
    #[error("the checkpoint is not usable: {0}")]
    Checkpoint(HeaderError),
    #[error(transparent)]
    Route(#[from] RouteError),
    #[error("the trusting period of block {height} ended at {ended}, and it is {now}")]
    Expired { height: u64, ended: u64, now: u64 },
    #[error("the client is frozen from height {from_height}")]
    Frozen { from_height: u64 },
    #[error("block {0} is an anchor already")]
    AlreadyTrusted(u64),
    #[error("the headers of heights {0} and {1} do not conflict")]
    NoConflict(u64, u64),
    #[error("a state validator has no evidence to give; `lookout` 0.2.0 or later makes its proofs")]
    NoEvidence,
    #[error("the contract's state is corrupt: {0}")]
    Corrupt(&'static str),
}

/// Why a route leads to no header.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RouteError {
    #[error("the bytes are not a route")]
    Malformed,
    #[error("a route has 1 to {MAX_HOPS} headers, and this one has {0}")]
    Length(usize),
    #[error("there is no anchor {0}")]
    NoSuchAnchor(u32),
    #[error("a header does not verify from block {from}: {flaw}")]
    Header { from: u64, flaw: HeaderError },
}
