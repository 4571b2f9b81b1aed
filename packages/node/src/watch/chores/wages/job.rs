//! Which of its two messages a payroll is due, and what each may cost.

use lookout_api::response::{Node, NodeStatus};
use lookout_payroll::msg::ExecuteMsg;
use lookout_payroll::response::ConfigResponse;

use crate::watch::outbox::Action;
use crate::watch::tariff::{bare_payroll_gas, epochs_to_wait};
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// What a check-in adds in the round in which the node gave notice, to prove that its duty has begun.
const FRESH_NOTICE_GAS: u64 = 130_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Job {
    CheckIn,
    Collect,
}

impl Job {
    pub fn action(self) -> Action {
        match self {
            Self::CheckIn => Action::CheckIn,
            Self::Collect => Action::Collect,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::CheckIn => "check-in",
            Self::Collect => "collection",
        }
    }

    /// The limit of a first try.
    pub fn gas(self, view: &View<impl Link>, node: Option<&Node>) -> u64 {
        let is_fresh = node.is_some_and(|node| end_of_notice_round(view, node).is_some());
        let extra = if self == Self::CheckIn && is_fresh {
            FRESH_NOTICE_GAS
        } else {
            0
        };
        usual_gas(view).saturating_add(view.link.with_margin(extra))
    }

    pub fn message(self, node: Option<String>) -> ExecuteMsg {
        match self {
            Self::CheckIn => ExecuteMsg::CheckIn { node },
            Self::Collect => ExecuteMsg::Collect { node },
        }
    }
}

pub fn usual_gas(view: &View<impl Link>) -> u64 {
    view.link
        .with_margin(bare_payroll_gas(view.post.config.params.max_nodes))
}

/// The usual fee, if it is known to be paid in the same denomination as the wages.
pub fn comparable_fee(view: &View<impl Link>, terms: &ConfigResponse) -> Option<u128> {
    (view.link.fee_denom() == Some(&terms.denom)).then(|| view.link.fee(usual_gas(view)))
}

pub fn is_on_duty(node: &Node) -> bool {
    matches!(node.status, NodeStatus::OnDuty | NodeStatus::Leaving)
}

/// The first height after the round in which the node gave notice, if the next block is in that round.
fn end_of_notice_round(view: &View<impl Link>, node: &Node) -> Option<u64> {
    let config = &view.post.config;
    let unbonding = (config.period_blocks).saturating_mul(config.params.unbonding_rounds.into());
    Some(node.leaves_at_height?.saturating_sub(unbonding)).filter(|end| view.next_height() < *end)
}

/// A node's place on the payroll, for the next block.
pub struct Payslip<'a> {
    pub terms: &'a ConfigResponse,
    pub epoch: u64,
    pub node: Option<&'a Node>,
    pub owed: u128,
    pub has_checked_in: bool,
}

impl Payslip<'_> {
    /// The first height at which the payroll would take this epoch's check-in, unless none is due.
    pub fn check_in_from(&self, view: &View<impl Link>) -> Result<Option<u64>> {
        let stays =
            |node: &Node| (node.leaves_at_height).is_none_or(|end| view.next_height() < end);
        let is_due = |node: &&Node| is_on_duty(node) && stays(node) && !self.has_checked_in;
        let Some(node) = self.node.filter(is_due) else {
            return Ok(None);
        };
        // A node that stakes and gives notice in one round is "leaving" before its duty begins.
        Ok(Some(match end_of_notice_round(view, node) {
            Some(end) if view.next_round().is_none() || !view.is_on_duty()? => end,
            _ => 0,
        }))
    }

    /// `collected_in` is the epoch of the last collection. Without one the first wage goes at once, which
    /// shows that the whole way works.
    pub fn is_worth_collecting(&self, view: &View<impl Link>, collected_in: Option<u64>) -> bool {
        let wait = epochs_to_wait(self.owed, comparable_fee(view, self.terms));
        let has_waited = collected_in.is_none_or(|last| wait <= self.epoch.saturating_sub(last));
        self.owed > 0 && (has_waited || self.earns_no_more())
    }

    /// Whether a collection would leave the watcher's own key with more for fees.
    pub fn would_refill(&self, view: &View<impl Link>) -> bool {
        !view.is_hot_key() && comparable_fee(view, self.terms).is_some_and(|fee| fee < self.owed)
    }

    /// A node that is leaving does not wait for the end, as its watcher may be stopped right then.
    fn earns_no_more(&self) -> bool {
        let next_epoch = self.terms.span_of(self.epoch).end;
        let is_last = |node: &Node| node.leaves_at_height.is_some_and(|end| end <= next_epoch);
        (self.node).is_none_or(|node| node.seat.is_none() || is_last(node))
    }
}
