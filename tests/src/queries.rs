//! What a scenario reads back from the chain.

use cosmwasm_std::{Addr, Binary};
use lookout_api::QueryMsg;
use lookout_api::response::{
    Alert, AlertsResponse, CheckAlertResponse, ConfigResponse, FundsResponse, Node, NodeResponse,
    NodesResponse, PayoffsResponse, RefusalCode, ResistanceResponse, RoundResponse, Settlement,
    Slot, SlotsResponse, UndeliveredResponse,
};
use lookout_api::subscriber::Notice;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{MockSubscriber, Suite, WALLET, node};

impl Suite {
    pub fn try_query<T: DeserializeOwned>(&self, msg: &impl Serialize) -> Result<T, String> {
        let answer = self.app.wrap().query_wasm_smart(&self.contract, msg);
        answer.map_err(|error| error.to_string())
    }

    #[track_caller]
    pub fn query<T: DeserializeOwned>(&self, msg: QueryMsg) -> T {
        self.try_query(&msg).unwrap()
    }

    pub fn config(&self) -> ConfigResponse {
        self.query(QueryMsg::Config {})
    }

    pub fn round(&self) -> RoundResponse {
        self.query(QueryMsg::Round {})
    }

    pub fn funds(&self) -> FundsResponse {
        self.query(QueryMsg::Funds {})
    }

    pub fn resistance(&self) -> ResistanceResponse {
        self.query(QueryMsg::Resistance {})
    }

    pub fn find_node(&self, number: usize) -> Option<Node> {
        let address = node(number).into();
        self.query::<NodeResponse>(QueryMsg::Node { address }).node
    }

    #[track_caller]
    pub fn node(&self, number: usize) -> Node {
        self.find_node(number).expect("the node has a stake")
    }

    pub fn nodes_page(&self, start_after: Option<&Addr>, limit: Option<u32>) -> Vec<Node> {
        let start_after = start_after.map(Addr::to_string);
        self.query::<NodesResponse>(QueryMsg::Nodes { start_after, limit })
            .nodes
    }

    /// What each node has gained so far, counting its bank balance, its stake and its rewards.
    pub fn gains(&self) -> Vec<i128> {
        let gain = |number| {
            let held = self
                .find_node(number)
                .map_or(0, |node| (node.stake + node.rewards).u128());
            (self.balance(&node(number)) + held) as i128 - WALLET as i128
        };
        (1..=self.nodes).map(gain).collect()
    }

    /// The latest alerts, newest first.
    pub fn alerts(&self) -> Vec<Alert> {
        self.alerts_page(None, None)
    }

    pub fn alerts_page(&self, start_before: Option<u64>, limit: Option<u32>) -> Vec<Alert> {
        self.query::<AlertsResponse>(QueryMsg::Alerts {
            start_before,
            limit,
        })
        .alerts
    }

    pub fn alerted_rounds(&self) -> Vec<u64> {
        self.alerts().iter().map(|alert| alert.round).collect()
    }

    pub fn settlement(&self, round: u64) -> Option<Settlement> {
        let alert = self.alerts().into_iter().find(|alert| alert.round == round);
        alert?.settlement
    }

    /// A round's payoffs as node numbers and amounts.
    pub fn payoffs(&self, round: u64) -> Vec<(usize, i128)> {
        self.payoffs_page(round, None, None)
    }

    pub fn payoffs_page(
        &self,
        round: u64,
        start_after: Option<u32>,
        limit: Option<u32>,
    ) -> Vec<(usize, i128)> {
        let page: PayoffsResponse = self.query(QueryMsg::Payoffs {
            round,
            start_after,
            limit,
        });
        let payoffs = page.payoffs.iter();
        payoffs
            .map(|payoff| {
                (
                    self.number_of(&payoff.node),
                    payoff.amount.to_string().parse().unwrap(),
                )
            })
            .collect()
    }

    /// What a message about `round` must carry, if the order is private.
    pub fn vrf_proof(&self, round: u64) -> Option<cosmwasm_std::HexBinary> {
        self.config().rules.vrf_public_key()?;
        let input = lookout_api::vrf::input(
            &self.app.block_info().chain_id,
            self.contract.as_str(),
            lookout_game::Round(round),
        );
        let key = lookout_vrf::SecretKey::from_bytes(&crate::VRF_SECRET);
        Some(key.prove(&input).unwrap().into())
    }

    /// A node's slot in the current round.
    pub fn slot_of(&self, number: usize) -> Option<Slot> {
        let node = Some(node(number).into());
        let msg = QueryMsg::Slots {
            round: None,
            vrf_proof: self.vrf_proof(self.round().round),
            node,
            start_after: None,
            limit: None,
        };
        self.query::<SlotsResponse>(msg).slots.pop()
    }

    /// The numbers of the nodes that hold a round's slots.
    pub fn order(&self, round: u64) -> Vec<usize> {
        let msg = QueryMsg::Slots {
            round: Some(round),
            vrf_proof: self.vrf_proof(round),
            node: None,
            start_after: None,
            limit: None,
        };
        let slots = self.query::<SlotsResponse>(msg).slots;
        slots
            .iter()
            .map(|slot| self.number_of(&slot.node))
            .collect()
    }

    /// The round that an alert would count in, or why it would not.
    pub fn check_alert(
        &self,
        number: usize,
        evidence: &Binary,
        at_height: Option<u64>,
    ) -> Result<u64, RefusalCode> {
        let (node, evidence) = (node(number).into(), evidence.clone());
        let config = self.config();
        let elapsed = at_height
            .unwrap_or(self.height())
            .saturating_sub(config.start_height);
        match self.query(QueryMsg::CheckAlert {
            vrf_proof: self.vrf_proof(elapsed / config.period_blocks),
            node,
            evidence,
            at_height,
        }) {
            CheckAlertResponse::Accepted { round, .. } => Ok(round),
            CheckAlertResponse::Refused { code, .. } => Err(code),
        }
    }

    pub fn notices(&self, subscriber: &MockSubscriber) -> Vec<Notice> {
        subscriber.notices(&self.app)
    }

    pub fn undelivered(&self, round: u64) -> Vec<Addr> {
        self.query::<UndeliveredResponse>(QueryMsg::Undelivered { round })
            .subscribers
    }

    fn number_of(&self, address: &Addr) -> usize {
        (1..=self.nodes)
            .find(|&number| node(number) == *address)
            .expect("one of the suite's nodes")
    }
}
