//! From facts to findings. Nothing here asks a chain.

mod checkpoints;
mod common;
mod delays;
mod evidence;
mod payroll;
mod seats;
mod subscribers;
#[cfg(test)]
mod tests;
mod trust;
mod windows;

use crate::facts::Facts;
use crate::finding::Finding;

/// Gravest first.
#[doc(hidden)]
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
