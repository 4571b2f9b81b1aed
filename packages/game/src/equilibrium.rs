//! The symmetric equilibrium of the simultaneous game, when every node is offered the same bribe.

#![allow(
    clippy::float_arithmetic,
    reason = "this module is not compiled for a chain"
)]

use crate::bribery::Thresholds;
use crate::{Overflow, Terms};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Equilibrium {
    /// q: the chance that one node stays silent.
    pub silence: f64,
    /// qⁿ: the chance that all do.
    pub suppression: f64,
    /// nβq. By the lemma on the expected bribe, at least (λn(n−1) + nc)qⁿ.
    pub expected_outlay: f64,
}

impl Equilibrium {
    /// Where both actions pay the same whatever the others do, the node takes the bribe.
    pub fn new(terms: Terms, nodes: u32, bribe: u128) -> Result<Self, Overflow> {
        let thresholds = Thresholds::new(terms, nodes)?;
        let silence = match bribe {
            _ if bribe >= thresholds.silence_dominates_from => 1.0,
            _ if bribe <= thresholds.alerting_dominates_up_to => 0.0,
            _ => indifferent_at(terms, nodes, bribe as f64),
        };
        Ok(Self {
            silence,
            suppression: silence.powf(nodes.into()),
            expected_outlay: f64::from(nodes) * bribe as f64 * silence,
        })
    }

    pub fn expected_profit(self, gain: u128) -> f64 {
        gain as f64 * self.suppression - self.expected_outlay
    }
}

/// The q at which a node gains as much by alerting as by taking the bribe, by bisection.
fn indifferent_at(terms: Terms, nodes: u32, bribe: f64) -> f64 {
    let (mut low, mut high) = (0.0_f64, 1.0);
    for _ in 0..100 {
        let middle = low.midpoint(high);
        if price_of_silence(terms, nodes, middle) < bribe {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}

/// The bribe that leaves a node indifferent when each other one is silent with chance q. It rises
/// with q.
///
/// With Y other alerters, alerting pays (λn + c)/(Y + 1) − λ, and E[1/(Y + 1)] = (1 + q + … + qⁿ⁻¹)/n.
/// Silence pays β − λ(1 − qⁿ⁻¹).
fn price_of_silence(terms: Terms, nodes: u32, q: f64) -> f64 {
    let (penalty, n) = (terms.penalty.get() as f64, f64::from(nodes));
    let series = (0..nodes).fold(0.0, |sum, _| sum * q + 1.0);
    (penalty + terms.bounty as f64 / n) * series - penalty * q.powf(n - 1.0)
}
