//! What a CometBFT chain has signed, and what its state held.
//!
//! | To | See |
//! | --- | --- |
//! | verify a header from an earlier one | [`Trusted`] |
//! | carry a header in few bytes | [`Hop`], [`Preference`] |
//! | verify an entry of a store, or its absence | [`StorageProof`] |
//!
//! The rules are those of `tendermint-light-client-verifier` and `ics23`. Signatures are checked by
//! whatever [`Signatures`] the caller brings, so that a contract can use its host's Ed25519.
//!
//! The chain must keep its state in the Cosmos SDK's IAVL stores, and a [`Hop`] carries only Ed25519
//! consensus keys. The chain need not run CosmWasm.

mod absence;
mod block;
mod error;
mod hop;
mod membership;
#[cfg(feature = "mock")]
pub mod mock;
mod signatures;
mod storage;
mod thinning;
mod trust;

pub use block::{LightBlock, Validator, decode_header, encode_header, time_of};
pub use error::{HeaderError, ProofError};
pub use hop::Hop;
pub use signatures::{Host, Native, Signatures};
pub use storage::StorageProof;
pub use tendermint::block::Header;
pub use tendermint::block::signed_header::SignedHeader;
pub use thinning::Preference;
pub use trust::{CLOCK_DRIFT, Trusted, Verified};

/// The most validators in a [`Hop`].
pub const MAX_VALIDATORS: usize = 512;
