//! The least budget with which a briber is sure of silence.

use cosmwasm_std::{Int256, Uint128};
use lookout_game::bribery::least;
use lookout_game::{Overflow, Round};

use super::nodes::Nodes;
use super::rounds::{Game, size_up, within};
use super::{Attack, GuardedAttack, Reporting, Strategy};
use crate::{Setup, SimError};

/// Searches the budgets against the nodes' choices. The result is then played on the contract, where
/// it must suppress the alert, and one unit less must not.
pub fn cheapest_attack(setup: &Setup, conditional: bool) -> Result<u128, SimError> {
    let (nodes, _) = size_up(setup, conditional)?;
    Search {
        setup,
        nodes,
        reporting: None,
    }
    .cost()
}

/// As [`cheapest_attack`] with a guardian subscribed, once for each use that the bought nodes can
/// make of reports. The cost of silence is the least of these.
///
/// No formula says what a report does to the payoffs. Each search first measures that on the
/// contracts, and the nodes then choose by it.
pub fn cheapest_guarded_attacks(
    setup: &Setup,
    conditional: bool,
) -> Result<Vec<GuardedAttack>, SimError> {
    let (nodes, _) = size_up(setup, conditional)?;
    let attack = |reporting| {
        let mut search = Search {
            setup,
            nodes,
            reporting: Some(reporting),
        };
        let mut game = search.game(0)?;
        let (prize, bought) = game.hold_out()?;
        search.nodes = nodes.having_seen(prize, bought)?;
        Ok(GuardedAttack {
            reporting,
            cost: Uint128::new(search.cost()?),
            prize,
            bought_payoff: bought.unwrap_or(Int256::zero()),
            guardian_acted_on: game.guardian_source(),
        })
    };
    Reporting::ALL.into_iter().map(attack).collect()
}

struct Search<'a> {
    setup: &'a Setup,
    nodes: Nodes,
    /// `None` without a guardian.
    reporting: Option<Reporting>,
}

impl Search<'_> {
    fn cost(&self) -> Result<u128, SimError> {
        let prices = self.nodes.prices()?;
        let silences_all = |budget| {
            let silent = self.nodes.respond(&within(budget, &prices));
            silent.is_ok_and(|silent| !silent.contains(&false))
        };
        let found = least(0, u128::MAX, silences_all).ok_or(Overflow("the cost of silence"))?;

        let suppresses = |budget| Ok::<_, SimError>(self.game(budget)?.play(Round(0))?.suppressed);
        if !suppresses(found)? || (found > 0 && suppresses(found - 1)?) {
            return Err(SimError::Missing(
                "the outcome that the nodes' choices call for",
            ));
        }
        Ok(found)
    }

    fn game(&self, budget: u128) -> Result<Game, SimError> {
        let attack = Attack {
            gain: 0,
            strategy: Strategy::Budget(budget),
            conditional: self.nodes.conditional,
            first_round: Round(0),
            rounds: 1,
            seed: 0,
        };
        Game::new(self.setup.clone(), self.nodes, &attack, self.reporting)
    }
}
