//! Lookout's TEE program, and the client that its host talks to it with.
//!
//! A node that can prove its choice early can be bribed cheaply. So the [`Enclave`] draws each
//! commitment's nonce, and gives it up only on proof that the contract stored that commitment
//! N_commit blocks ago. By then nobody can commit any more. Nor does it open a commitment that it
//! sealed long before, as one that is older than the evidence proves silence without being opened.
//!
//! The enclave has no network. Its host brings it headers and proofs, and is believed in nothing.
//! The proof is of the contract's storage, and not of a transaction: a commitment in a memo or in a
//! failed transaction would start the clock early. So the chain must run CometBFT, and keep wasmd's
//! store in IAVL.
//!
//! Nitro has no sealed storage, so a restart loses the key and every commitment that is not opened yet.
//!
//! | Runs | Modules |
//! | --- | --- |
//! | inside | [`Enclave`], its light client, [`server`] |
//! | outside | [`host`] |
//! | between | [`wire`] |

#[cfg(feature = "development")]
mod development;
mod enclave;
pub mod host;
mod light;
#[cfg(feature = "mock-chain")]
pub mod mock_chain;
mod platform;
mod refusal;
pub mod server;
mod storage;
pub mod wire;

#[cfg(feature = "development")]
pub use development::Development;
pub use enclave::Enclave;
pub use lookout_light::{LightBlock, StorageProof, Validator};
pub use platform::Platform;
pub use refusal::Refusal;
pub use storage::{STORE, commitment_key};
