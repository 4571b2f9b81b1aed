//! Rational nodes. Each compares what its two actions pay; none knows a formula for the cost of silence.

use std::num::NonZeroU32;

use cosmwasm_std::Int256;
use lookout_game::bribery::least;
use lookout_game::{Overflow, Terms};

/// What a node knows when it chooses, which is all that sets the protocols apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    /// Nothing of the others' choices.
    Blind,
    /// That the earlier slots were silent, and by backward induction what the later ones will do.
    InTurn,
    /// The briber's proof that those it approached before have committed to silence.
    Shown,
}

/// One offer for each node, in the order in which they choose. `None` is no offer at all.
pub type Offers = Vec<Option<u128>>;

#[derive(Clone, Copy)]
pub struct Nodes {
    pub count: u32,
    pub terms: Terms,
    pub burns: bool,
    pub sight: Sight,
    /// Whether a bribe is paid only if nobody alerts.
    pub conditional: bool,
    pub shortfall: Shortfall,
}

/// By how much the contracts were seen to fall short of the game's payoffs.
#[derive(Clone, Copy, Default)]
pub struct Shortfall {
    /// Of an alerter's reward.
    reward: Int256,
    /// Of a silent node's penalty.
    penalty: Int256,
}

/// One way in which a round may go for a node.
#[derive(Clone, Copy)]
struct Case {
    /// What it earns if it alerts.
    reward: u128,
    /// Whether there is an alert even if it stays silent.
    is_alerted_anyway: bool,
}

impl Nodes {
    /// Who stays silent, in the order of `offers`.
    pub fn respond(&self, offers: &[Option<u128>]) -> Result<Vec<bool>, Overflow> {
        let places = (0..self.count).zip(offers.iter().copied());
        let mut silent = Vec::new();
        match self.sight {
            Sight::Blind => {
                let cases = self.cases(0)?;
                silent.extend(offers.iter().map(|&offer| self.accepts(&cases, offer)));
            }
            // Backward induction: the last slot decides first.
            Sight::InTurn => {
                let mut is_alerted_later = false;
                for (place, offer) in places.rev() {
                    let accepts = self.accepts(&[self.slot(place, is_alerted_later)?], offer);
                    is_alerted_later |= !accepts;
                    silent.push(accepts);
                }
                silent.reverse();
            }
            // The briber stops at the first refusal, and the rest alert.
            Sight::Shown => {
                let mut goes_on = true;
                for (place, offer) in places {
                    goes_on = goes_on && self.accepts(&self.cases(place)?, offer);
                    silent.push(goes_on);
                }
            }
        }
        Ok(silent)
    }

    /// The least offer that each node takes in an attack that succeeds, found by trying offers on it.
    pub fn prices(&self) -> Result<Vec<u128>, Overflow> {
        let price = |place| {
            let cases = self.cases(place)?;
            least(0, u128::MAX, |offer| self.accepts(&cases, Some(offer)))
                .ok_or(Overflow("a bribe"))
        };
        match self.sight {
            Sight::Blind => Ok(vec![price(0)?; self.count as usize]),
            Sight::InTurn | Sight::Shown => (0..self.count).map(price).collect(),
        }
    }

    /// The nodes once they have seen a round in which the last to choose alerted alone and gained
    /// `prize`, and the best-off of any others gained `silent`.
    pub fn having_seen(self, prize: Int256, silent: Option<Int256>) -> Result<Self, Overflow> {
        let others = self.count - 1;
        let expected = match self.sight {
            Sight::InTurn => self.slot(others, false)?.reward,
            Sight::Blind | Sight::Shown => self.reward(others, 1)?,
        };
        let penalty = Int256::from(self.terms.penalty.get());
        let shortfall = Shortfall {
            reward: Int256::from(expected) - prize,
            penalty: silent.map_or(Int256::zero(), |gain| penalty + gain),
        };
        Ok(Self { shortfall, ..self })
    }

    /// What each of `alerters` earns while `silent` nodes pay.
    pub fn reward(&self, silent: u32, alerters: u32) -> Result<u128, Overflow> {
        let alerters = NonZeroU32::new(alerters).unwrap_or(NonZeroU32::MIN);
        let split = if self.burns {
            Terms::burned
        } else {
            Terms::shared
        };
        Ok(split(self.terms, silent, alerters)?.reward_each)
    }

    /// Silence must pay at least as much in every case. A tie goes to a briber, if there is one.
    fn accepts(&self, cases: &[Case], offer: Option<u128>) -> bool {
        let reward = |case: &Case| Int256::from(case.reward) - self.shortfall.reward;
        offer.is_some_and(|bribe| {
            (cases.iter()).all(|case| self.silence(bribe, case) >= reward(case))
        })
    }

    fn silence(&self, bribe: u128, case: &Case) -> Int256 {
        let bribe = Int256::from(bribe);
        let penalty = Int256::from(self.terms.penalty.get()) - self.shortfall.penalty;
        match (case.is_alerted_anyway, self.conditional) {
            (false, _) => bribe,
            (true, false) => bribe - penalty,
            (true, true) => -penalty,
        }
    }

    /// The cases that a node weighs, once the `place` nodes before it have been bought.
    ///
    /// No conditional bribe beats alerting in a round that fails, so a node that is offered one goes
    /// along with the equilibrium that suits the briber, and weighs success alone.
    fn cases(&self, place: u32) -> Result<Vec<Case>, Overflow> {
        let among = |alerters, is_alerted_anyway| {
            let reward = self.reward(self.count - alerters, alerters)?;
            Ok(Case {
                reward,
                is_alerted_anyway,
            })
        };
        match self.sight {
            Sight::Blind if self.conditional => Ok(vec![among(1, false)?]),
            Sight::Blind => (1..=self.count)
                .map(|alerters| among(alerters, alerters > 1))
                .collect(),
            Sight::InTurn => Ok(vec![self.slot(place, false)?]),
            // If it declines, all who are left alert with it. If it accepts, one of them still may.
            Sight::Shown => {
                let left = self.count - place;
                Ok(vec![among(left, left > 1 && !self.conditional)?])
            }
        }
    }

    fn slot(&self, earlier: u32, is_alerted_anyway: bool) -> Result<Case, Overflow> {
        let reward = self.terms.sequential(earlier)?.reward_each;
        Ok(Case {
            reward,
            is_alerted_anyway,
        })
    }
}
