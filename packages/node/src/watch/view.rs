//! The protocol contract as one node sees it after one block.

use cosmrs::tendermint::block::Header;
use cosmwasm_std::{Addr, Binary, HexBinary};
use lookout_api::QueryMsg;
use lookout_api::enclave::Checkpoint;
use lookout_api::response::{
    Alert, AlertsResponse, CheckAlertResponse, CheckpointResponse, CommitmentResponse, Enclave,
    EnclaveResponse, Node, NodeResponse, NodeStatus, NodesResponse, Payoff, PayoffsResponse,
    PublishedCommitment, RefusalCode, ResistanceResponse, RoundResponse, SlotsResponse, Subscriber,
    SubscribersResponse, UndeliveredResponse,
};
use lookout_api::validator::{EvidenceResponse, Incident, ValidatorQuery, Verdict};
use lookout_enclave::host::Prover;
use lookout_game::{Round, Window};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Link, Post, Result};
use crate::vrf_key::VrfKey;

/// A duty is worked out this many blocks before its window opens, at the latest.
pub(super) const LOOK_BLOCKS: u64 = 2;

/// Every query is answered at `height`, so no decision rests on two different blocks.
pub(super) struct View<'a, L> {
    pub link: &'a mut L,
    pub post: &'a Post,
    pub height: u64,
    next_height: u64,
}

impl<'a, L: Link> View<'a, L> {
    pub fn new(link: &'a mut L, post: &'a Post, height: u64) -> Self {
        Self {
            link,
            post,
            height,
            next_height: height.saturating_add(1),
        }
    }

    /// The same state, for a transaction that is to land at `height`.
    pub fn looking_at(&mut self, height: u64) -> View<'_, L> {
        View {
            next_height: height,
            ..View::new(self.link, self.post, self.height)
        }
    }

    /// The state after block `height`, if that is an earlier one.
    pub fn back_at(&mut self, height: u64) -> View<'_, L> {
        View::new(self.link, self.post, self.height.min(height))
    }

    /// The first height at which the transaction in question can land: the next, unless looking ahead.
    pub fn next_height(&self) -> u64 {
        self.next_height
    }

    pub fn is_looking_ahead(&self) -> bool {
        self.next_height > self.height.saturating_add(1)
    }

    /// Whether this is the last block, or the one before it, in which to get ready for [`Self::next_height`].
    pub fn is_last_look(&self) -> bool {
        self.height.saturating_add(LOOK_BLOCKS) >= self.next_height
    }

    /// The round of [`Self::next_height`], once round 0 has opened.
    pub fn next_round(&self) -> Option<Round> {
        self.post.clock.round_at(self.next_height())
    }

    /// The round before [`Self::next_round`], or else round 0.
    pub fn last_round(&self) -> u64 {
        self.next_round().unwrap_or_default().0.saturating_sub(1)
    }

    /// Whether the next block is a round's first, in which those who are joining come on duty.
    pub fn is_opening(&self) -> bool {
        self.next_round() != self.post.clock.round_at(self.height)
    }

    pub fn is_hot_key(&self) -> bool {
        self.link.address() != self.post.node
    }

    /// The `node` field of a message.
    pub fn acting_for(&self) -> Option<String> {
        self.is_hot_key().then(|| self.post.node.clone())
    }

    /// The `vrf_proof` field of a message about `round`.
    pub fn vrf_proof(&self, round: Round) -> Result<Option<HexBinary>> {
        let prove = |key: &VrfKey| key.prove(self.link.chain_id(), &self.post.contract, round);
        Ok(self.post.vrf_key.as_ref().map(prove).transpose()?)
    }

    pub fn round(&self) -> Result<RoundResponse> {
        self.ask(QueryMsg::Round {})
    }

    pub fn node(&self) -> Result<Option<Node>> {
        let address = self.post.node.clone();
        Ok(self.ask::<NodeResponse>(QueryMsg::Node { address })?.node)
    }

    /// What `evidence` would do in the next block.
    pub fn check_alert(&self, evidence: &Binary) -> Result<CheckAlertResponse> {
        self.ask(self.check(evidence, self.next_height())?)
    }

    /// Whether the node has alerted in lockstep's window, which the latest block must be in.
    pub fn has_alerted(&self) -> Result<bool> {
        Ok(matches!(
            self.ask(self.check(&Binary::default(), self.height)?)?,
            CheckAlertResponse::Refused {
                code: RefusalCode::Repeat,
                ..
            }
        ))
    }

    pub fn check(&self, evidence: &Binary, height: u64) -> Result<QueryMsg> {
        Ok(QueryMsg::CheckAlert {
            node: self.post.node.clone(),
            evidence: evidence.clone(),
            at_height: Some(height),
            vrf_proof: self.vrf_proof(self.post.clock.round_at(height).unwrap_or_default())?,
        })
    }

    /// Whether the node is a member of the next block's round. Only `check_alert` can look past a
    /// settlement that falls due in that block, and it checks membership before the evidence.
    pub fn is_on_duty(&self) -> Result<bool> {
        Ok(!matches!(
            self.check_alert(&Binary::default())?,
            CheckAlertResponse::Refused {
                code: RefusalCode::NotOnDuty,
                ..
            }
        ))
    }

    /// Whether the next block would take an alert from this node, given evidence.
    pub fn can_alert(&self) -> Result<bool> {
        Ok(!matches!(
            self.check_alert(&Binary::default())?,
            CheckAlertResponse::Refused {
                code: RefusalCode::NotOnDuty | RefusalCode::WrongTime | RefusalCode::Repeat,
                ..
            }
        ))
    }

    pub fn slot(&self, round: Round) -> Result<Option<Window>> {
        let response: SlotsResponse = self.ask(QueryMsg::Slots {
            round: Some(round.0),
            vrf_proof: self.vrf_proof(round)?,
            node: Some(self.post.node.clone()),
            start_after: None,
            limit: None,
        })?;
        Ok(response.slots.first().map(|slot| slot.window.into()))
    }

    pub fn commitment(&self, round: Round) -> Result<Option<PublishedCommitment>> {
        let latest = self.latest_commitment(&self.post.node)?;
        Ok(latest.filter(|latest| latest.round == round.0))
    }

    /// Whether any node has committed in `round` or later.
    pub fn has_commit_since(&self, round: u64) -> Result<bool> {
        let has_one = |node: &str| -> Result<bool> {
            Ok((self.latest_commitment(node)?).is_some_and(|latest| latest.round >= round))
        };
        if has_one(&self.post.node)? {
            return Ok(true);
        }
        for node in self.nodes_on_duty()? {
            if has_one(node.address.as_str())? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn latest_commitment(&self, node: &str) -> Result<Option<PublishedCommitment>> {
        let response: CommitmentResponse = self.ask(QueryMsg::Commitment { node: node.into() })?;
        Ok(response.commitment)
    }

    pub fn enclave(&self) -> Result<Option<Enclave>> {
        let node = self.post.node.clone();
        Ok(self
            .ask::<EnclaveResponse>(QueryMsg::Enclave { node })?
            .enclave)
    }

    pub fn checkpoint(&self) -> Result<Checkpoint> {
        Ok(self
            .ask::<CheckpointResponse>(QueryMsg::Checkpoint {})?
            .checkpoint)
    }

    pub fn alerts(&self, start_before: Option<u64>, limit: u32) -> Result<Vec<Alert>> {
        let response: AlertsResponse = self.ask(QueryMsg::Alerts {
            start_before,
            limit: Some(limit),
        })?;
        Ok(response.alerts)
    }

    /// What the node paid or earned in a settled round.
    pub fn payoff(&self, round: u64) -> Result<Option<Payoff>> {
        let mut start_after = None;
        loop {
            let PayoffsResponse { payoffs } = self.ask(QueryMsg::Payoffs {
                round,
                start_after,
                limit: Some(lookout_api::limits::MAX_PAGE),
            })?;
            let last_seat = payoffs.last().map(|payoff| payoff.seat);
            let own = (payoffs.into_iter()).find(|payoff| payoff.node.as_str() == self.post.node);
            if own.is_some() || last_seat <= start_after {
                return Ok(own);
            }
            start_after = last_seat;
        }
    }

    /// The incident that the open round has proven.
    pub fn proven(&self) -> Result<Option<Incident>> {
        let open = (self.alerts(None, 1)?.pop()).filter(|alert| alert.settlement.is_none());
        Ok(open.and_then(|alert| alert.incident))
    }

    /// About how many nodes are on duty in this round or the next.
    pub fn members(&self) -> Result<u32> {
        let resistance: ResistanceResponse = self.ask(QueryMsg::Resistance {})?;
        Ok(resistance.now.nodes.max(resistance.after_exits.nodes))
    }

    /// How many members of the next block's round have a lower seat than this one.
    pub fn members_ahead(&self) -> Result<u64> {
        let own = self.node()?.and_then(|node| node.seat);
        let members = match self.is_opening() {
            true => self.nodes(|node| node.seat.is_some())?,
            false => self.nodes_on_duty()?,
        };
        Ok(members.iter().filter(|node| node.seat < own).count() as u64)
    }

    /// A node with a seat that has named this key as its signer.
    pub fn node_signed_for(&self) -> Result<Option<Addr>> {
        let is_key = |signer: &Addr| signer.as_str() == self.link.address();
        let signed =
            self.nodes(|it| it.seat.is_some() && it.signer.as_ref().is_some_and(is_key))?;
        Ok(signed.into_iter().next().map(|node| node.address))
    }

    fn nodes_on_duty(&self) -> Result<Vec<Node>> {
        self.nodes(|node| matches!(node.status, NodeStatus::OnDuty | NodeStatus::Leaving))
    }

    fn nodes(&self, is_wanted: impl Fn(&Node) -> bool) -> Result<Vec<Node>> {
        let (mut wanted, mut start_after) = (Vec::new(), None);
        loop {
            let NodesResponse { nodes } = self.ask(QueryMsg::Nodes {
                start_after: start_after.clone(),
                limit: Some(lookout_api::limits::MAX_PAGE),
            })?;
            let last = nodes.last().map(|node| node.address.to_string());
            if last <= start_after {
                return Ok(wanted);
            }
            wanted.extend(nodes.into_iter().filter(&is_wanted));
            start_after = last;
        }
    }

    /// Their `gas_limit`s hold for this round and, if that is the next block's, the next.
    pub fn subscribers(&self) -> Result<Vec<Subscriber>> {
        let SubscribersResponse { subscribers } = self.ask(QueryMsg::Subscribers {})?;
        Ok(subscribers)
    }

    pub fn undelivered(&self, round: u64) -> Result<Vec<Addr>> {
        let UndeliveredResponse { subscribers } = self.ask(QueryMsg::Undelivered { round })?;
        Ok(subscribers)
    }

    pub fn header(&self, height: u64) -> Result<Header> {
        Ok(self.link.prover().light_block(height)?.signed_header.header)
    }

    /// In Unix seconds.
    pub fn time_of(&self, height: u64) -> Result<u64> {
        Ok(unix_seconds(&self.header(height)?))
    }

    pub fn evidence_on_chain(&self) -> Result<Option<Binary>> {
        let response: EvidenceResponse = self.ask_validator(&ValidatorQuery::Evidence {})?;
        Ok(response.evidence)
    }

    /// The validator's word alone, whatever the round and the time.
    pub fn verdict(&self, evidence: &Binary, proven: Option<Incident>) -> Result<Verdict> {
        let evidence = evidence.clone();
        self.ask_validator(&ValidatorQuery::ValidateAlert { evidence, proven })
    }

    fn ask<T: DeserializeOwned>(&self, query: QueryMsg) -> Result<T> {
        Ok(self.link.query(&self.post.contract, &query, self.height)?)
    }

    pub fn ask_validator<T: DeserializeOwned>(&self, query: &impl Serialize) -> Result<T> {
        let validator = &self.post.config.params.validator;
        Ok(self.link.query(validator, query, self.height)?)
    }
}

pub(super) fn unix_seconds(header: &Header) -> u64 {
    header.time.unix_timestamp().try_into().unwrap_or(0)
}
