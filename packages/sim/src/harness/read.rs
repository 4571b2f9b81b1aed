//! Reads the deployment's state back from the chain.

use std::collections::BTreeSet;

use cosmwasm_std::{HexBinary, Int256, Uint256};
use lookout_api::QueryMsg;
use lookout_api::limits::MAX_PAGE;
use lookout_api::response::{
    Alert, AlertsResponse, Node, NodeStatus, NodesResponse, ResistanceResponse, RoundResponse,
    Slot, SlotsResponse,
};
use lookout_circuit_breaker::msg as breaker;
use lookout_game::{Overflow, Round};
use serde::de::DeserializeOwned;

use super::{Account, Harness};
use crate::SimError;
use crate::report::{self, Moment, NodeReport};

impl Harness {
    pub fn setup(&self) -> &super::Setup {
        &self.setup
    }

    /// Asks the protocol contract.
    pub fn query<T: DeserializeOwned>(&self, msg: &QueryMsg) -> Result<T, SimError> {
        self.chain.query(&self.contracts.protocol, msg)
    }

    pub fn round(&self) -> Result<RoundResponse, SimError> {
        self.query(&QueryMsg::Round {})
    }

    pub fn resistance(&self) -> Result<ResistanceResponse, SimError> {
        self.query(&QueryMsg::Resistance {})
    }

    /// The alert that `round` raised, if any.
    pub fn alert_of(&self, round: Round) -> Result<Option<Alert>, SimError> {
        let AlertsResponse { alerts } = self.query(&QueryMsg::Alerts {
            start_before: Some(round.next()?.0),
            limit: Some(1),
        })?;
        Ok(alerts.into_iter().find(|alert| alert.round == round.0))
    }

    pub fn breaker(&self) -> Result<breaker::StatusResponse, SimError> {
        self.chain
            .query(&self.contracts.breaker, &breaker::QueryMsg::Status {})
    }

    /// The current round's slots, in sequential.
    pub fn slots(&self) -> Result<Vec<Slot>, SimError> {
        let vrf_proof = self.vrf_proof()?;
        all_pages(|last: Option<&Slot>| {
            let page: SlotsResponse = self.query(&QueryMsg::Slots {
                round: None,
                vrf_proof: vrf_proof.clone(),
                node: None,
                start_after: last.map(|slot| slot.slot),
                limit: Some(MAX_PAGE),
            })?;
            Ok(page.slots)
        })
    }

    /// Each node's bank balance now, less its balance at the start.
    pub fn payoffs(&self) -> Result<Vec<Int256>, SimError> {
        let signed = |amount: Uint256| Int256::try_from(amount).map_err(|_| Overflow("a balance"));
        let payoff = |account: &Account| {
            let balance = self.chain.balance(&account.address)?;
            Ok(signed(balance)? - signed(account.opening_balance)?)
        };
        self.accounts.iter().map(payoff).collect()
    }

    /// Everything that has happened, in words.
    pub fn timeline(&self) -> Vec<Moment> {
        report::narrate(&self.journal, &self.ids)
    }

    /// What each node did in `round`, and what it has staked and withdrawn.
    pub fn node_reports(&self, round: Round) -> Vec<NodeReport> {
        report::tally(&self.journal, &self.ids, round)
    }

    /// The current round's, if the order is private.
    pub(super) fn vrf_proof(&self) -> Result<Option<HexBinary>, SimError> {
        let Some(key) = self.setup.protocol.vrf_key() else {
            return Ok(None);
        };
        let round = Round(self.round()?.round);
        let input =
            lookout_api::vrf::input(&self.chain.id(), self.contracts.protocol.as_str(), round);
        Ok(Some(key.prove(&input)?.into()))
    }

    pub(super) fn nodes(&self) -> Result<Vec<Node>, SimError> {
        all_pages(|last: Option<&Node>| {
            let page: NodesResponse = self.query(&QueryMsg::Nodes {
                start_after: last.map(|node| node.address.to_string()),
                limit: Some(MAX_PAGE),
            })?;
            Ok(page.nodes)
        })
    }

    /// The members of the current round, by number.
    pub(super) fn on_duty(&self) -> Result<Vec<Account>, SimError> {
        let serving = |node: &Node| matches!(node.status, NodeStatus::OnDuty | NodeStatus::Leaving);
        let members: BTreeSet<_> = self
            .nodes()?
            .into_iter()
            .filter(serving)
            .map(|node| node.address)
            .collect();
        let accounts = self
            .accounts
            .iter()
            .filter(|each| members.contains(&each.address));
        Ok(accounts.cloned().collect())
    }
}

/// Asks for the page after the last item until one comes back empty.
pub(super) fn all_pages<T>(
    page_after: impl Fn(Option<&T>) -> Result<Vec<T>, SimError>,
) -> Result<Vec<T>, SimError> {
    let mut items = Vec::new();
    loop {
        let page = page_after(items.last())?;
        if page.is_empty() {
            return Ok(items);
        }
        items.extend(page);
    }
}
