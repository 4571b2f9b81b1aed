//! A validator whose incident is a price feed that has stopped.
//!
//! Evidence is the Unix time of the feed's last update, in decimal. Naming the update lets the
//! validator tell a node that lied from one whose incident was mended before its message landed.
//!
//! A feed does not say when an update landed, so its dates are trusted. An update that is stale when it
//! lands makes a new incident whose onset is already past, even during an outage that has paid.

pub mod contract;
mod error;
mod judge;
pub mod msg;

pub use error::ContractError;
