//! What the protocol says of a node: who may act for it, and whether it is on duty.

use cosmwasm_std::{Addr, QuerierWrapper};
use lookout_api::response::{Node, NodeResponse, NodeStatus};

use crate::accounts::CheckIn;
use crate::error::{ContractError, Result};
use crate::terms::Terms;

/// The protocol's record of `node`, if `sender` may act for it. An address with no record has no signer.
pub fn node_for(
    querier: QuerierWrapper,
    terms: &Terms,
    node: &Addr,
    sender: &Addr,
) -> Result<Option<Node>> {
    let address = node.into();
    let query = lookout_api::QueryMsg::Node { address };
    let NodeResponse { node: record } = querier.query_wasm_smart(&terms.config.protocol, &query)?;
    let signer = record.as_ref().and_then(|record| record.signer.as_ref());
    if sender != node && signer != Some(sender) {
        let (sender, node) = (sender.clone(), node.clone());
        return Err(ContractError::NotSigner { sender, node });
    }
    Ok(record)
}

/// A check-in at `height`, if the node is known to be on duty there. `last` is its one before.
pub fn check_in(terms: &Terms, node: Node, last: Option<CheckIn>, height: u64) -> Result<CheckIn> {
    let leaves_at_height = node.leaves_at_height;
    match (node.status, leaves_at_height) {
        (NodeStatus::OnDuty, _) => {}
        (NodeStatus::Leaving, Some(end)) => require_begun(terms, node.address, end, last, height)?,
        _ => return Err(ContractError::NotOnDuty { node: node.address }),
    }
    Ok(CheckIn {
        height,
        leaves_at_height,
    })
}

/// A node that stakes and gives notice in one round is "leaving" a round before its duty begins. So in
/// the round of its notice, only an earlier check-in of that same round shows that a node is on duty.
fn require_begun(
    terms: &Terms,
    node: Addr,
    leaves_at_height: u64,
    last: Option<CheckIn>,
    height: u64,
) -> Result<()> {
    let round_end = leaves_at_height.saturating_sub(terms.notice_blocks);
    let round_start = round_end.saturating_sub(terms.period_blocks);
    if height >= round_end || last.is_some_and(|last| last.height >= round_start) {
        return Ok(());
    }
    let from = round_end;
    Err(ContractError::FreshNotice { node, from })
}
