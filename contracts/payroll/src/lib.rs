//! Pays a fixed wage for each epoch to the nodes that are on duty and check in.
//!
//! It only ever queries the protocol, and a wage does not depend on whether a node alerts, so the game
//! is the same with a payroll as without one. No message loops over nodes.
//!
//! Three invariants hold between messages:
//!
//! - The balance covers the wages that are earned, those that this epoch may still earn, and what is
//!   set aside for the owner.
//! - Every wage of one epoch is the same amount, fixed before the first of them is earned.
//! - A node that earns a wage was on duty at this check-in and at one in the epoch before, and did not
//!   serve out its notice in between.
//!
//! A wage takes two check-ins because the protocol says only who is on duty now, and keeps no history. For
//! the same reason, a node that is slashed off duty and stakes again can earn across the gap, at the price
//! of a penalty.

mod accounts;
mod books;
pub mod contract;
mod error;
mod event;
pub mod msg;
mod payroll;
mod protocol;
mod query;
pub mod response;
mod terms;

pub use error::ContractError;
// Only the schema needs it.
#[doc(hidden)]
pub use event::Event;
pub use terms::check_terms;
