//! Who pays and who earns when a round is alerted.

use std::fmt;
use std::num::{NonZeroU32, NonZeroU128};

use serde::{Deserialize, Serialize};

use crate::Overflow;

const PAYOUT: Overflow = Overflow("a round's payout");

/// λ, what a silent node pays. Never zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Penalty(NonZeroU128);

impl Penalty {
    pub fn new(amount: u128) -> Option<Self> {
        NonZeroU128::new(amount).map(Self)
    }

    pub fn get(self) -> u128 {
        self.0.get()
    }

    /// The sum of `count` penalties.
    pub fn times(self, count: u32) -> Result<u128, Overflow> {
        let sum = self.get().checked_mul(count.into());
        sum.ok_or(Overflow("a sum of penalties"))
    }

    /// How many whole penalties `stake` covers, and what is left over.
    pub fn divide(self, stake: u128) -> (u128, u128) {
        (stake / self.0, stake % self.0)
    }
}

impl fmt::Display for Penalty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The paper's λ and c.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terms {
    pub penalty: Penalty,
    /// What the operator's pool adds to an alerted round.
    pub bounty: u128,
}

/// Where the money of one round goes.
///
/// `slashed + bounty = reward_each × alerters + burned + to_pool`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Split {
    /// Taken from the silent nodes' stakes.
    pub slashed: u128,
    /// Taken from the pool.
    pub bounty: u128,
    pub reward_each: u128,
    pub burned: u128,
    /// What no alerter gets: the remainder of the division, or the penalties of absent nodes.
    pub to_pool: u128,
}

impl Terms {
    /// Each alerter earns (λ(n−|F|) + c) / |F|, rounded down.
    ///
    /// The payoff of the simultaneous alerting game with an operator cost.
    pub fn shared(self, silent: u32, alerters: NonZeroU32) -> Result<Split, Overflow> {
        let slashed = self.penalty.times(silent)?;
        let prize = slashed.checked_add(self.bounty).ok_or(PAYOUT)?;
        Ok(Split {
            slashed,
            ..self.divide(prize, alerters)
        })
    }

    /// Each alerter earns c / |F|, rounded down, and the penalties are destroyed.
    ///
    /// The burned-penalty protocol, the paper's linear baseline.
    pub fn burned(self, silent: u32, alerters: NonZeroU32) -> Result<Split, Overflow> {
        let slashed = self.penalty.times(silent)?;
        Ok(Split {
            slashed,
            burned: slashed,
            ..self.divide(self.bounty, alerters)
        })
    }

    /// The alerter in slot s earns λ(s−1) + c from the `earlier` = s−1 slots before it.
    ///
    /// The payoff of the sequential alerting game, with the bounty added.
    pub fn sequential(self, earlier: u32) -> Result<Split, Overflow> {
        self.shared(earlier, NonZeroU32::MIN)
    }

    /// Nobody alerted, and each of `absent` nodes pays λ to the pool. No bounty is due.
    pub fn forfeited(self, absent: u32) -> Result<Split, Overflow> {
        let slashed = self.penalty.times(absent)?;
        Ok(Split {
            slashed,
            to_pool: slashed,
            ..Split::default()
        })
    }

    fn divide(self, prize: u128, alerters: NonZeroU32) -> Split {
        let alerters = NonZeroU128::from(alerters);
        Split {
            bounty: self.bounty,
            reward_each: prize / alerters,
            to_pool: prize % alerters,
            ..Split::default()
        }
    }
}
