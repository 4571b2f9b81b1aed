use crate::MAX_PAYLOAD_BYTES;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum PayloadError {
    #[error("the payload has {0} bytes, and the limit is {MAX_PAYLOAD_BYTES}")]
    TooLarge(usize),
    #[error("the payload does not end in RedStone's marker, 000002ed57011e0000")]
    NoMarker,
    #[error("the payload is cut short: {needed} bytes of {part} are due, and {left} are left")]
    CutShort {
        part: &'static str,
        needed: usize,
        left: usize,
    },
    #[error("the {part} is {found}, and must be from 1 to {limit}")]
    OutOfRange {
        part: &'static str,
        found: u64,
        limit: usize,
    },
    #[error("{0} bytes before the first package belong to nothing")]
    Leftover(usize),
    #[error("a signature ends in {0}, and must end in 27 or 28")]
    BadRecoveryByte(u8),
    #[error("no key fits a signature: {0}")]
    BadSignature(String),
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum NameError {
    #[error("a feed id is 1 to 32 printable ASCII characters without spaces, and {0:?} is not")]
    FeedId(String),
    #[error("a signer is 40 hex digits, with or without 0x, and {0:?} is not")]
    Signer(String),
}
