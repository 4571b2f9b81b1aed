//! The watcher against the real contracts on an embedded chain, with a mempool that tests control.

mod alerts;
mod ballots;
mod enclave;
mod monitoring;
mod net;
mod sources;
