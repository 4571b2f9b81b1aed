//! The least budget with which a briber is sure of silence.

use lookout_game::bribery::least;
use lookout_game::{Overflow, Round};

use super::rounds::{size_up, within};
use super::{Attack, Strategy, run};
use crate::{Setup, SimError};

/// Searches the budgets against the nodes' choices. The result is then played on the contract, where
/// it must suppress the alert, and one unit less must not.
pub fn cheapest_attack(setup: &Setup, conditional: bool) -> Result<u128, SimError> {
    let (nodes, _) = size_up(setup, conditional)?;
    let prices = nodes.prices()?;
    let silences_all = |budget| {
        let silent = nodes.respond(&within(budget, &prices));
        silent.is_ok_and(|silent| !silent.contains(&false))
    };
    let found = least(0, u128::MAX, silences_all).ok_or(Overflow("the cost of silence"))?;

    let suppresses = |budget| {
        let attack = Attack {
            gain: 0,
            strategy: Strategy::Budget(budget),
            conditional,
            first_round: Round(0),
            rounds: 1,
            seed: 0,
        };
        run(setup.clone(), &attack, || ()).map(|campaign| campaign.suppressed)
    };
    if !suppresses(found)? || (found > 0 && suppresses(found - 1)?) {
        return Err(SimError::Missing(
            "the outcome that the nodes' choices call for",
        ));
    }
    Ok(found)
}
