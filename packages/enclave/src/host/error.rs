//! Why the host got no answer that it can use.

use std::io;

use super::Address;
use crate::Refusal;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum HostError {
    #[error("the enclave refused: {0}")]
    Refused(#[from] Refusal),
    #[error("cannot reach the enclave at {address}: {reason}")]
    Unreachable { address: Address, reason: io::Error },
    #[error("the enclave's reply does not fit the request")]
    WrongReply,
    #[error("cannot get a proof for height {height}: {reason}")]
    NoProof { height: u64, reason: String },
}

impl HostError {
    pub fn no_proof(height: u64, reason: impl ToString) -> Self {
        let reason = reason.to_string();
        Self::NoProof { height, reason }
    }
}

pub type Result<T, E = HostError> = std::result::Result<T, E>;
