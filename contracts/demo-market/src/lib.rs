//! A toy lending market, for demos, tests and a devnet. It knows nothing of Lookout.
//!
//! As in real markets, one address holds the role of pausing it. A loan is only counted: no coins
//! move.

pub mod contract;
mod error;
mod market;
pub mod msg;

pub use error::ContractError;
