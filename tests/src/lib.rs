//! A deployed protocol on an embedded chain, for tests that speak of nodes, rounds and alerts.
//!
//! [`Protocol::with_nodes`] starts a [`Builder`], which makes a [`Suite`]. The suite audits the
//! contract's books after every message and every change of height, and checks that a refused
//! message changed nothing.

mod actions;
mod builder;
mod enclaves;
mod guardian;
mod impostor;
mod meter;
mod mirror;
mod mocks;
mod outcome;
mod payroll;
mod queries;
mod suite;
mod validators;
mod watched;

use cosmwasm_std::Addr;
use cosmwasm_std::testing::MockApi;

pub use actions::{NO_ALERT, alerting, nonce};
pub use builder::{Builder, Protocol};
pub use enclaves::{Root, TRUSTING_SECONDS, TestEnclave, platform};
pub use guardian::{Guardian, Target};
pub use impostor::Impostor;
pub use meter::Usage;
pub use mirror::{balance_key, contract_key, stores_of};
pub use mocks::{MockSubscriber, MockValidator};
pub use outcome::{Outcome, Sent};
pub use payroll::Payroll;
pub use suite::Suite;
pub use validators::{MockBand, Validator, report, report_of};
pub use watched::{Watch, Watched, balance_floor};

pub const DENOM: &str = "ustake";
/// A second denomination that every account holds.
pub const OTHER_DENOM: &str = "uother";
/// What every account starts with, in each denomination.
pub const WALLET: u128 = 1_000_000;
pub const PENALTY: u128 = 100;
/// The height at which a suite is built.
pub const GENESIS: u64 = 900;
/// The first height of round 0.
pub const START: u64 = 1_000;

/// The address of a node. Nodes are numbered from 1 in the order they staked.
pub fn node(number: usize) -> Addr {
    account(&format!("node {number}"))
}

pub fn owner() -> Addr {
    account("owner")
}

/// A funded account with no role.
pub fn stranger() -> Addr {
    account("stranger")
}

/// An account that holds no coins, unless it is one of the above.
pub fn account(name: &str) -> Addr {
    MockApi::default().addr_make(name)
}

/// The key that the nodes share, with the `vrf` order.
pub const VRF_SECRET: [u8; 32] = [7; 32];
