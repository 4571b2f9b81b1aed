//! What the protocol says of itself and of a node. Only the fields that matter here are read, so that a
//! later protocol may have more.

use cosmwasm_std::{Addr, Binary, QuerierWrapper};
use lookout_api::QueryMsg;
use lookout_api::response::{CheckAlertResponse, NodeStatus, RefusalCode};
use serde::{Deserialize, Serialize};

use crate::accounts::CheckIn;
use crate::error::{ContractError, Result};

/// The protocol's terms cannot change, so these are copied from it once.
#[derive(Serialize, Deserialize)]
pub struct Protocol {
    pub address: Addr,
    pub denom: String,
    /// The first height of round 0.
    start_height: u64,
    /// How long a node stays on duty after the round in which it gives notice.
    pub unbonding_blocks: u64,
}

#[derive(Deserialize)]
struct Config {
    start_height: u64,
    period_blocks: u64,
    params: Params,
}

#[derive(Deserialize)]
struct Params {
    denom: String,
    unbonding_rounds: u32,
}

#[derive(Deserialize)]
struct NodeResponse {
    node: Option<Node>,
}

#[derive(Deserialize)]
struct Node {
    status: NodeStatus,
    signer: Option<Addr>,
    leaves_at_height: Option<u64>,
}

impl Protocol {
    pub fn read(querier: QuerierWrapper, address: Addr) -> Result<Self> {
        match querier.query_wasm_smart::<Config>(&address, &QueryMsg::Config {}) {
            Ok(Config {
                start_height,
                period_blocks,
                params,
            }) => Ok(Self {
                address,
                denom: params.denom,
                start_height,
                unbonding_blocks: period_blocks.saturating_mul(params.unbonding_rounds.into()),
            }),
            Err(error) => {
                let reason = error.to_string();
                Err(ContractError::NotAProtocol { address, reason })
            }
        }
    }

    /// A check-in at `height`, if `sender` may act for `node` and the node is on duty.
    pub fn admit(
        &self,
        querier: QuerierWrapper,
        node: &Addr,
        sender: &Addr,
        height: u64,
    ) -> Result<CheckIn> {
        let off_duty = || ContractError::NotOnDuty { node: node.clone() };
        let address = node.into();
        let found: NodeResponse =
            querier.query_wasm_smart(&self.address, &QueryMsg::Node { address })?;
        let record = found.node.ok_or_else(off_duty)?;
        if sender != node && record.signer.as_ref() != Some(sender) {
            let (sender, node) = (sender.clone(), node.clone());
            return Err(ContractError::NotSigner { sender, node });
        }
        let leaves_at_height = record.leaves_at_height;
        let is_on_duty = match (record.status, leaves_at_height) {
            (NodeStatus::OnDuty, _) => true,
            (NodeStatus::Leaving, Some(end)) => self.has_begun(querier, node, end, height)?,
            _ => false,
        };
        let check_in = CheckIn {
            height,
            leaves_at_height,
        };
        is_on_duty.then_some(check_in).ok_or_else(off_duty)
    }

    /// Whether the duty of a node that is leaving has begun.
    ///
    /// One that stakes and gives notice in the same round is "leaving" a round before its duty begins,
    /// and only `check_alert` tells it from a member of that round. It is asked about the round's last
    /// block, where a window is seldom open, so that it seldom goes on to the validator.
    fn has_begun(
        &self,
        querier: QuerierWrapper,
        node: &Addr,
        leaves_at_height: u64,
        height: u64,
    ) -> Result<bool> {
        let round_after_notice = leaves_at_height.saturating_sub(self.unbonding_blocks);
        if height >= round_after_notice {
            return Ok(true);
        }
        if height < self.start_height {
            return Ok(false);
        }
        let query = QueryMsg::CheckAlert {
            node: node.into(),
            evidence: Binary::default(),
            at_height: Some(round_after_notice.saturating_sub(1)),
            vrf_proof: None,
        };
        Ok(match querier.query_wasm_smart(&self.address, &query)? {
            CheckAlertResponse::Refused { code, .. } => code != RefusalCode::NotOnDuty,
            CheckAlertResponse::Accepted { .. } => true,
        })
    }
}
