//! What the commands for a real chain do before they reach one.

mod attestation;
mod caveats;
mod connection;
mod deploy;
mod folder;
mod keys;
mod plan;
