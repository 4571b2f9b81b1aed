//! A verifier for AWS Nitro Enclaves: it checks a whole attestation document on chain.
//!
//! Its root and its measurements are fixed, so nobody can later admit a program that opens early.

pub mod contract;
mod error;
mod limits;
pub mod msg;
mod policy;

pub use error::ContractError;
