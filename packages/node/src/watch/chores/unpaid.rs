//! Unpaid messages that call subscribers or advance a light client, kept from ever costing a duty.
//!
//! The owner decides what such work costs, and an absent node how often it is due. So it has a
//! capped budget, leaves the fees for duties alone, and keeps to an [`Opening`](super::timing::Opening).

use super::tab::{REFILL_GAS, Tab};
use crate::watch::Link;
use crate::watch::outbox::{Action, Letter, Outbox};
use crate::watch::view::View;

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

    pub fn charge(&mut self, action: Action, gas_limit: u64) {
        self.tab.charge(gas_limit);
        self.sent = Some((action, gas_limit));
    }

    pub fn affords(&self, errand: &Errand) -> bool {
        let budget = match errand.urgency {
            Urgency::Proven => BUDGET_GAS,
            Urgency::Doubtful => BUDGET_GAS / 8 * 5,
            Urgency::FailSafe => BUDGET_GAS / 2,
        };
        self.tab.affords(errand.gas_limit, budget)
    }
}
