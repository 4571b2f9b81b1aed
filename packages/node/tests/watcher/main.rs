//! The watcher against the real contracts on an embedded chain, with a mempool that tests control.

mod alerts;
mod ballots;
mod checkpoint;
mod deliveries;
mod enclave;
mod feeds;
mod monitoring;
mod net;
mod reserve;
mod sources;
