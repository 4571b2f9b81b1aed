//! What a year earns a node and costs the operator.
//!
//! The other nodes miss nothing, and neither the payroll nor the pool runs dry. A node's income is its
//! wages and bounties, less its fees and its running cost. An incident that it misses costs it the
//! penalty and the reward, and saves it the alert's fee.
//!
//! Left out are the wages that an outage of a whole epoch loses, what a node gains from others'
//! penalties, the penalties of `slash_absent`, and the gas of subscribers and reports.

mod assumptions;
mod report;
mod sum;

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use lookout_game::Terms;
use lookout_node::watch::{epochs_between_collections, payroll_gas};
use serde::Serialize;

pub use self::assumptions::Assumptions;
use self::sum::Sum;
use crate::protocols::Name;

const YEAR_MS: f64 = 365.0 * 24.0 * 3600.0 * 1000.0;
/// About what a watcher asks for, and so pays for, with the default margin.
const BALLOT_GAS: f64 = 230_000.0;
const ALERT_GAS: f64 = 500_000.0;
/// By default, a watcher calls a smaller stake low.
const USUAL_PENALTIES: u128 = 2;

/// Every sum is for one year.
#[derive(Serialize)]
pub struct Economics {
    assumptions: Assumptions,
    epochs: f64,
    wages: Sum,
    /// For a node that misses nothing.
    node: BTreeMap<Name, Earnings>,
    operator: Outlay,
}

#[derive(Serialize)]
struct Earnings {
    bounties: Sum,
    fees: Sum,
    /// After the fees and the running cost.
    income: Sum,
    return_on_stake: f64,
    /// The share of incidents that the node may miss and lose nothing, from 0 to 1.
    break_even_miss_rate: f64,
}

#[derive(Serialize)]
struct Outlay {
    wages: Sum,
    bounties: Sum,
    total: Sum,
}

/// The model's inputs, as numbers.
struct Year {
    nodes: f64,
    penalty: f64,
    bounty: f64,
    stake: f64,
    wage: f64,
    epochs: f64,
    rounds: f64,
    incidents: f64,
    gas_price: f64,
    /// Of a check-in or a collection, where every seat is taken.
    payroll_gas: f64,
    running_cost: f64,
}

impl Economics {
    pub fn new(nodes: u32, terms: Terms, given: &Assumptions) -> Result<Self> {
        let penalty = terms.penalty.get();
        let stake = (given.stake).unwrap_or(penalty.saturating_mul(USUAL_PENALTIES).into());
        ensure!(
            stake.u128() >= penalty,
            "--stake is {stake}, and must cover the penalty of {penalty}"
        );
        let year = Year::new(nodes, terms, stake.u128(), given);
        Ok(Self {
            assumptions: Assumptions {
                stake: Some(stake),
                ..given.clone()
            },
            epochs: year.epochs,
            wages: Sum(year.wages()),
            node: Name::ALL.map(|name| (name, year.earnings(name))).into(),
            operator: year.outlay(),
        })
    }
}

impl Year {
    fn new(nodes: u32, terms: Terms, stake: u128, given: &Assumptions) -> Self {
        let blocks = YEAR_MS / f64::from(given.block_time_ms.get());
        Self {
            nodes: nodes.into(),
            penalty: terms.penalty.get() as f64,
            bounty: terms.bounty as f64,
            stake: stake as f64,
            wage: given.wage.u128() as f64,
            epochs: blocks / f64::from(given.epoch_blocks.get()),
            rounds: blocks / f64::from(given.period_blocks.get()),
            incidents: given.incidents_a_year,
            gas_price: given.gas_price.unwrap_or(0.0),
            payroll_gas: payroll_gas(nodes) as f64,
            running_cost: given.running_cost.u128() as f64,
        }
    }

    fn wages(&self) -> f64 {
        self.wage * self.epochs
    }

    fn payroll_fees(&self) -> f64 {
        if self.wage == 0.0 {
            return 0.0;
        }
        let fee = self.payroll_gas * self.gas_price;
        let epochs_apart = epochs_between_collections(self.wage as u128, fee.ceil() as u128);
        fee * self.epochs * (1.0 + 1.0 / epochs_apart as f64)
    }

    fn earnings(&self, name: Name) -> Earnings {
        // In sequential, an incident is up to the node only when its slot is first.
        let (turns, share) = match name {
            Name::Sequential => (self.incidents / self.nodes, self.bounty),
            _ => (self.incidents, self.bounty / self.nodes),
        };
        let (ballots, alert_fee) = match name {
            Name::CommitReveal | Name::Tee => (2.0 * self.rounds, 0.0),
            Name::Lockstep | Name::Burned | Name::Sequential => (0.0, ALERT_GAS * self.gas_price),
        };
        let fees = self.payroll_fees() + ballots * BALLOT_GAS * self.gas_price + turns * alert_fee;
        let income = self.wages() + turns * share - fees - self.running_cost;
        // It takes another node to prove what a node has missed.
        let penalty = if self.nodes > 1.0 { self.penalty } else { 0.0 };
        Earnings {
            bounties: Sum(turns * share),
            fees: Sum(fees),
            income: Sum(income),
            return_on_stake: income / self.stake,
            break_even_miss_rate: break_even(income, turns * (penalty + share - alert_fee)),
        }
    }

    fn outlay(&self) -> Outlay {
        let (wages, bounties) = (self.nodes * self.wages(), self.incidents * self.bounty);
        Outlay {
            wages: Sum(wages),
            bounties: Sum(bounties),
            total: Sum(wages + bounties),
        }
    }
}

/// `at_stake` is what missing every incident would take from `income`.
fn break_even(income: f64, at_stake: f64) -> f64 {
    match () {
        () if income < 0.0 => 0.0,
        () if income >= at_stake => 1.0,
        () => income / at_stake,
    }
}
