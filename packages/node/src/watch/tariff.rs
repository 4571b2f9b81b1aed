//! What a watcher pays for a payroll's messages, and how often. Estimates of a node's fees rest on this.

use super::gas::SEAT_GAS;

/// What a check-in or a collection takes, apart from the seats. Neither is simulated, as a payroll could
/// stall that.
const MESSAGE_GAS: u64 = 230_000;
/// Wages of this many times the fee are collected at once.
const WORTH_FEES: u128 = 50;
/// Smaller ones wait this many epochs, and those below the fee longer.
const SMALL_EPOCHS: u64 = 4;
const DUST_EPOCHS: u64 = 16;

/// What a watcher with the default `gas_adjustment` asks for a check-in or a collection.
pub fn payroll_gas(max_nodes: u32) -> u64 {
    (bare_payroll_gas(max_nodes) * 13).div_ceil(10)
}

pub(super) fn bare_payroll_gas(max_nodes: u32) -> u64 {
    MESSAGE_GAS + SEAT_GAS * u64::from(max_nodes)
}

/// For a node that earns `wage` in every epoch, and pays `fee` to collect.
pub fn epochs_between_collections(wage: u128, fee: u128) -> u64 {
    let is_due =
        |epochs: &u64| epochs_to_wait(wage.saturating_mul((*epochs).into()), Some(fee)) <= *epochs;
    (1..DUST_EPOCHS).find(is_due).unwrap_or(DUST_EPOCHS)
}

/// How long after the last collection `owed` is worth another. `fee` is `None` unless the two are comparable.
pub(super) fn epochs_to_wait(owed: u128, fee: Option<u128>) -> u64 {
    match fee {
        Some(fee) if fee.saturating_mul(WORTH_FEES) <= owed => 0,
        Some(fee) if owed < fee => DUST_EPOCHS,
        _ => SMALL_EPOCHS,
    }
}
