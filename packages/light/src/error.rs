use cosmwasm_std::HexBinary;
use tendermint_light_client_verifier::errors::VerificationErrorDetail as Detail;

/// Why a header is not taken for the chain's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HeaderError {
    #[error("it is malformed: {0}")]
    Malformed(&'static str),
    #[error("it is of the chain {found}, not of {expected}")]
    OtherChain { found: String, expected: String },
    #[error("it was packed to follow block {from}")]
    OtherStart { from: u64 },
    #[error("it is not later than the trusted block {trusted}")]
    NotLater { trusted: u64 },
    #[error("it is dated over ten minutes ahead")]
    FromTheFuture,
    #[error("the validators are not those that it names")]
    OtherValidators,
    #[error("its validators are not those that the block before it named")]
    OtherSuccessors,
    #[error("the votes are for another block")]
    OtherBlock,
    #[error("validator {0} appears twice")]
    RepeatedSigner(HexBinary),
    #[error("the signature of validator {0} is false")]
    FalseSignature(HexBinary),
    #[error("its signers hold {signed} of {total} voting power, and it takes over two thirds")]
    TooLittlePower { signed: u64, total: u64 },
    /// It may be genuine. A header in between can show that.
    #[error(
        "its signers held {signed} of the trusted validators' {total} voting power, and it takes \
         over a third"
    )]
    TooLittleTrust { signed: u64, total: u64 },
}

impl HeaderError {
    /// The verifier's own messages list whole validator sets.
    pub(crate) fn of(detail: Detail, trusted: u64) -> Self {
        match detail {
            Detail::ChainIdMismatch(it) => Self::OtherChain {
                found: it.got,
                expected: it.expected,
            },
            Detail::NonIncreasingHeight(_) | Detail::NonMonotonicBftTime(_) => {
                Self::NotLater { trusted }
            }
            Detail::HeaderFromTheFuture(_) => Self::FromTheFuture,
            Detail::InvalidValidatorSet(_) | Detail::FaultySigner(_) => Self::OtherValidators,
            Detail::InvalidNextValidatorSet(_) => Self::OtherSuccessors,
            Detail::InvalidCommitValue(_) => Self::OtherBlock,
            Detail::DuplicateValidator(it) => Self::RepeatedSigner(it.address.as_bytes().into()),
            Detail::InsufficientSignersOverlap(it) => Self::TooLittlePower {
                signed: it.tally.tallied,
                total: it.tally.total,
            },
            Detail::NotEnoughTrust(it) => Self::TooLittleTrust {
                signed: it.tally.tallied,
                total: it.tally.total,
            },
            _ => Self::Malformed("its votes do not fit its validators"),
        }
    }
}

/// Why a proof shows nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    #[error("it is not a pair of ICS-23 proofs")]
    Malformed,
    #[error("it is of another store")]
    OtherStore,
    #[error("it is of another key")]
    OtherKey,
    #[error("it does not lead to the header's app hash, so it is of another height or false")]
    OtherState,
}
