//! The terms that a scenario chooses.

use lookout_api::limits::MAX_NODES;
use lookout_game::{Overflow, Penalty, Terms};

use crate::{Protocol, SimError};

pub const UNBONDING_ROUNDS: u32 = 1;

/// What to deploy.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub protocol: Protocol,
    pub nodes: u32,
    pub terms: Terms,
    /// What each node owns at the start, and stakes.
    pub stake: u128,
    /// What the operator puts in the pool.
    pub pool: u128,
}

impl Setup {
    /// Enough for one alerted round: one bounty, and stakes that keep a slashed node on duty.
    pub fn new(
        protocol: Protocol,
        nodes: u32,
        penalty: u128,
        bounty: u128,
    ) -> Result<Self, SimError> {
        if !(1..=MAX_NODES).contains(&nodes) {
            return Err(SimError::NodeCount(nodes));
        }
        let penalty = Penalty::new(penalty).ok_or(SimError::ZeroPenalty)?;
        let stake = penalty
            .times(2)
            .map_err(|_| Overflow("a stake of two penalties"))?;
        Ok(Self {
            protocol,
            nodes,
            terms: Terms { penalty, bounty },
            stake,
            pool: bounty,
        })
    }
}
