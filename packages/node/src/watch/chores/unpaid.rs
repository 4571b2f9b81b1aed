//! Unpaid messages that call subscribers or advance a light client, kept from ever costing a duty.
//!
//! The owner decides what such work costs, and an absent node how often it is due. So it has a
//! capped budget, leaves the fees for duties alone, and keeps to an [`Opening`].

use super::Bench;
use super::tab::{REFILL_GAS, Tab};
use super::timing::{Opening, Readiness};
use crate::watch::outbox::{Action, Letter, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// The most that can be spent at once. Half of it covers the largest fail-safe.
const BUDGET_GAS: u64 = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Proven,
    /// A proven notice, for a subscriber that has failed a paid retry before. These leave enough for
    /// one retry of every other, or one that burns its gas could keep a sound one waiting.
    Doubtful,
    /// These are free to raise, so they leave half of the budget to proven incidents.
    FailSafe,
}

pub struct Errand {
    pub action: Action,
    pub letter: Letter,
    pub gas_limit: u64,
    pub urgency: Urgency,
}

#[derive(Default)]
pub struct Unpaid {
    tab: Tab,
    /// The last errand and its gas, until its fate is known.
    sent: Option<(Action, u64)>,
}

impl Unpaid {
    pub fn refill(&mut self, view: &View<impl Link>, outbox: &Outbox) {
        let ended = self
            .sent
            .take_if(|(action, _)| !outbox.awaits(*action, view));
        let refund = ended.filter(|(action, _)| outbox.was_dropped(*action));
        self.tab.refund(refund.map_or(0, |(_, gas)| gas));
        self.tab.refill(view.height, REFILL_GAS);
    }

    fn affords(&self, errand: &Errand) -> bool {
        let budget = match errand.urgency {
            Urgency::Proven => BUDGET_GAS,
            Urgency::Doubtful => BUDGET_GAS / 8 * 5,
            Urgency::FailSafe => BUDGET_GAS / 2,
        };
        self.tab.affords(errand.gas_limit, budget)
    }
}

impl Bench<'_> {
    /// `None` if the next block is kept free, or is another node's turn. Ask before simulating an
    /// errand, as its subscribers can make that slow.
    pub fn turn(&self, view: &View<impl Link>) -> Result<Option<Opening>> {
        match Opening::find(view, self.outbox, self.standing, Readiness::MayOwe)? {
            Some(opening) if opening.is_sole_turn(view) => opening.while_simulated(view),
            _ => Ok(None),
        }
    }

    /// Says whether it was sent. If not, a later block may do.
    pub fn send_unpaid(
        &mut self,
        view: &mut View<impl Link>,
        opening: &Opening,
        errand: Errand,
    ) -> Result<bool> {
        let (action, gas_limit) = (errand.action, errand.gas_limit);
        if !self.unpaid.affords(&errand) || !self.standing.can_spare(view.link.fee(gas_limit)) {
            return Ok(false);
        }
        let letter = errand.letter;
        (self.outbox).submit(view, action, &letter, gas_limit, opening.last_height)?;
        self.unpaid.tab.charge(gas_limit);
        self.unpaid.sent = Some((action, gas_limit));
        Ok(true)
    }
}
