//! The cost of silence: the least that a briber must pay for no node to alert.

use std::num::NonZeroU128;

use crate::{Overflow, Terms};

const COST: Overflow = Overflow("the cost of silence");

/// The game that a deployment makes its nodes play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Game {
    /// Nodes choose without knowing each other's choice: lockstep, and attested commit-reveal.
    Simultaneous,
    /// As `Simultaneous`, but penalties are burned instead of paid to the alerters.
    Burned,
    /// Nodes choose in turn, and the first alert ends the round.
    Sequential,
    /// Nodes can prove their choice before others have chosen: commit-reveal without attestation.
    EarlyReveal,
}

impl Game {
    /// What silencing all of `nodes` costs.
    pub fn cost_of_silence(self, terms: Terms, nodes: u32) -> Result<u128, Overflow> {
        let Some(others) = nodes.checked_sub(1) else {
            return Ok(0);
        };
        let penalty = terms.penalty.get();
        let n = u128::from(nodes);
        let pairs = n.checked_mul(others.into()).ok_or(COST)?;
        let priced = |penalties: u128| {
            let bounties = terms.bounty.checked_mul(n)?;
            penalty.checked_mul(penalties)?.checked_add(bounties)
        };
        match self {
            // λn(n−1) + nc: the corollary on profitable bribery, with an operator cost.
            Self::Simultaneous => priced(pairs),
            // n(λ + c): the bribe of the burned-penalty example, for every node.
            Self::Burned => priced(n),
            // λn(n−1)/2 + nc: the corollary on the sequential protocol's bribery cost.
            Self::Sequential => priced(pairs / 2),
            // λ(nHₙ − 1) + cHₙ, rounded down: the early-reveal attack of the paper's appendix.
            // Its text prices the last node at λ(n−1), as here. Its closing sum counts λn.
            Self::EarlyReveal => whole_round(terms, nodes)
                .and_then(|prize| times_harmonic(prize, nodes)?.checked_sub(penalty)),
        }
        .ok_or(COST)
    }

    /// Whether [`Self::cost_of_silence`] is the price of a known attack, which a cheaper one may
    /// beat, rather than a proven floor.
    pub fn is_upper_bound(self) -> bool {
        matches!(self, Self::Burned | Self::EarlyReveal)
    }
}

/// λn² + cn, which no protocol can exceed: the paper's claim on maximum bribery resistance.
pub fn upper_bound(terms: Terms, nodes: u32) -> Result<u128, Overflow> {
    let bound = whole_round(terms, nodes).and_then(|each| each.checked_mul(nodes.into()));
    bound.ok_or(COST)
}

/// λn + c.
fn whole_round(terms: Terms, nodes: u32) -> Option<u128> {
    terms.penalty.times(nodes).ok()?.checked_add(terms.bounty)
}

/// ⌊amount × Hₙ⌋.
///
/// Hₙ's denominator has thousands of digits, so the terms' fractional parts are added in units of
/// 2⁻⁹⁶, each rounded up. That keeps a whole-number sum whole, and errs only for a sum less than
/// n × 2⁻⁹⁶ below one.
fn times_harmonic(amount: u128, n: u32) -> Option<u128> {
    const ONE: u128 = 1 << 96;
    let (mut whole, mut fraction) = (0u128, 0u128);
    for k in (1..=u128::from(n)).filter_map(NonZeroU128::new) {
        whole = whole.checked_add(amount / k)?;
        fraction = fraction.checked_add((amount % k).checked_mul(ONE)?.div_ceil(k.get()))?;
    }
    whole.checked_add(fraction / ONE)
}
