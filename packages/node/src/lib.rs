//! Lookout off chain: a client for any CosmWasm chain, and the watcher that runs a node on it.

pub mod capacity;
pub mod chain;
pub mod config;
pub mod facts;
pub mod http;
pub mod key;
pub mod notice_gas;
mod redstone;
mod sync;
mod text;
pub mod units;
pub mod vrf_key;
pub mod watch;

pub use text::TextError;
pub use {cosmrs, tendermint_rpc};

// Tests of the crate's private parts use the same mock chain as those of its public ones.
#[cfg(test)]
extern crate self as lookout_node;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/client/mock.rs"]
mod mock;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/client/server.rs"]
mod server;
