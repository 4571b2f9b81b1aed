//! The arithmetic of "Resilient Alerting Protocols for Blockchains": when rounds run, who goes in
//! which slot, who pays whom, and what silence costs a briber.
//!
//! Nothing here stores or reads anything. Every amount is an exact integer, and one that does not
//! fit is an [`Overflow`]. Only `equilibrium`, which never runs on chain, has floating point.

pub mod bribery;
#[cfg(not(target_arch = "wasm32"))]
pub mod equilibrium;
pub mod order;
pub mod payoff;
pub mod resistance;
pub mod round;

pub use payoff::{Penalty, Split, Terms};
pub use resistance::Game;
pub use round::{Clock, Round, Window};

/// A result that does not fit its integer type. It names the quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0} is too large to represent")]
pub struct Overflow(pub &'static str);
