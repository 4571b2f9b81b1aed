//! Runs Lookout's contracts on an embedded chain (cw-multi-test).
//!
//! | Part | Job |
//! | --- | --- |
//! | [`Protocol`] | which contract runs, under which rules |
//! | [`Harness`] | deploys it with a feed, a validator and a breaker, and plays rounds |
//! | [`report`] | what happened, read back from the chain |
//! | [`scenario`] | stories told on the harness |
//!
//! Nothing here works out a payoff: every figure comes from a query, an event or the bank.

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
