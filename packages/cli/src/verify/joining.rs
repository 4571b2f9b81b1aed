//! What a node is told before it stakes.

use anyhow::{Result, ensure};
use lookout_node::chain::Sender;
use lookout_node::config::Settings;
use lookout_node::key::Key;
use lookout_node::watch::{Live, Post, hazards_to_nodes};

use crate::conditions::StateValidator;
use crate::contract::Contract;
use crate::output::warn;

/// Prints what `node` should know, and fails if it could be slashed through no fault of its own.
pub fn check(contract: &Contract, settings: &Settings, node: &str, is_forced: bool) -> Result<()> {
    let hazards = hazards(contract, settings, node).unwrap_or_else(|error| {
        vec![format!(
            "the contract could not be checked for hazards: {error:#}"
        )]
    });
    hazards.iter().for_each(warn);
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

fn hazards(contract: &Contract, settings: &Settings, node: &str) -> Result<Vec<String>> {
    let config = settings.profile.chain.clone();
    // This link only reads, so any key will do.
    let sender = Sender::new(contract.rpc.clone(), Key::from_bytes([1; 32])?, &config)?;
    let mut link = Live { sender, config };
    let height = contract.rpc.height()?;
    let post = Post::find(&link, &contract.address, Some(node), height)?;
    Ok(hazards_to_nodes(&mut link, &post, height)?)
}

/// What keeps a node from relying on a state validator. Lesser doubts are printed.
fn problems(contract: &Contract, settings: &Settings) -> Result<Vec<String>> {
    let Some(validator) = StateValidator::of(contract)? else {
        return Ok(vec![]);
    };
    let inspection = validator.inspect(contract, settings)?;
    let trust = validator.trust_warning(settings);
    inspection.warnings.iter().chain(&trust).for_each(warn);
    Ok(inspection.problems)
}
