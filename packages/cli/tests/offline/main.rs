//! What the commands for a real chain do before they reach one.

mod actions;
mod attestation;
mod caveats;
mod conditions;
mod connection;
mod deploy;
mod folder;
mod guardian;
mod keys;
mod notify;
mod plan;
