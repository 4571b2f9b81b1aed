//! What a node is told before it stakes.

use anyhow::{Result, ensure};
use lookout_node::config::Settings;
use lookout_toolkit::conditions::StateValidator;
use lookout_toolkit::contract::Contract;
use lookout_verify::Verification;

use crate::output::warn;

/// Prints what a node should know, and fails if it could be slashed through no fault of its own. No
/// finding stops it: only what would keep this node's own watcher from proving a breach does.
pub fn check(contract: &Contract, settings: &Settings, is_forced: bool) -> Result<()> {
    let report = Verification::of(settings).run_on(contract);
    report.findings.iter().for_each(warn);
    report.unchecked.iter().for_each(warn);
    let problems = problems(contract, settings).unwrap_or_else(|it| vec![format!("{it:#}")]);
    ensure!(
        is_forced || problems.is_empty(),
        "nothing was staked, as this node could be slashed through no fault of its own:\n  {}\n\
         Mend that, or pass --force to stake all the same.",
        problems.join("\n  ")
    );
    problems.iter().for_each(warn);
    Ok(())
}

/// What keeps a node from relying on a state validator. Lesser doubts are printed.
fn problems(contract: &Contract, settings: &Settings) -> Result<Vec<String>> {
    let Some(validator) = StateValidator::of(contract)? else {
        return Ok(vec![]);
    };
    let inspection = validator.inspect(contract, settings)?;
    inspection.warnings.iter().for_each(warn);
    Ok(inspection.problems)
}
