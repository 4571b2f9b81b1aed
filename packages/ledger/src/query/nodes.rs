//! Queries about nodes.

use cosmwasm_std::{Addr, Order};
use lookout_api::response::{Node, NodeResponse, NodeStatus, NodesResponse};

use crate::account::{ACCOUNTS, Account};
use crate::table::{address_of, key_after};
use crate::{Ledger, Result};

pub fn one(ledger: &Ledger, address: &str) -> Result<NodeResponse> {
    let address = ledger.address("node", address)?;
    let account = ledger.find_account(&address)?;
    Ok(NodeResponse {
        node: account
            .map(|account| describe(ledger, address, account))
            .transpose()?,
    })
}

pub fn page(ledger: &Ledger, start_after: Option<String>, size: usize) -> Result<NodesResponse> {
    let entries = ACCOUNTS.range(
        ledger.storage,
        &key_after(start_after),
        None,
        Order::Ascending,
    );
    let nodes = entries.take(size).map(|entry| {
        let (key, account) = entry?;
        describe(ledger, address_of(key)?, ledger.with_reward(account)?)
    });
    Ok(NodesResponse {
        nodes: nodes.collect::<Result<_>>()?,
    })
}

fn describe(ledger: &Ledger, address: Addr, account: Account) -> Result<Node> {
    let clock = ledger.clock();
    let (seat, duty) = ledger.binding_duty(&account)?.unzip();
    let status = match duty {
        None => NodeStatus::OffDuty,
        Some(duty) if duty.until.is_some() => NodeStatus::Leaving,
        Some(duty) if clock.round_at(ledger.height) < Some(duty.from) => NodeStatus::Joining,
        Some(_) => NodeStatus::OnDuty,
    };
    let stake = ledger.stake_of(&account)?;
    let (penalties, _) = ledger.config.penalty()?.divide(stake);
    let until = duty.and_then(|duty| duty.until);
    Ok(Node {
        address,
        status,
        seat: seat.map(|seat| seat.number()),
        stake: stake.into(),
        penalties_left: penalties.try_into().unwrap_or(u32::MAX),
        rewards: account.rewards.into(),
        signer: account.signer,
        leaves_at_height: until.map(|round| clock.start_of(round)).transpose()?,
    })
}
