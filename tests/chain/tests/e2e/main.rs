//! Real `lookout` processes on a real chain. Run these with `scripts/e2e.sh [FILTER]`.

mod aborts;
mod attested;
mod condition_commands;
mod endpoints;
mod faults;
mod guardian;
mod guardian_commands;
mod hostile;
mod operation;
mod payoffs;
mod recipes;
mod scenery;
mod state;
mod subscribers;
