//! A subscriber that trips on an alert, and stays tripped until its owner resets it.
//!
//! A contract that should pause on an alert asks the breaker's `status` before it acts.

mod breaker;
pub mod contract;
mod error;
pub mod msg;

pub use error::ContractError;

/// Compiles the examples of the integration guide.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/integrating.md")]
struct IntegrationGuide;
