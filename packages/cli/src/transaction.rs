//! The report of a transaction that landed, or that was only simulated.

use std::fmt;

use anyhow::Result;
use cosmwasm_std::Uint128;
use lookout_api::event::Event;
use lookout_api::response::ConfigResponse;
use lookout_api::subscriber::Cause;
use lookout_node::chain::{Estimate, Receipt, Rpc, Sender};
use lookout_node::units::Units;
use lookout_toolkit::contract::Contract;
use serde::Serialize;

#[derive(Serialize)]
pub struct Transaction {
    #[serde(flatten)]
    fate: Fate,
    gas_used: u64,
    fee: Uint128,
    fee_denom: String,
    /// As the chain reports them. After [`Self::of`], only the called contract's own.
    pub events: Vec<cosmwasm_std::Event>,
    /// For people: what the transaction did.
    #[serde(skip)]
    pub lines: Vec<String>,
    #[serde(skip)]
    pub happened: Vec<Event>,
    #[serde(skip)]
    fee_units: Units,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Fate {
    Landed {
        hash: String,
        height: u64,
    },
    Simulated {
        dry_run: bool,
        sender: String,
        gas_limit: u64,
    },
}

impl Transaction {
    pub fn landed(receipt: Receipt, rpc: &Rpc) -> Self {
        let (hash, height) = (receipt.hash, receipt.height);
        let cost = (receipt.gas_used, receipt.fee);
        Self::new(Fate::Landed { hash, height }, cost, receipt.events, rpc)
    }

    pub fn simulated(estimate: Estimate, sender: &Sender) -> Self {
        let fate = Fate::Simulated {
            dry_run: true,
            sender: sender.address().into(),
            gas_limit: estimate.gas_limit,
        };
        let cost = (estimate.simulation.gas_used, estimate.fee);
        Self::new(fate, cost, estimate.simulation.events, sender.rpc())
    }

    fn new(
        fate: Fate,
        (gas_used, fee): (u64, u128),
        events: Vec<cosmwasm_std::Event>,
        rpc: &Rpc,
    ) -> Self {
        let fee_units = rpc.fee_units();
        Self {
            fate,
            gas_used,
            fee: fee.into(),
            fee_denom: fee_units.denom().into(),
            events,
            lines: vec![],
            happened: vec![],
            fee_units,
        }
    }

    /// `None` in a dry run.
    pub fn height(&self) -> Option<u64> {
        match self.fate {
            Fate::Landed { height, .. } => Some(height),
            Fate::Simulated { .. } => None,
        }
    }

    /// With the events of the contract at `address` alone, of which nothing is told yet.
    pub fn of(mut self, address: &str) -> Self {
        self.events.retain(|event| is_from(event, address));
        self
    }

    /// With that protocol's events alone, and what they say.
    pub fn described(mut self, protocol: &Contract) -> Result<Self> {
        self = self.of(&protocol.address);
        let parsed = self
            .events
            .iter()
            .filter_map(|it| Event::parse(it).transpose());
        self.happened = parsed.collect::<Result<_, _>>()?;
        let describe = |event| describe(event, &protocol.config, protocol.units());
        self.lines = self.happened.iter().filter_map(describe).collect();
        Ok(self)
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
        let (gas, fee) = (self.gas_used, self.fee_units.show(self.fee));
        match &self.fate {
            Fate::Landed { hash, height } => writeln!(
                f,
                "Transaction {hash} landed at height {height}, used {gas} gas and cost {fee}."
            ),
            Fate::Simulated { gas_limit, .. } => writeln!(
                f,
                "This was a dry run, and nothing was sent. The transaction would use about {gas} \
                 gas, ask for {gas_limit} and cost {fee}."
            ),
        }
    }
}

/// A subscriber can emit events with the protocol's names, but not with its address.
fn is_from(event: &cosmwasm_std::Event, contract: &str) -> bool {
    let mut attributes = event.attributes.iter();
    event.ty.starts_with("wasm-")
        && attributes.any(|each| each.key == "_contract_address" && each.value == contract)
}

fn describe(event: &Event, config: &ConfigResponse, units: &Units) -> Option<String> {
    let show = |amount: &Uint128| units.show(*amount);
    describe_node(event, config, show)
        .or_else(|| describe_round(event, show))
        .or_else(|| describe_operation(event, show))
}

fn describe_node(
    event: &Event,
    config: &ConfigResponse,
    show: impl Fn(&Uint128) -> String,
) -> Option<String> {
    Some(match event {
        Event::Staked {
            node,
            amount,
            stake,
        } => format!(
            "{node} staked {}, and has {} at stake.",
            show(amount),
            show(stake)
        ),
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
        } => format!(
            "{node} withdrew {} of stake and {} of rewards.",
            show(stake),
            show(rewards)
        ),
        Event::Claimed { node, rewards } => format!("{node} claimed {}.", show(rewards)),
        Event::EnclaveRegistered { node, public_key } => {
            format!("{node} reveals through the enclave with the key {public_key}.")
        }
        Event::SignerSet { node, signer } => match signer {
            Some(signer) => {
                format!("{signer} may now alert, commit, reveal and check in for {node}.")
            }
            None => format!("{node} now has no hot key."),
        },
        _ => return None,
    })
}

fn describe_round(event: &Event, show: impl Fn(&Uint128) -> String) -> Option<String> {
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
            "Round {round} settled: {payers} paid {} in all, and {alerters} earned \
             {} each.",
            show(slashed),
            show(reward_each)
        ),
        Event::NoticeFailed { round, subscriber } => format!(
            "A subscriber did not take the alert. Call it again with `lookout retry-notice \
             {round} {subscriber}`."
        ),
        Event::NoticeRetried { round, subscriber } => {
            format!("{subscriber} was sent the notice of round {round} again.")
        }
        Event::BurnFailed { amount } => format!("The chain refused to burn {}.", show(amount)),
        _ => return None,
    })
}

fn describe_operation(event: &Event, show: impl Fn(&Uint128) -> String) -> Option<String> {
    Some(match event {
        Event::Funded { amount, pool, .. } => {
            format!(
                "The pool received {}, and holds {}.",
                show(amount),
                show(pool)
            )
        }
        Event::PoolWithdrawn {
            recipient,
            amount,
            pool,
        } => format!(
            "The pool paid {} to {recipient}, and holds {}.",
            show(amount),
            show(pool)
        ),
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
