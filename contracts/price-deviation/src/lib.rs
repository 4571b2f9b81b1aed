//! A validator whose incident is a price feed that has gone wrong.
//!
//! Evidence is a RedStone payload. It proves an incident when enough trusted signers gave a price at
//! one recent moment after the feed's last update, and the feed is too far from their median.
//!
//! A feed does not say when an update landed, so its dates are trusted. A back-dated update that an earlier
//! report contradicts is an incident at once, and one that is dated ahead is not caught until that date.

mod config;
pub mod contract;
mod error;
mod incident;
mod judge;
pub mod msg;
mod report;

pub use error::ContractError;

/// The most trusted signers.
pub const MAX_SIGNERS: u32 = 32;
/// How far a report's time may lie ahead of the block's. A block's time trails the signers' clocks.
pub const MAX_AHEAD_SECONDS: u64 = 60;
