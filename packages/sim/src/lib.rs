//! Runs Lookout's contracts on an embedded chain (cw-multi-test).
//!
//! | Part | Job |
//! | --- | --- |
//! | [`Protocol`] | which contract runs, under which rules |
//! | [`Harness`] | deploys it with a feed, a validator, a breaker and any guardian, and plays rounds |
//! | [`report`] | what happened, read back from the chain |
//! | [`scenario`] | stories told on the harness |
//! | [`bribery`] | a briber against rational nodes |
//!
//! No payoff that is reported is worked out here: each comes from a query, an event or the bank.

pub mod bribery;
mod chain;
mod error;
mod harness;
mod node;
mod protocol;
pub mod report;
pub mod scenario;

pub use error::SimError;
pub use harness::{Choice, Harness, Setup};
pub use node::{NodeId, describe_nodes};
pub use protocol::Protocol;
