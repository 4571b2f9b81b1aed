//! The report of a transaction that landed.

use std::fmt;

use anyhow::Result;
use cosmwasm_std::Uint128;
use lookout_api::event::Event;
use lookout_api::response::ConfigResponse;
use lookout_api::subscriber::Cause;
use lookout_node::chain::Receipt;
use lookout_node::config::ChainConfig;
use serde::Serialize;

use crate::contract::Contract;

#[derive(Serialize)]
pub struct Transaction {
    hash: String,
    pub height: u64,
    gas_used: u64,
    fee: Uint128,
    fee_denom: String,
    /// The called contract's own events, as the chain reports them.
    pub events: Vec<cosmwasm_std::Event>,
    /// For people: what the transaction did.
    #[serde(skip)]
    pub lines: Vec<String>,
    #[serde(skip)]
    pub happened: Vec<Event>,
}

impl Transaction {
    pub fn new(receipt: Receipt, contract: &Contract, chain: &ChainConfig) -> Result<Self> {
        let bare = Self::bare(receipt, &contract.address, chain);
        let parsed = bare
            .events
            .iter()
            .filter_map(|e| Event::parse(e).transpose());
        let happened = parsed.collect::<Result<Vec<_>, _>>()?;
        let describe = |event| describe(event, &contract.config);
        Ok(Self {
            lines: happened.iter().filter_map(describe).collect(),
            happened,
            ..bare
        })
    }

    /// With the events of the contract at `address`, of which nothing is told yet.
    pub fn bare(receipt: Receipt, address: &str, chain: &ChainConfig) -> Self {
        let mut events = receipt.events;
        events.retain(|event| is_from(event, address));
        Self {
            hash: receipt.hash,
            height: receipt.height,
            gas_used: receipt.gas_used,
            fee: receipt.fee.into(),
            fee_denom: chain.gas_price.denom().into(),
            events,
            lines: vec![],
            happened: vec![],
        }
    }

    pub fn telling(mut self, line: impl Into<String>) -> Self {
        self.lines.push(line.into());
        self
    }
}

impl fmt::Display for Transaction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in &self.lines {
            writeln!(f, "{line}")?;
        }
        writeln!(
            f,
            "Transaction {} landed at height {}, used {} gas and cost {}{}.",
            self.hash, self.height, self.gas_used, self.fee, self.fee_denom
        )
    }
}

/// A subscriber can emit events with the protocol's names, but not with its address.
fn is_from(event: &cosmwasm_std::Event, contract: &str) -> bool {
    let mut attributes = event.attributes.iter();
    event.ty.starts_with("wasm-")
        && attributes.any(|each| each.key == "_contract_address" && each.value == contract)
}

fn describe(event: &Event, config: &ConfigResponse) -> Option<String> {
    let denom = &config.params.denom;
    describe_node(event, config)
        .or_else(|| describe_round(event, denom))
        .or_else(|| describe_operation(event, denom))
}

fn describe_node(event: &Event, config: &ConfigResponse) -> Option<String> {
    let denom = &config.params.denom;
    Some(match event {
        Event::Staked {
            node,
            amount,
            stake,
        } => format!("{node} staked {amount}{denom}, and has {stake}{denom} at stake."),
        Event::Joined {
            seat, from_round, ..
        } => {
            let offset = from_round.saturating_mul(config.period_blocks);
            let height = config.start_height.saturating_add(offset);
            format!(
                "Its duty starts with round {from_round}, at height {height}, in seat {seat}. \
                 Have `lookout watch` running by then."
            )
        }
        Event::Unstaked {
            node,
            leaves_at_height,
        } => format!(
            "{node} gave notice. Its duty ends at height {leaves_at_height}: keep watching until \
             then, and run `lookout withdraw` afterwards."
        ),
        Event::Withdrawn {
            node,
            stake,
            rewards,
        } => format!("{node} withdrew {stake}{denom} of stake and {rewards}{denom} of rewards."),
        Event::Claimed { node, rewards } => format!("{node} claimed {rewards}{denom}."),
        Event::EnclaveRegistered { node, public_key } => {
            format!("{node} reveals through the enclave with the key {public_key}.")
        }
        Event::SignerSet { node, signer } => match signer {
            Some(signer) => format!("{signer} may now alert, commit and reveal for {node}."),
            None => format!("{node} now has no hot key."),
        },
        _ => return None,
    })
}

fn describe_round(event: &Event, denom: &str) -> Option<String> {
    Some(match event {
        Event::Proven {
            round,
            node,
            incident,
        } => format!("{node} proved incident {incident} in round {round}."),
        Event::Alerted { round, cause, .. } => match cause {
            Cause::Proven => format!("Round {round} raised its alert."),
            Cause::MissingReveals => format!("Round {round} raised an alert for missing reveals."),
        },
        Event::Settled {
            round,
            alerters,
            payers,
            slashed,
            reward_each,
            ..
        } => format!(
            "Round {round} settled: {payers} paid {slashed}{denom} in all, and {alerters} earned \
             {reward_each}{denom} each."
        ),
        Event::NoticeFailed { round, subscriber } => format!(
            "A subscriber did not take the alert. Call it again with `lookout retry-notice \
             {round} {subscriber}`."
        ),
        Event::NoticeRetried { round, subscriber } => {
            format!("{subscriber} was sent the notice of round {round} again.")
        }
        Event::BurnFailed { amount } => format!("The chain refused to burn {amount}{denom}."),
        _ => return None,
    })
}

fn describe_operation(event: &Event, denom: &str) -> Option<String> {
    Some(match event {
        Event::Funded { amount, pool, .. } => {
            format!("The pool received {amount}{denom}, and holds {pool}{denom}.")
        }
        Event::PoolWithdrawn {
            recipient,
            amount,
            pool,
        } => format!("The pool paid {amount}{denom} to {recipient}, and holds {pool}{denom}."),
        Event::AllowlistChanged { address, allowed } => match allowed {
            true => format!("{address} may take a seat."),
            false => format!("{address} may not take a seat, but keeps one that it holds."),
        },
        Event::SubscriberAdded {
            subscriber,
            gas_limit,
        } => format!(
            "{subscriber} gets alerts with up to {gas_limit} gas, from the next round at the latest."
        ),
        Event::SubscriberRemoved { subscriber } => format!("{subscriber} is no longer notified."),
        Event::CheckpointSet { height, hash } => {
            format!("New enclaves start from block {height}, whose hash is {hash}.")
        }
        Event::OwnerProposed { owner, proposed } => match proposed {
            Some(proposed) => {
                format!("{proposed} becomes the owner once it runs `lookout owner accept`.")
            }
            None => format!("Ownership is not on offer, and stays with {owner}."),
        },
        Event::OwnerChanged { owner } => format!("{owner} is now the owner."),
        _ => return None,
    })
}
