//! Unpaid work that calls subscribers, kept from ever costing a duty.
//!
//! The owner decides what such work costs, and an absent node or a guardian how often it is due. So it
//! has a capped budget, leaves the fees for duties alone, and keeps to an [`Opening`].

use super::Bench;
use super::timing::{Opening, Readiness};
use crate::watch::outbox::{Action, Letter, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// The most that can be spent at once.
const BUDGET_GAS: u64 = 28_000_000;
/// What the budget regains in a block.
const REFILL_GAS: u64 = 20_000;

/// Each kind of errand leaves part of the budget to those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// A guardian's first word of an incident.
    News,
    /// The notice of a proven incident.
    Proven,
    /// More of either, or for a subscriber that has let the node pay in vain. One that burns its gas
    /// could otherwise keep a sound one waiting.
    Doubtful,
    /// These are free to raise.
    FailSafe,
    /// A guardian can ask for these whenever it likes.
    Spare,
}

pub struct Errand {
    pub action: Action,
    pub letter: Letter,
    pub gas_limit: u64,
    pub urgency: Urgency,
}

#[derive(Default)]
pub struct Unpaid {
    spent: u64,
    refilled_at: u64,
    /// The last errands and their gas, until their fates are known.
    sent: Vec<(Action, u64)>,
}

impl Unpaid {
    pub fn refill(&mut self, view: &View<impl Link>, outbox: &Outbox) {
        let blocks = view.height.saturating_sub(self.refilled_at);
        let refund: u64 = (self.sent)
            .extract_if(.., |(action, _)| !outbox.awaits(*action, view))
            .filter(|(action, _)| outbox.was_dropped(*action))
            .map(|(_, gas)| gas)
            .sum();
        self.spent = (self.spent)
            .saturating_sub(blocks.saturating_mul(REFILL_GAS))
            .saturating_sub(refund);
        self.refilled_at = view.height;
    }

    /// The gas of the errands that are on their way.
    pub fn gas_in_flight(&self) -> u64 {
        self.sent.iter().map(|(_, gas)| gas).sum()
    }

    fn affords(&self, errand: &Errand) -> bool {
        let budget = match errand.urgency {
            // It leaves as much as it takes, so that costly guardians cannot starve a modest one.
            Urgency::News => BUDGET_GAS.saturating_sub(errand.gas_limit),
            // This leaves room for the costliest report.
            Urgency::Proven => 20_000_000,
            Urgency::Doubtful => 12_500_000,
            // This covers the largest fail-safe.
            Urgency::FailSafe => 10_000_000,
            Urgency::Spare => 5_000_000,
        };
        self.spent.saturating_add(errand.gas_limit) <= budget
    }
}

impl Bench<'_> {
    /// For an errand to the protocol. Says whether it was sent; if not, a later block may do.
    pub fn send_unpaid(&mut self, view: &mut View<impl Link>, errand: Errand) -> Result<bool> {
        if !self.affords(view, &errand) {
            return Ok(false);
        }
        let opening = match self.opening(view, Readiness::MayOwe)? {
            Some(opening) if opening.is_sole_turn(view) => opening.as_simulated(view)?,
            _ => None,
        };
        let Some(opening) = opening else {
            return Ok(false);
        };
        self.send_in(view, &opening, &errand).map(|()| true)
    }

    /// `None` if nothing unpaid may be sent for the next block.
    pub fn opening(&self, view: &View<impl Link>, readiness: Readiness) -> Result<Option<Opening>> {
        match self.outbox.is_busy(view) {
            true => Ok(None),
            false => Opening::find(view, self.standing.seat_number(), readiness),
        }
    }

    /// A reporter has no duty, so it keeps its last fees for guardians.
    pub fn affords(&self, view: &View<impl Link>, errand: &Errand) -> bool {
        let fee = (view.link).fee(errand.gas_limit.saturating_add(self.unpaid.gas_in_flight()));
        let has_fee = match (&errand.letter, self.standing.seat_number()) {
            (Letter::Guardian(..), None) => fee <= self.standing.fee_balance,
            _ => self.standing.can_spare(fee),
        };
        has_fee && self.unpaid.affords(errand)
    }

    pub fn send_in(
        &mut self,
        view: &mut View<impl Link>,
        opening: &Opening,
        errand: &Errand,
    ) -> Result<()> {
        let (action, gas_limit) = (errand.action, errand.gas_limit);
        (self.outbox).submit(view, action, &errand.letter, gas_limit, opening.last_height)?;
        self.unpaid.spent = self.unpaid.spent.saturating_add(gas_limit);
        self.unpaid.sent.push((action, gas_limit));
        Ok(())
    }
}
