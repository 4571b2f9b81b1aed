//! A blocking client for any CosmWasm chain, over CometBFT's RPC, versions 0.34 to 1.x.

mod brief;
mod broadcast;
mod confirm;
mod dry_run;
mod error;
mod log;
mod msg;
mod proof;
mod query;
mod receipt;
mod rpc;
mod sender;
mod simulation;

pub use dry_run::Abort;
pub use error::ChainError;
pub use msg::Msg;
pub use query::Account;
pub use receipt::Receipt;
pub use rpc::{MAX_REPLY_BYTES, Rpc};
pub use sender::{Fate, MAX_SEQUENCE_RETRIES, Sender, Submitted};
pub use simulation::Simulation;
