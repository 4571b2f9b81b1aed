//! Real `lookout` processes on a real chain. Run these with `scripts/e2e.sh [FILTER]`.

mod aborts;
mod attested;
mod condition_commands;
mod deploying;
mod endpoints;
mod faults;
mod guardian;
mod guardian_commands;
mod hostile;
mod init;
mod joining;
mod operation;
mod payoffs;
mod payroll;
mod recipes;
mod scenery;
mod state;
mod subscribers;
mod verify;
mod wallets;
