//! What a bribe does to rational nodes, and what terms keep a given gain out of reach.

use crate::{Game, Overflow, Penalty, Terms};

const BRIBE: Overflow = Overflow("a bribe");

/// The bribes between which a node of the simultaneous game has no dominant action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thresholds {
    /// ⌊λ + c/n⌋: the claim on Alert dominance with an operator cost. A lone node has nobody to
    /// slash it, so for n = 1 this is c.
    pub alerting_dominates_up_to: u128,
    /// λ(n−1) + c: the claim on NoAlert dominance. By the appendix on conditional bribes, alerting
    /// dominates below this if a bribe is paid only when the attack succeeds.
    pub silence_dominates_from: u128,
}

impl Thresholds {
    pub fn new(terms: Terms, nodes: u32) -> Result<Self, Overflow> {
        let lone_alerter = terms.sequential(nodes.saturating_sub(1))?.reward_each;
        let share = terms.bounty.checked_div(nodes.into()).ok_or(BRIBE)?;
        let among_all = terms.penalty.get().saturating_add(share);
        Ok(Self {
            alerting_dominates_up_to: among_all.min(lone_alerter),
            silence_dominates_from: lone_alerter,
        })
    }
}

/// What it costs to keep the first `slots` of a sequential round silent: the paper's Θ(m²).
///
/// While a later node is left to alert, each bribed one is slashed, and wants λ on top of the reward
/// that it gives up. That sums to λm(m+1)/2 + mc. Silencing all n spares them that.
pub fn cost_of_delay(terms: Terms, nodes: u32, slots: u32) -> Result<u128, Overflow> {
    if slots >= nodes {
        return Game::Sequential.cost_of_silence(terms, nodes);
    }
    let rewards = Game::Sequential.cost_of_silence(terms, slots)?;
    rewards
        .checked_add(terms.penalty.times(slots)?)
        .ok_or(BRIBE)
}

impl Game {
    /// The least λ at which silence costs `gain` or more.
    pub fn least_penalty(self, nodes: u32, bounty: u128, gain: u128) -> Option<Penalty> {
        let cost = |penalty| {
            self.cost_of_silence(
                Terms {
                    penalty: Penalty::new(penalty)?,
                    bounty,
                },
                nodes,
            )
            .ok()
        };
        least_reaching(gain, u128::MAX, cost).and_then(Penalty::new)
    }

    /// The least n, up to `max_nodes`, at which silence costs `gain` or more.
    pub fn least_nodes(self, terms: Terms, gain: u128, max_nodes: u32) -> Option<u32> {
        let cost = |nodes| self.cost_of_silence(terms, u32::try_from(nodes).ok()?).ok();
        least_reaching(gain, max_nodes.into(), cost)?
            .try_into()
            .ok()
    }
}

/// `cost` rises with its argument, which is from 1 to `max`, and is `None` once it overflows.
fn least_reaching(gain: u128, max: u128, cost: impl Fn(u128) -> Option<u128>) -> Option<u128> {
    let found = least(1, max, |value| cost(value).is_none_or(|cost| cost >= gain))?;
    cost(found).map(|_| found)
}

/// The least value from `low` to `high` that passes a test which all greater values pass too.
pub fn least(mut low: u128, mut high: u128, mut passes: impl FnMut(u128) -> bool) -> Option<u128> {
    if !passes(high) {
        return None;
    }
    while low < high {
        let middle = low.midpoint(high);
        if passes(middle) {
            high = middle;
        } else {
            low = middle.saturating_add(1);
        }
    }
    Some(high)
}
