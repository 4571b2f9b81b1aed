//! When an errand may be sent, so that it delays neither this node's duty nor another's.
//!
//! An account's transactions land in order, so an errand must be out of the mempool before the node's
//! own window. And blocks fill by the gas asked for, so in anyone's window the nodes take turns.

use lookout_api::config::{CommitRevealRules, Rules};
use lookout_api::limits::MAX_PAGE;
use lookout_api::response::Phase;
use lookout_game::Window;
use sha2::{Digest, Sha256};

use crate::watch::monitor::Standing;
use crate::watch::outbox::{CHORE_BLOCKS, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result, windows};

/// How long a transaction may wait in the mempool during a window.
const WINDOW_BLOCKS: u64 = 3;
/// How long before a duty an errand times out. A mempool drops it only after one more block, and a
/// duty that is signed behind it fails with it.
const CLEARING_BLOCKS: u64 = 2;
/// Within this many blocks of those that it keeps free, a node has little time to spare.
const NEAR_BLOCKS: u64 = 3;
/// Reporters without a seat take turns as if there were this many of them.
const REPORTERS: u64 = 4;

/// Where the node stands with its duty, as far as the errand's sender knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Readiness {
    /// It may be waiting for its source or its enclave, and must not then find an errand ahead of it.
    MayOwe,
    /// Its source has answered, and nothing that it gave counts in this window.
    HasNoAlert,
}

/// Leave to send for the next block, if it is the node's turn.
pub struct Opening {
    /// The last block that the errand may wait for.
    pub last_height: u64,
    /// Whether the node's own duty may be only a few blocks away.
    pub is_near_duty: bool,
    /// Whether some node's duty may need the same block.
    is_near_window: bool,
    seat: Option<u32>,
    pub members: u32,
}

impl Opening {
    /// `None` if the next block is kept free for the node's own duty.
    pub fn find(
        view: &View<impl Link>,
        outbox: &Outbox,
        standing: &Standing,
        readiness: Readiness,
    ) -> Result<Option<Self>> {
        match outbox.is_busy(view) {
            true => Ok(None),
            false => Self::by_timetable(view, standing, readiness),
        }
    }

    /// As [`Self::find`], whatever is in the outbox.
    pub fn by_timetable(
        view: &View<impl Link>,
        standing: &Standing,
        readiness: Readiness,
    ) -> Result<Option<Self>> {
        let (round, next, seat) = (view.round()?, view.next_height(), standing.seat_number());
        let is_open = |window: Window| round.phase != Phase::Closed && window.contains(next);
        let is_in_window = next >= round.span.end
            || (round.windows.iter()).any(|each| is_open(each.window.into()));
        let patience = match (is_in_window, seat) {
            (false, _) => CHORE_BLOCKS,
            (true, None) => WINDOW_BLOCKS,
            (true, Some(_)) => patience_in_window(view, readiness)?,
        };
        let next_window = next_window(view, is_in_window && seat.is_some())?;
        let clear = next_window.saturating_sub(CLEARING_BLOCKS);
        // Without a seat there is no duty to delay, and in a very short round no block is clear of one.
        let is_exempt = seat.is_none() || view.post.config.period_blocks <= CLEARING_BLOCKS;
        let latest = if is_exempt { clear.max(next) } else { clear };
        let last_height = latest.min(view.height.saturating_add(patience));
        if last_height < next {
            return Ok(None);
        }
        let members = match view.is_opening() {
            true => view.members()?,
            false => round.members,
        };
        Ok(Some(Self {
            last_height,
            is_near_duty: seat.is_some()
                && (clear < next + NEAR_BLOCKS || patience < WINDOW_BLOCKS),
            is_near_window: is_in_window || clear < next,
            seat,
            members: members.max(1),
        }))
    }

    /// For a message to the protocol, whose cost depends on the block that it lands in.
    pub fn while_simulated(mut self, view: &View<impl Link>) -> Result<Option<Self>> {
        self.last_height = self.last_height.min(last_as_simulated(view)?);
        Ok((self.last_height >= view.next_height()).then_some(self))
    }

    /// For what only one node needs to send, and can wait: near a window, one seat a block.
    pub fn is_sole_turn(&self, view: &View<impl Link>) -> bool {
        let seat = self.seat.unwrap_or(0).into();
        !self.is_near_window || is_turn(view, seat, self.members.into(), 1)
    }

    /// For what cannot wait: the gas that the node may ask of the next block.
    ///
    /// Near a window, `room` is cut into equal places of at least `usual` gas, which go round. They do
    /// not depend on what a node has to send, so no choice of sizes lets all of them overrun it. Where
    /// windows fill the round, one more node may ask for up to `widest`, which could otherwise never go.
    pub fn allowance(
        &self,
        view: &View<impl Link>,
        room: u64,
        usual: u64,
        widest: u64,
    ) -> Result<u64> {
        if !self.is_near_window {
            return Ok(u64::MAX);
        }
        let count = self.seat.map_or(REPORTERS, |_| self.members.into());
        let index = match self.seat {
            None => lot(view.link.address()),
            Some(_) if room / count >= usual.max(widest) => return Ok(room / count),
            // Counting the seats ahead would take many queries, and few of them are likely to be empty.
            Some(seat) if self.members > MAX_PAGE => seat.into(),
            Some(_) => view.members_ahead()?,
        };
        let places = (room / usual.max(1)).min(count);
        let share = match is_turn(view, index, count, places) {
            true => room / places,
            false => 0,
        };
        let is_extra = !has_a_clear_block(view) && is_turn(view, index, count, 1);
        Ok(if is_extra { share.max(widest) } else { share })
    }
}

/// What all nodes together may ask for a payroll near a window, of the gas that the duties leave. It comes
/// out of their half for reports.
pub fn payroll_room(spare_gas: u64) -> u64 {
    spare_gas / 8
}

/// Whether a round has a block that is clear of every window.
fn has_a_clear_block(view: &View<impl Link>) -> bool {
    let window_blocks = match &view.post.config.rules {
        Rules::Lockstep(rules) => rules.window_blocks,
        Rules::CommitReveal(rules) => rules.commit_blocks.saturating_add(rules.reveal_blocks),
        Rules::Sequential(_) => return false,
    };
    leaves_time(view, window_blocks)
}

fn leaves_time(view: &View<impl Link>, window_blocks: u32) -> bool {
    u64::from(window_blocks) + CLEARING_BLOCKS <= view.post.config.period_blocks
}

/// Whether the next block's `places` go to the `index`th of `count` senders.
fn is_turn(view: &View<impl Link>, index: u64, count: u64, places: u64) -> bool {
    let since_start = (view.next_height()).saturating_sub(view.post.config.start_height);
    let offset = since_start % view.post.clock.period;
    // A turn moves with the round, and unevenly, so that it cannot keep step with the node's own slot.
    let round = view.next_round().unwrap_or_default().0;
    let step = offset.wrapping_add(round).wrapping_add(round / count) % count;
    let places = places.min(count);
    (step * places + count - index % count) % count < places
}

/// Stands in for a seat.
fn lot(address: &str) -> u64 {
    Sha256::digest(address)[0].into()
}

/// For how many blocks an errand may wait, where the next one may be in the node's own window.
fn patience_in_window(view: &View<impl Link>, readiness: Readiness) -> Result<u64> {
    let Some(round) = view.next_round() else {
        return Ok(WINDOW_BLOCKS);
    };
    let window_blocks = match &view.post.config.rules {
        Rules::CommitReveal(rules) if owes_a_ballot(view, rules)? => return Ok(0),
        Rules::CommitReveal(_) => return Ok(WINDOW_BLOCKS),
        Rules::Lockstep(rules) => rules.window_blocks,
        Rules::Sequential(rules) => rules.slot_blocks,
    };
    if !leaves_time(view, window_blocks) || !view.can_alert()? {
        return Ok(WINDOW_BLOCKS);
    }
    if readiness == Readiness::MayOwe {
        return Ok(0);
    }
    let window = windows::for_alert(view, round)?;
    // Should the errand stick and evidence count after all, two blocks are left for the alert.
    let is_early = |window: Window| view.next_height() + CLEARING_BLOCKS + 2 <= window.end;
    Ok(window.is_some_and(is_early).into())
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
fn next_window(view: &View<impl Link>, may_have_a_slot: bool) -> Result<u64> {
    let (config, next) = (&view.post.config, view.next_height());
    let Some(round) = view.next_round() else {
        return Ok(config.start_height);
    };
    let start = view.post.clock.start_of(round)?;
    let within_round = match &config.rules {
        Rules::Sequential(_) if may_have_a_slot => view.slot(round)?.map(|slot| slot.start),
        Rules::CommitReveal(rules) => Some(start.saturating_add(rules.commit_blocks.into())),
        Rules::Sequential(_) | Rules::Lockstep(_) => None,
    };
    let next_round = start.saturating_add(config.period_blocks);
    Ok(within_round.filter(|at| *at > next).unwrap_or(next_round))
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
