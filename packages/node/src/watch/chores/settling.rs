//! Settling and claiming.

use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_api::response::Alert;

use super::unpaid::{Errand, Urgency};
use super::{Bench, deference};
use crate::watch::gas::{Budget, Gas};
use crate::watch::outbox::{Action, Letter};
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchConfig};

pub struct Settling {
    settle: bool,
    claim: bool,
    /// The last alerted round that is known to be settled in storage, not only in queries.
    settled: Option<u64>,
    /// The height at which a later one was first seen to be due.
    due_since: Option<u64>,
}

impl Settling {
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
        bench: &mut Bench,
        latest: Option<&Alert>,
    ) -> Result<()> {
        let Some(node) = &bench.standing.node else {
            return Ok(());
        };
        if bench.outbox.awaits(Action::Claim, view) || bench.outbox.awaits(Action::Settle, view) {
            return Ok(());
        }
        // A claim settles too.
        if self.claim && !view.is_hot_key() && !node.rewards.is_zero() {
            let msg = ExecuteMsg::Claim {};
            let (form, trial) =
                (bench.outbox.pricer(Action::Claim)).chore(view, &msg, Budget::try_out)?;
            return send(
                view,
                bench,
                Action::Claim,
                Letter::Protocol(msg, form),
                trial.gas,
            );
        }
        let due =
            latest.filter(|alert| alert.settlement.is_some() && self.settled < Some(alert.round));
        match due {
            Some(alert) if self.settle => self.settle(view, bench, alert.round),
            _ => Ok(()),
        }
    }

    fn settle(&mut self, view: &mut View<impl Link>, bench: &mut Bench, round: u64) -> Result<()> {
        let due_since = *self.due_since.get_or_insert(view.height);
        if view.height < due_since.saturating_add(deference(bench.standing.node.as_ref())) {
            return Ok(());
        }
        // Queries answer as if all were settled, so only a simulation tells whether it is.
        let msg = ExecuteMsg::Settle {};
        let (form, trial) =
            (bench.outbox.pricer(Action::Settle)).chore(view, &msg, Budget::try_out)?;
        if (trial.events.iter()).any(|event| matches!(event, Event::Settled { .. })) {
            return send(
                view,
                bench,
                Action::Settle,
                Letter::Protocol(msg, form),
                trial.gas,
            );
        }
        (self.settled, self.due_since) = (Some(round), None);
        Ok(())
    }
}

/// One that raises a fail-safe costs whatever the owner likes, as often as an absent node likes.
fn send(
    view: &mut View<impl Link>,
    bench: &mut Bench,
    action: Action,
    letter: Letter,
    gas: Gas,
) -> Result<()> {
    if !gas.is_for_subscribers {
        return bench.outbox.send_chore(view, action, &letter, gas.limit);
    }
    let errand = Errand {
        action,
        letter,
        gas_limit: gas.limit,
        urgency: Urgency::FailSafe,
    };
    bench.send_unpaid(view, errand).map(drop)
}
