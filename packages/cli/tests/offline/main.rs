//! What the commands for a real chain do before they reach one.

mod actions;
mod amounts;
mod attestation;
mod caveats;
mod conditions;
mod connection;
mod deploy;
mod files;
mod folder;
mod guardian;
mod help;
mod init;
mod keys;
mod notify;
mod plan;
mod verify;
