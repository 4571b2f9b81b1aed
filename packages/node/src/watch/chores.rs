//! Settling and claiming. Neither has a window, and neither changes what anyone is owed.

use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_api::response::{Alert, Node};

use super::outbox::{Action, Outbox};
use super::view::View;
use super::{Link, Result, WatchConfig};

pub(super) struct Chores {
    settle: bool,
    claim: bool,
    /// The last alerted round that is known to be settled in storage, not only in queries.
    settled: Option<u64>,
    /// The height at which a later one was first seen to be due.
    due_since: Option<u64>,
}

impl Chores {
    pub fn new(config: &WatchConfig) -> Self {
        Self {
            settle: config.settle,
            claim: config.claim,
            settled: None,
            due_since: None,
        }
    }

    pub fn perform(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        node: &Node,
        latest: Option<&Alert>,
    ) -> Result<()> {
        if outbox.awaits(Action::Claim, view) || outbox.awaits(Action::Settle, view) {
            return Ok(());
        }
        // A claim settles too.
        if self.claim && !view.is_hot_key() && !node.rewards.is_zero() {
            return outbox.send_chore(view, Action::Claim, &ExecuteMsg::Claim {});
        }
        let due =
            latest.filter(|alert| alert.settlement.is_some() && self.settled < Some(alert.round));
        match due {
            Some(alert) if self.settle => self.settle(view, outbox, node, alert.round),
            _ => Ok(()),
        }
    }

    fn settle(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        node: &Node,
        round: u64,
    ) -> Result<()> {
        let due_since = *self.due_since.get_or_insert(view.height);
        if view.height < due_since.saturating_add(deference(node)) {
            return Ok(());
        }
        if would_settle(view)? {
            return outbox.send_chore(view, Action::Settle, &ExecuteMsg::Settle {});
        }
        (self.settled, self.due_since) = (Some(round), None);
        Ok(())
    }
}

/// The blocks that a node leaves to lower seats, so that usually only one node pays for settling.
/// Seat 1 goes at once, then 2 and 3, then 4 to 7.
fn deference(node: &Node) -> u64 {
    let seat = node.seat.unwrap_or(lookout_api::limits::MAX_NODES);
    2 * u64::from(seat.checked_ilog2().unwrap_or(0))
}

/// Queries answer as if all were settled, so only a simulation tells whether it is.
fn would_settle(view: &mut View<impl Link>) -> Result<bool> {
    let simulation = (view.link).simulate(&view.post.contract, &ExecuteMsg::Settle {})?;
    Ok(simulation.events.iter().any(|event| {
        matches!(
            Event::parse(event),
            Ok(Some(Event::Settled { .. } | Event::Alerted { .. }))
        )
    }))
}
