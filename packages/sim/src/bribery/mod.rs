//! A briber and rational nodes, playing against the real contracts.
//!
//! The nodes choose by the payoffs in `lookout-game`. Their choices then go to the contract as
//! transactions, and whether the alert was suppressed is read back from it.

mod nodes;
mod rounds;
mod search;

use cosmwasm_std::{Int256, Uint128};
use lookout_game::Round;
use lookout_guardian::response::Source;
use serde::Serialize;

pub use self::rounds::run;
pub use self::search::{cheapest_attack, cheapest_guarded_attacks};
use crate::NodeId;

/// The most rounds in one run.
pub const MAX_ROUNDS: u32 = 100_000;

/// How the briber chooses its offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The least that silences everyone, if that leaves a profit. Otherwise nothing.
    Cheapest,
    /// Each node's price for as long as this lasts, profit or not.
    Budget(u128),
    /// This for every node. Where no action dominates, they play the symmetric mixed equilibrium.
    Flat(u128),
}

#[derive(Clone, Debug)]
pub struct Attack {
    /// All that the briber gains from one incident without an alert. Each round has a new one.
    pub gain: u128,
    pub strategy: Strategy,
    /// Whether bribes are paid only if nobody alerts.
    pub conditional: bool,
    pub first_round: Round,
    /// Each has an incident of its own.
    pub rounds: u32,
    /// Decides in what order the briber approaches nodes, and how their coins fall.
    pub seed: u64,
}

/// These types are the command line's JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Campaign {
    pub protocol: &'static str,
    pub gain: Uint128,
    pub conditional: bool,
    pub seed: u64,
    /// The sum of the least offers that the nodes take.
    pub price_of_silence: Uint128,
    /// In commit-reveal and tee, whether a node could prove its choice in the commit window.
    pub early_reveal: Option<EarlyReveal>,
    /// Whether every round went without an alert.
    pub suppressed: bool,
    pub suppressed_rounds: u32,
    /// The mean per round, rounded down.
    pub bribes_paid: Uint128,
    pub total_bribes_paid: Uint128,
    /// Over all rounds: the gains less the bribes.
    pub briber_profit: Int256,
    /// Each node's bank balance after it has withdrawn, less its balance at the start.
    pub payoffs: Vec<Int256>,
    pub rounds: Vec<BribedRound>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct EarlyReveal {
    pub works: bool,
    /// The enclave's refusal.
    pub reason: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct BribedRound {
    pub round: u64,
    pub suppressed: bool,
    pub bribes_paid: Uint128,
    /// The nodes whose alert the contract counted.
    pub alerters: Vec<NodeId>,
}

/// When the nodes that a briber has bought send their evidence to a guardian, in the hope of using
/// up the incident or its prize, or of escaping the penalty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reporting {
    Never,
    /// As the round opens, and instead of an alert.
    Early,
    /// Only if another node proves the incident: in that block, just ahead of it.
    FrontRun,
}

impl Reporting {
    const ALL: [Self; 3] = [Self::Never, Self::Early, Self::FrontRun];

    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Never => "never",
            Self::Early => "early",
            Self::FrontRun => "front_run",
        }
    }
}

/// The cheapest sure attack with one use of reports. The fields after `cost` are read from a trial
/// round, in which all nodes are bought but the last to choose, which alerts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct GuardedAttack {
    pub reporting: Reporting,
    pub cost: Uint128,
    /// What the lone alerter gained.
    pub prize: Int256,
    /// The most that a bought node gained, apart from bribes; 0 if there was none.
    pub bought_payoff: Int256,
    /// What made the guardian pause its market, if anything did.
    pub guardian_acted_on: Option<Source>,
}
