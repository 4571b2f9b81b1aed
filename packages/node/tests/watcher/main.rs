//! The watcher against the real contracts on an embedded chain, with a mempool that tests control.

mod aborts;
mod ahead;
mod alerts;
mod ballots;
mod checkpoint;
mod deliveries;
mod enclave;
mod feeds;
mod gateway;
mod guardians;
mod monitoring;
mod net;
mod payroll;
mod redstone;
mod reporter;
mod reserve;
mod restraint;
mod sources;
mod state;
