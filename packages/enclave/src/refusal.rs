use serde::{Deserialize, Serialize};

/// Why the enclave will not do what it was asked. A refused request changes nothing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Refusal {
    #[error("the request is not understood: {reason}")]
    BadRequest { reason: String },
    #[error("the platform failed: {reason}")]
    Platform { reason: String },
    #[error("it has not been started")]
    NotStarted,
    #[error("it serves {node} in {contract}; each node needs an enclave of its own")]
    Taken { node: String, contract: String },
    #[error("height {height} is not after {current}, and a checkpoint never moves back")]
    NotLater { height: u64, current: u64 },
    #[error("the block is not the checkpoint of this chain")]
    NotTheCheckpoint,
    #[error(
        "block {height} is older than the trusting period; the owner must move the contract's checkpoint"
    )]
    Expired { height: u64 },
    #[error("too few trusted validators signed the block; show one in between")]
    TooFar,
    #[error("the block does not verify: {reason}")]
    BadBlock { reason: String },
    #[error("it holds no such commitment; a restart loses them all")]
    UnknownCommitment,
    #[error(
        "the proof does not show that the contract stored the commitment for this node and round"
    )]
    NotPublished,
    #[error("the commitment opens at height {opens_at}, and the verified height is {verified}")]
    TooEarly { opens_at: u64, verified: u64 },
    #[error(
        "the commitment was sealed when the verified height was {sealed_after}, and published only \
         at {published_at}; show the latest block before sealing"
    )]
    SealedTooEarly {
        sealed_after: u64,
        published_at: u64,
    },
}

impl Refusal {
    pub fn platform(reason: impl ToString) -> Self {
        let reason = reason.to_string();
        Self::Platform { reason }
    }

    pub(crate) fn bad_request(reason: impl ToString) -> Self {
        let reason = reason.to_string();
        Self::BadRequest { reason }
    }

    pub(crate) fn bad_block(reason: impl ToString) -> Self {
        let reason = reason.to_string();
        Self::BadBlock { reason }
    }
}
