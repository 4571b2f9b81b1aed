//! Unpaid work that calls subscribers, kept from ever costing a duty.
//!
//! The owner decides what such work costs, and an absent node how often it is due. So it has a
//! capped budget, leaves the fees for duties alone, is out of the mempool before a window opens, and
//! within a window is open to one seat a block.

use lookout_api::ExecuteMsg;
use lookout_api::config::Rules;
use lookout_api::response::{Phase, RoundResponse};
use lookout_game::Window;

use super::Bench;
use crate::watch::outbox::{Action, CHORE_BLOCKS, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// The most that can be spent at once. Half of it covers the largest fail-safe.
const BUDGET_GAS: u64 = 20_000_000;
/// What the budget regains in a block.
const REFILL_GAS: u64 = 20_000;
/// How long a transaction may wait in the mempool during a window.
const WINDOW_BLOCKS: u64 = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Proven,
    /// These are free to raise, so they leave half of the budget to proven incidents.
    FailSafe,
}

pub struct Errand {
    pub action: Action,
    pub msg: ExecuteMsg,
    pub gas_limit: u64,
    pub urgency: Urgency,
}

#[derive(Default)]
pub struct Unpaid {
    spent: u64,
    refilled_at: u64,
    /// The last errand and its gas, until its fate is known.
    sent: Option<(Action, u64)>,
}

impl Unpaid {
    pub fn refill(&mut self, view: &View<impl Link>, outbox: &Outbox) {
        let blocks = view.height.saturating_sub(self.refilled_at);
        let ended = self
            .sent
            .take_if(|(action, _)| !outbox.awaits(*action, view));
        let refund = ended.filter(|(action, _)| outbox.was_dropped(*action));
        self.spent = (self.spent)
            .saturating_sub(blocks.saturating_mul(REFILL_GAS))
            .saturating_sub(refund.map_or(0, |(_, gas)| gas));
        self.refilled_at = view.height;
    }

    fn affords(&self, errand: &Errand) -> bool {
        let budget = match errand.urgency {
            Urgency::Proven => BUDGET_GAS,
            Urgency::FailSafe => BUDGET_GAS / 2,
        };
        self.spent.saturating_add(errand.gas_limit) <= budget
    }
}

impl Bench<'_> {
    /// Says whether it was sent. If not, a later block may do.
    pub fn send_unpaid(&mut self, view: &mut View<impl Link>, errand: Errand) -> Result<bool> {
        let fee = view.link.fee(errand.gas_limit);
        let is_affordable = self.unpaid.affords(&errand) && self.standing.can_spare(fee);
        if !is_affordable || self.outbox.is_busy(view) {
            return Ok(false);
        }
        let seat = self.standing.node.as_ref().and_then(|node| node.seat);
        let Some(last_height) = last_height(view, &view.round()?, seat.unwrap_or(0)) else {
            return Ok(false);
        };
        let Errand {
            action, gas_limit, ..
        } = errand;
        (self.outbox).submit(view, action, &errand.msg, gas_limit, last_height)?;
        self.unpaid.spent = self.unpaid.spent.saturating_add(gas_limit);
        self.unpaid.sent = Some((action, gas_limit));
        Ok(true)
    }
}

/// The last block that an errand may wait for; `None` if the next is in a window, and another
/// seat's turn.
fn last_height(view: &View<impl Link>, round: &RoundResponse, seat: u32) -> Option<u64> {
    let next = view.next_height();
    let is_open = |window: Window| round.phase != Phase::Closed && window.contains(next);
    let is_in_window =
        next >= round.span.end || (round.windows.iter()).any(|each| is_open(each.window.into()));
    // The round's number keeps a seat's turn from falling on the same block of every round.
    let members = u64::from(round.members.max(1));
    let is_turn = next.wrapping_add(round.round) % members == u64::from(seat) % members;
    let patience = match is_in_window {
        true => is_turn.then_some(WINDOW_BLOCKS)?,
        false => CHORE_BLOCKS,
    };
    let opening = next_opening(view, is_in_window);
    Some((view.height.saturating_add(patience)).min(opening.saturating_sub(1)))
}

/// The first height after the next at which a window or a slot opens.
fn next_opening(view: &View<impl Link>, is_in_window: bool) -> u64 {
    let (config, next) = (&view.post.config, view.next_height());
    let offset = next.saturating_sub(config.start_height) % view.post.clock.period;
    let within_round = match &config.rules {
        Rules::Sequential(rules) if is_in_window => {
            (offset + 1).checked_next_multiple_of(rules.slot_blocks.into())
        }
        Rules::CommitReveal(rules) => Some(rules.commit_blocks.into()).filter(|at| *at > offset),
        Rules::Sequential(_) | Rules::Lockstep(_) => None,
    };
    next.saturating_add(within_round.unwrap_or(config.period_blocks) - offset)
}
