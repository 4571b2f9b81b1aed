//! A subscriber that trips on an alert, and stays tripped until its owner resets it.
//!
//! A contract that should pause on an alert asks the breaker's `status` before it acts.

mod breaker;
pub mod contract;
mod error;
mod event;
pub mod msg;

pub use error::ContractError;
// Only the schema needs it.
#[doc(hidden)]
pub use event::Event;

/// Compiles the examples of the integration guide.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/integrating.md")]
struct IntegrationGuide;
