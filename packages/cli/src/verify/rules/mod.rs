//! From facts to findings. Nothing here asks a chain.

mod checkpoints;
mod delays;
mod evidence;
mod payroll;
mod seats;
mod subscribers;
#[cfg(test)]
mod tests;
mod trust;
mod windows;

use super::facts::Facts;
use super::finding::Finding;

/// For what is fixed at instantiation, and has no better remedy.
const NEW_TERMS: &str = "Only a new deployment changes that.";

/// Gravest first.
pub fn findings(facts: &Facts) -> Vec<Finding> {
    let groups = [
        trust::findings,
        checkpoints::findings,
        seats::findings,
        windows::findings,
        delays::findings,
        evidence::findings,
        subscribers::findings,
        payroll::findings,
    ];
    let mut findings = Vec::from_iter(groups.iter().flat_map(|group| group(facts)));
    findings.sort_by_key(|finding| finding.severity);
    findings
}

fn raised<const N: usize>(outcomes: [Option<Finding>; N]) -> Vec<Finding> {
    outcomes.into_iter().flatten().collect()
}

/// The fee for `gas`, if fees are paid in `denom`. Two denominations cannot be compared.
fn fee_in(facts: &Facts, denom: &str, gas: u64) -> Option<u128> {
    let price = &facts.chain.gas_price;
    (price.denom() == denom).then(|| price.fee(gas))
}
