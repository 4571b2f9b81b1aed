//! A blocking client for any CosmWasm chain, over CometBFT's RPC, versions 0.34 to 1.x.

mod blocks;
mod brief;
mod broadcast;
mod confirm;
mod dispatch;
mod dry_run;
mod endpoint;
mod error;
mod exchange;
mod field;
mod heads;
mod log;
mod msg;
mod objection;
mod proof;
mod query;
mod race;
mod receipt;
mod rpc;
mod scan;
mod sender;
mod signer;
mod simulation;

pub(crate) use brief::{PATIENCE, Waited};
pub(crate) use dispatch::{Admission, Dispatcher, Launch, Order};
pub use dry_run::Abort;
pub use error::ChainError;
pub use exchange::MAX_REPLY_BYTES;
pub(crate) use heads::{Board, Heads};
pub use msg::Msg;
pub use query::Account;
pub(crate) use query::read_reply;
pub use receipt::Receipt;
pub use rpc::Rpc;
pub use sender::{Fate, MAX_SEQUENCE_RETRIES, Sender, Submitted};
pub use simulation::Simulation;
