//! Settling and claiming.

use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_api::response::Alert;
use lookout_api::subscriber::Cause;

use super::timing::{Opening, Readiness};
use super::unpaid::{Errand, Urgency};
use super::{Bench, deference};
use crate::watch::form::Form;
use crate::watch::gas::{Budget, Trial};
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

    pub fn is_idle(&self) -> bool {
        self.due_since.is_none()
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
        if may_raise_a_fail_safe(view, bench, latest)
            && Opening::find(view, bench.outbox, bench.standing, Readiness::MayOwe)?.is_none()
        {
            return Ok(());
        }
        // A claim settles too.
        if self.claim && !view.is_hot_key() && !node.rewards.is_zero() {
            let draft = Draft::prepare(view, bench, Action::Claim, ExecuteMsg::Claim {})?;
            return draft.send(view, bench);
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
        let draft = Draft::prepare(view, bench, Action::Settle, ExecuteMsg::Settle {})?;
        if draft.settles() {
            return draft.send(view, bench);
        }
        (self.settled, self.due_since) = (Some(round), None);
        Ok(())
    }
}

/// Whether even a simulation may call subscribers. The node's own commits have raised any earlier one.
fn may_raise_a_fail_safe(view: &View<impl Link>, bench: &Bench, latest: Option<&Alert>) -> bool {
    let is_recent =
        |alert: &Alert| alert.cause == Cause::MissingReveals && alert.round >= view.last_round();
    !bench.standing.subscribers.is_empty() && latest.is_some_and(is_recent)
}

/// A `settle` or a `claim` that has been simulated.
struct Draft {
    action: Action,
    msg: ExecuteMsg,
    form: Form,
    trial: Trial,
}

impl Draft {
    fn prepare(
        view: &mut View<impl Link>,
        bench: &mut Bench,
        action: Action,
        msg: ExecuteMsg,
    ) -> Result<Self> {
        let (form, trial) = (bench.outbox.pricer(action)).chore(view, &msg, Budget::try_out)?;
        Ok(Self {
            action,
            msg,
            form,
            trial,
        })
    }

    fn settles(&self) -> bool {
        (self.trial.events.iter()).any(|event| matches!(event, Event::Settled { .. }))
    }

    /// One that raises a fail-safe costs whatever the owner likes, as often as an absent node likes.
    fn send(self, view: &mut View<impl Link>, bench: &mut Bench) -> Result<()> {
        let (action, gas) = (self.action, self.trial.gas);
        let letter = Letter::Protocol(self.msg, self.form);
        if self.form == Form::Plain && !gas.is_for_subscribers {
            return bench.outbox.send_chore(view, action, &letter, gas.limit);
        }
        let Some(opening) = bench.turn(view)? else {
            return Ok(());
        };
        let errand = Errand {
            action,
            letter,
            gas_limit: gas.limit,
            urgency: Urgency::FailSafe,
        };
        bench.send_unpaid(view, &opening, errand).map(drop)
    }
}
