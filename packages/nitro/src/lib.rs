//! Verifies AWS Nitro Enclaves attestation documents, on chain or off.
//!
//! A document is a COSE_Sign1 whose payload holds the enclave's measurements and a chain of X.509
//! certificates. [`verify`] shows that it is genuine. Whether its measurements and its age will do
//! is for the caller to judge.

mod certificate;
mod cose;
mod document;
mod error;
mod limits;
#[cfg(feature = "test-root")]
pub mod test_root;

pub use document::{Document, Pcr};
pub use error::Error;
pub use limits::MAX_DOCUMENT_BYTES;

/// The SHA-256 of the DER of AWS's root certificate, "AWS Nitro Enclaves Root G1".
pub const AWS_ROOT_SHA256: [u8; 32] = [
    0x64, 0x1a, 0x03, 0x21, 0xa3, 0xe2, 0x44, 0xef, 0xe4, 0x56, 0x46, 0x31, 0x95, 0xd6, 0x06, 0x31,
    0x7e, 0xd7, 0xcd, 0xcc, 0x3c, 0x17, 0x56, 0xe0, 0x98, 0x93, 0xf3, 0xc6, 0x8f, 0x79, 0xbb, 0x5b,
];

/// Checks every certificate from the pinned root down, at `now` in Unix seconds, and the signature.
pub fn verify<'a>(
    bytes: &'a [u8],
    root_sha256: &[u8; 32],
    now: u64,
) -> Result<Document<'a>, Error> {
    verify_with_lag(bytes, root_sha256, now, 0)
}

/// As [`verify`], by a clock that may be `lag` seconds slow, so that a certificate may begin that
/// long after `now`. A new enclave's begins only seconds before its first document.
pub fn verify_with_lag<'a>(
    bytes: &'a [u8],
    root_sha256: &[u8; 32],
    now: u64,
    lag: u64,
) -> Result<Document<'a>, Error> {
    let envelope = cose::Sign1::parse(bytes)?;
    let document = Document::parse(envelope.payload)?;
    let clock = certificate::Clock { now, lag };
    let key = certificate::verify_chain(&document.cabundle, document.leaf, root_sha256, clock)?;
    envelope.verify(&key)?;
    Ok(document)
}

/// Reads a document and checks nothing. Only the enclave that asked for it may believe it.
pub fn parse_unverified(bytes: &[u8]) -> Result<Document<'_>, Error> {
    Document::parse(cose::Sign1::parse(bytes)?.payload)
}
