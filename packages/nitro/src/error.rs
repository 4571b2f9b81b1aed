use crate::MAX_DOCUMENT_BYTES;

/// Certificates are numbered from the root, which is 0.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the document is {size} bytes long, and the limit is {MAX_DOCUMENT_BYTES}")]
    TooLarge { size: usize },
    #[error("the document is not the CBOR of an attestation: {0}")]
    Cbor(String),
    #[error("the document is malformed: {0}")]
    Malformed(&'static str),
    #[error("the document's {0} is missing or out of range")]
    BadField(&'static str),
    #[error("the certificates lead to another root")]
    WrongRoot,
    #[error("certificate {index} {fault}")]
    BadCertificate { index: usize, fault: &'static str },
    #[error("certificate {index} is valid from {not_before} to {not_after}, and it is {now}")]
    OutOfDate {
        index: usize,
        not_before: u64,
        not_after: u64,
        now: u64,
    },
    #[error("the document's signature is wrong")]
    BadSignature,
}

impl From<minicbor::decode::Error> for Error {
    fn from(error: minicbor::decode::Error) -> Self {
        Self::Cbor(error.to_string())
    }
}
