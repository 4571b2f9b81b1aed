//! Unpaid work that calls subscribers, kept from ever costing a duty.
//!
//! The owner decides what such work costs, and an absent node how often it is due. So it has a
//! capped budget, leaves the fees for duties alone, is out of the mempool before a window opens, and
//! within a window is open to one seat a block.

use lookout_api::ExecuteMsg;
use lookout_api::config::{CommitRevealRules, Rules};
use lookout_api::response::{Phase, RoundResponse};
use lookout_game::Window;

use super::Bench;
use crate::watch::outbox::{Action, CHORE_BLOCKS, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result, windows};

/// The most that can be spent at once. Half of it covers the largest fail-safe.
const BUDGET_GAS: u64 = 20_000_000;
/// What the budget regains in a block.
const REFILL_GAS: u64 = 20_000;
/// How long a transaction may wait in the mempool during a window.
const WINDOW_BLOCKS: u64 = 3;
/// How long before a duty an errand times out. A mempool drops it only after one more block, and a
/// duty that is signed behind it fails with it.
const CLEARING_BLOCKS: u64 = 2;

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
            Urgency::Doubtful => BUDGET_GAS / 8 * 5,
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
        let Some(last_height) = last_height(view, &view.round()?, seat.unwrap_or(0))? else {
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

/// The last block that an errand may wait for. `None` if a duty is too near, or if the next block is
/// in a window and another seat's turn.
fn last_height(view: &View<impl Link>, round: &RoundResponse, seat: u32) -> Result<Option<u64>> {
    let next = view.next_height();
    let is_open = |window: Window| round.phase != Phase::Closed && window.contains(next);
    let is_in_window =
        next >= round.span.end || (round.windows.iter()).any(|each| is_open(each.window.into()));
    let members = u64::from(round.members.max(1));
    let start_height = view.post.config.start_height;
    let offset = next.saturating_sub(start_height) % view.post.clock.period;
    // A seat's turn moves with the round, and unevenly, so that it cannot keep step with its own slot.
    let number = view.next_round().unwrap_or_default().0;
    let shift = number.wrapping_add(number / members);
    let is_turn = offset.wrapping_add(shift) % members == u64::from(seat) % members;
    let patience = match (is_in_window, is_turn) {
        (true, false) => return Ok(None),
        (true, true) => WINDOW_BLOCKS,
        (false, _) => CHORE_BLOCKS,
    };
    if is_in_window && seat > 0 && may_owe_a_message(view)? {
        return Ok(None);
    }
    let mut clear = next_duty(view, is_in_window)?.saturating_sub(CLEARING_BLOCKS);
    // In so short a round, no block is that far from a duty.
    if view.post.config.period_blocks <= CLEARING_BLOCKS {
        clear = clear.max(next);
    }
    let last = (clear.min(view.height.saturating_add(patience))).min(last_as_simulated(view)?);
    Ok((last >= next).then_some(last))
}

/// The last block that can call no more subscribers than a simulation does now. Once the reveals are
/// over, an absent node could have an errand raise a fail-safe too, and so run out of gas.
fn last_as_simulated(view: &View<impl Link>) -> Result<u64> {
    let (clock, rules) = (view.post.clock, &view.post.config.rules);
    let (Rules::CommitReveal(rules), Some(round)) = (rules, clock.round_at(view.height)) else {
        return Ok(u64::MAX);
    };
    let (_, reveals) = windows::of(clock, rules, round)?;
    Ok(match reveals.is_over(view.height) {
        true => u64::MAX,
        false => reveals.end.saturating_sub(1),
    })
}

/// Whether a message for the next block's window may still have to be sent. It may be waiting for the
/// source or the enclave, and must not then find an errand ahead of it.
fn may_owe_a_message(view: &View<impl Link>) -> Result<bool> {
    match &view.post.config.rules {
        Rules::Lockstep(rules) => may_owe_an_alert(view, rules.window_blocks),
        Rules::Sequential(rules) => may_owe_an_alert(view, rules.slot_blocks),
        Rules::CommitReveal(rules) => owes_a_ballot(view, rules),
    }
}

/// Never where the window leaves an errand no other time.
fn may_owe_an_alert(view: &View<impl Link>, window_blocks: u32) -> Result<bool> {
    let has_gap = u64::from(window_blocks) + CLEARING_BLOCKS <= view.post.config.period_blocks;
    Ok(has_gap && view.can_alert()?)
}

fn owes_a_ballot(view: &View<impl Link>, rules: &CommitRevealRules) -> Result<bool> {
    let Some(round) = view.next_round() else {
        return Ok(false);
    };
    let (commits, _) = windows::of(view.post.clock, rules, round)?;
    let is_committing = commits.contains(view.next_height());
    Ok(match view.commitment(round)? {
        None => is_committing,
        Some(published) => !is_committing && !published.revealed,
    })
}

/// The first height after the next at which a window of this node may open.
fn next_duty(view: &View<impl Link>, is_in_window: bool) -> Result<u64> {
    let (config, next) = (&view.post.config, view.next_height());
    let Some(round) = view.next_round() else {
        return Ok(config.start_height);
    };
    let start = view.post.clock.start_of(round)?;
    let within_round = match &config.rules {
        Rules::Sequential(_) if is_in_window => view.slot(round)?.map(|slot| slot.start),
        Rules::CommitReveal(rules) => Some(start.saturating_add(rules.commit_blocks.into())),
        Rules::Sequential(_) | Rules::Lockstep(_) => None,
    };
    let next_round = start.saturating_add(config.period_blocks);
    Ok(within_round.filter(|at| *at > next).unwrap_or(next_round))
}
