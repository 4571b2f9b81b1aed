//! What several groups of rules share.

use crate::facts::Facts;
use crate::finding::Finding;

/// For what is fixed at instantiation, and has no better remedy.
pub const NEW_TERMS: &str = "Only a new deployment changes that.";

pub fn raised<const N: usize>(outcomes: [Option<Finding>; N]) -> Vec<Finding> {
    outcomes.into_iter().flatten().collect()
}

/// The fee for `gas`, if fees are paid in `denom`. Two denominations cannot be compared.
pub fn fee_in(facts: &Facts, denom: &str, gas: u64) -> Option<u128> {
    let price = &facts.chain.gas_price;
    (price.denom() == denom).then(|| price.fee(gas))
}
