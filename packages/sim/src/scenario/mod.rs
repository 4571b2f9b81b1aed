//! Stories told on the [`Harness`].

pub mod demo;
pub mod fixed;

use lookout_game::Round;

use crate::report::Outcome;
use crate::{Choice, Harness, NodeId, SimError};

/// Plays `round`, in which the feed is stale, then mends the feed and has every node leave.
fn play_to_the_end(
    harness: &mut Harness,
    round: Round,
    choose: impl FnMut(NodeId) -> Choice,
) -> Result<Outcome, SimError> {
    harness.open(round)?;
    let resistance = harness.resistance()?;
    harness.play(choose)?;
    let breaker_tripped = harness.breaker()?.tripped;

    harness.advance_to(harness.span(round)?.end - 1)?;
    harness.update_feed()?;
    if breaker_tripped {
        harness.reset_breaker()?;
    }
    harness.leave_all()?;

    let (setup, alert) = (harness.setup(), harness.alert_of(round)?);
    Ok(Outcome {
        protocol: setup.protocol.name(),
        penalty: setup.terms.penalty.get().into(),
        bounty: setup.terms.bounty.into(),
        round: round.0,
        alerted: alert.is_some(),
        alert,
        breaker_tripped,
        cost_of_silence: resistance.now.cost_of_silence,
        at_most: resistance.at_most,
        payoffs: harness.payoffs()?,
        nodes: harness.node_reports(round),
        timeline: harness.timeline(),
    })
}
