//! A price feed that its instantiator sets by hand, for demos, tests and a devnet.
//!
//! It holds one price, and gives it in Band's shape for any pair and in Pyth's for any id.

pub mod contract;
mod error;
pub mod msg;
mod update;

pub use error::ContractError;
