//! Keeping a state validator's light client fresh, and freezing one that has been misled.

use super::backoff::Backoff;
use super::unpaid::{Errand, Urgency};
use super::{Bench, deference};
use crate::watch::outbox::{Action, Letter};
use crate::watch::survey::Upkeep;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// What is merely due is left to lower seats this many times longer, as each advance costs a fee.
const LEISURE: u64 = 4;

#[derive(Default)]
pub struct Advancing {
    /// While the client needs something.
    backoff: Option<Backoff>,
}

impl Advancing {
    pub fn is_idle(&self) -> bool {
        self.backoff.is_none()
    }

    pub fn perform(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        upkeep: Option<Upkeep>,
    ) -> Result<()> {
        let Some(upkeep) = upkeep else {
            self.backoff = None;
            return Ok(());
        };
        let leisure = if upkeep.is_urgent() { 1 } else { LEISURE };
        let wait = leisure * deference(bench.standing.node.as_ref());
        let backoff = (self.backoff).get_or_insert(Backoff::starting_at(view.height + wait));
        if view.height < backoff.due || bench.outbox.awaits(Action::Advance, view) {
            return Ok(());
        }
        let Some(opening) = bench.turn(view)? else {
            return Ok(());
        };
        backoff.postpone(view.height);
        // No code but the validator's runs, so a simulation is to be trusted.
        let validator = view.post.config.params.validator.clone();
        let simulated = view.link.simulate_other(&validator, &upkeep.msg)?.gas_used;
        let errand = Errand {
            action: Action::Advance,
            letter: Letter::Validator(upkeep.msg),
            gas_limit: (bench.outbox.budget).within_a_block(view.link.with_margin(simulated)),
            urgency: Urgency::Proven,
        };
        bench.send_unpaid(view, &opening, errand).map(drop)
    }
}
