//! Holds the pause role of existing contracts, and uses it when an incident is proven.
//!
//! It hears of an incident in two ways: from anyone's `report`, which it puts to the protocol's
//! validator, and from the protocol's notice. It never calls the protocol, so a report changes
//! nothing about who pays and who earns.
//!
//! Two invariants hold between messages:
//!
//! - Only the owner chooses what is sent. Anyone else chooses at most when.
//! - Each action of an incident's latest run has either succeeded or is recorded as failed.

mod actions;
pub mod contract;
mod error;
mod event;
mod failures;
mod guard;
mod incidents;
pub mod limits;
pub mod msg;
mod query;
mod rehearsal;
pub mod response;
mod terms;

pub use error::ContractError;
// Only the schema needs it.
#[doc(hidden)]
pub use event::Event;
