//! What a briber can see and do.

use std::collections::BTreeSet;

use lookout_api::QueryMsg;
use lookout_api::limits::MAX_PAGE;
use lookout_api::response::{Payoff, PayoffsResponse};
use lookout_game::Round;

use super::read::all_pages;
use super::{Account, Harness};
use crate::{NodeId, SimError};

impl Harness {
    /// The nodes in the order of the current round's slots, in sequential.
    pub fn turns(&self) -> Result<Vec<NodeId>, SimError> {
        let slots = self.slots()?;
        Ok(slots
            .iter()
            .filter_map(|slot| self.ids.get(&slot.node).copied())
            .collect())
    }

    /// The nodes whose alert counted in a settled round.
    pub fn alerters(&self, round: Round) -> Result<BTreeSet<NodeId>, SimError> {
        let payoffs = all_pages(|last: Option<&Payoff>| {
            let page: PayoffsResponse = self.query(&QueryMsg::Payoffs {
                round: round.0,
                start_after: last.map(|payoff| payoff.seat),
                limit: Some(MAX_PAGE),
            })?;
            Ok(page.payoffs)
        })?;
        let earners = payoffs.iter().filter(|payoff| !payoff.amount.is_negative());
        Ok(earners
            .filter_map(|payoff| self.ids.get(&payoff.node).copied())
            .collect())
    }

    /// Gives the briber `total`, and has it pay each bribe through the bank.
    pub fn pay_bribes(&mut self, total: u128, bribes: &[(NodeId, u128)]) -> Result<(), SimError> {
        let briber = self.chain.account("briber", total)?;
        for &(node, bribe) in bribes {
            self.chain
                .transfer(&briber, &self.account(node)?.address, bribe)?;
        }
        Ok(())
    }

    pub(super) fn account(&self, node: NodeId) -> Result<Account, SimError> {
        let found = self
            .accounts
            .binary_search_by_key(&node, |account| account.id);
        found
            .map(|at| self.accounts[at].clone())
            .map_err(|_| SimError::Missing("such a node"))
    }
}
