use lookout_light::{HeaderError, ProofError};
use lookout_state_validator::evidence::MAX_HOPS;

use crate::chain::ChainError;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FactError {
    #[error(transparent)]
    Chain(#[from] ChainError),
    #[error("the endpoint's block {height} does not verify: {flaw}")]
    Header { height: u64, flaw: HeaderError },
    #[error("the endpoint's proof fails: {0}")]
    Proof(#[from] ProofError),
    #[error("block {height} is over {MAX_HOPS} changes of validators away from block {from}")]
    TooFar { from: u64, height: u64 },
    #[error("the light client trusts no block before {height}")]
    NoAnchor { height: u64 },
    #[error("two different blocks {height} have been signed")]
    Fork { height: u64 },
    #[error(
        "the endpoint has pruned block {height}, whose evidence still counts ({reason}); use one \
         that keeps the blocks and states of the last {seconds} s"
    )]
    Pruned {
        height: u64,
        seconds: u64,
        reason: String,
    },
}

impl FactError {
    pub(super) fn header(height: u64) -> impl Fn(HeaderError) -> Self {
        move |flaw| Self::Header { height, flaw }
    }

    /// Whether a header in between might make the block verify.
    pub(super) fn needs_a_bridge(&self) -> bool {
        matches!(
            self,
            Self::Header {
                flaw: HeaderError::TooLittleTrust { .. },
                ..
            }
        )
    }
}
