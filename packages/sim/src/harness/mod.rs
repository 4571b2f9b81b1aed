//! One deployment on its own chain, and the steps that scenarios are made of.

mod ballots;
mod briber;
mod deploy;
mod enclaves;
mod feed;
mod guardian;
mod play;
mod read;
mod setup;
mod staking;

use std::collections::BTreeMap;

use cosmwasm_std::{Addr, Uint256};
use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_circuit_breaker::msg as breaker;
use lookout_game::{Clock, Round, Window};

use self::enclaves::Enclaves;
pub use self::play::Choice;
pub use self::setup::Setup;
use crate::chain::Chain;
use crate::report::{Entry, Fact};
use crate::{NodeId, SimError};

/// A protocol contract with its feed, validator, circuit breaker and nodes.
pub struct Harness {
    setup: Setup,
    chain: Chain,
    clock: Clock,
    /// Owns the protocol and the breaker, and publishes the feed.
    operator: Addr,
    contracts: Contracts,
    accounts: Vec<Account>,
    /// In the TEE protocol.
    enclaves: Option<Enclaves>,
    guarded: Option<Guarded>,
    front_runners: Vec<NodeId>,
    ids: BTreeMap<Addr, NodeId>,
    journal: Vec<Entry>,
}

struct Contracts {
    feed: Addr,
    validator: Addr,
    protocol: Addr,
    breaker: Addr,
}

#[derive(Clone)]
struct Guarded {
    market: Addr,
    guardian: Addr,
}

#[derive(Clone)]
struct Account {
    id: NodeId,
    address: Addr,
    opening_balance: Uint256,
}

impl Harness {
    /// The heights of `round`. It must leave room for the nodes to serve their notice afterwards.
    pub fn span(&self, round: Round) -> Result<Window, SimError> {
        let after_notice = round.plus(u64::from(setup::UNBONDING_ROUNDS) + 1);
        after_notice
            .and_then(|last| self.clock.span(last))
            .and_then(|_| self.clock.span(round))
            .map_err(|_| SimError::RoundTooLate {
                round: round.0,
                period: self.clock.period.get(),
            })
    }

    /// Moves the chain on. Distance costs nothing.
    pub fn advance_to(&mut self, height: u64) -> Result<(), SimError> {
        self.chain.advance_to(height)
    }

    /// The operator resets the breaker, which must be tripped.
    pub fn reset_breaker(&mut self) -> Result<(), SimError> {
        let reset = breaker::ExecuteMsg::Reset {};
        let events = self
            .chain
            .execute(&self.operator, &self.contracts.breaker, &reset, 0)?;
        self.record(&events)
    }

    /// Sends a message to the protocol.
    fn send(&mut self, sender: &Addr, msg: &ExecuteMsg, amount: u128) -> Result<(), SimError> {
        let events = self
            .chain
            .execute(sender, &self.contracts.protocol, msg, amount)?;
        self.record(&events)
    }

    fn record(&mut self, events: &[cosmwasm_std::Event]) -> Result<(), SimError> {
        for event in events {
            match (event.ty.as_str(), Event::parse(event)?) {
                (_, Some(event)) => self.note(Fact::Protocol(event)),
                ("wasm-lookout_breaker_tripped", _) => self.note(Fact::BreakerTripped),
                ("wasm-lookout_breaker_reset", _) => self.note(Fact::BreakerReset),
                ("wasm-lookout_guardian_acted", _) => self.note(Fact::guardian_acted(event)),
                ("wasm-lookout_guardian_failed", _) => {
                    return Err(SimError::Missing("the success of the guardian's action"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn note(&mut self, fact: Fact) {
        let height = self.chain.height();
        self.journal.push(Entry { height, fact });
    }
}
