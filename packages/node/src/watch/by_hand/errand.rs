//! Seeing one alert through, block by block.

use std::time::Instant;

use super::turn::next_turn;
use super::{AlertByHand, Alerted, Awaited};
use crate::chain::{Receipt, Submitted};
use crate::watch::duty::{self, Desk};
use crate::watch::evidence::Candidates;
use crate::watch::form::Form;
use crate::watch::gas::Budget;
use crate::watch::live::Wire;
use crate::watch::monitor::{Metrics, Outcome};
use crate::watch::outbox::{Action, Ending, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

/// The second goes without notices, or with more gas.
const PAID_TRIES: u32 = 2;

pub(super) struct Errand<'a> {
    alert: &'a AlertByHand,
    candidates: Candidates,
    outbox: Outbox,
    started: Instant,
    awaited: Option<Awaited>,
    /// A later one may fail only because an earlier one has landed.
    sent: Vec<(Submitted, Form)>,
    paid_tries: u32,
    /// What became of the last try.
    failure: Option<WatchError>,
}

impl<'a> Errand<'a> {
    pub fn new(alert: &'a AlertByHand, wire: &Wire) -> Self {
        let mut candidates = Candidates::default();
        candidates.offer(alert.evidence.clone(), 0, 0);
        Self {
            alert,
            candidates,
            outbox: Outbox::new(Budget::new(wire, alert.extra_gas), Metrics::default()),
            started: Instant::now(),
            awaited: None,
            sent: Vec::new(),
            paid_tries: 0,
            failure: None,
        }
    }

    pub fn step(
        &mut self,
        view: &mut View<Wire>,
        tell: impl FnMut(u64, Awaited),
    ) -> Result<Option<Alerted>> {
        self.note_pending();
        let ending = match self.outbox.follow_up(view) {
            Ok(mut endings) => endings.pop(),
            // While a transaction may land, an endpoint's trouble is waited out.
            Err(_) if self.outbox.awaits(Action::Alert, view) => None,
            Err(error) => return Err(self.explain(view.link, error)),
        };
        self.note_pending();
        if let Some(ending) = ending
            && let Some(alerted) = self.conclude(view, ending)?
        {
            return Ok(Some(alerted));
        }
        if self.outbox.pending(Action::Alert).is_none() {
            self.await_turn(view, tell)?;
        }
        let desk = Desk {
            candidates: &self.candidates,
            outbox: &mut self.outbox,
            booth: None,
        };
        match duty::perform(view, desk) {
            Err(error) if self.outbox.pending(Action::Alert).is_none() => Err(error),
            _ => Ok(None),
        }
    }

    /// Asks again after each block: the roster, and with it a slot, may have changed, or the incident paid.
    fn await_turn(
        &mut self,
        view: &mut View<Wire>,
        mut tell: impl FnMut(u64, Awaited),
    ) -> Result<()> {
        let turn = next_turn(view, &self.alert.evidence);
        let turn = turn.map_err(|error| self.failure.take().unwrap_or(error))?;
        let is_new = self.awaited.replace(turn) != Some(turn);
        if let Some(missed) =
            (self.failure).take_if(|it| is_new && matches!(it, WatchError::MissedWindow { .. }))
        {
            return Err(missed);
        }
        if is_new {
            // Better to hear of an empty account before the wait than after it.
            view.link.rpc().account(view.link.address())?;
        }
        if turn.window.contains(view.next_height()) {
            return Ok(());
        }
        if is_new {
            tell(view.height, turn);
        }
        if self.started.elapsed() >= self.alert.wait && view.link.withdraw() {
            return Err(self.failure.take().unwrap_or(WatchError::NotInTime {
                seconds: self.alert.wait.as_secs(),
                height: view.height,
                turn: turn.to_string(),
            }));
        }
        Ok(())
    }

    /// `None` if there is another try.
    fn conclude(&mut self, view: &View<Wire>, ending: Ending) -> Result<Option<Alerted>> {
        let hash = ending.tx.hash.clone();
        let is_dropped = matches!(ending.outcome, Outcome::Dropped);
        let mut tries = std::mem::take(&mut self.sent);
        tries.retain(|(tx, _)| tx.hash != hash);
        tries.extend((!is_dropped).then_some((ending.tx, ending.form)));
        let mut last = None;
        for (tx, form) in tries {
            last = self.receipt(view, &tx);
            if let Some(receipt) = last.take_if(|receipt| receipt.code == 0) {
                let is_without_notices = form == Form::WithoutNotices;
                return Ok(Some(Alerted {
                    receipt,
                    is_without_notices,
                }));
            }
        }
        let reason = match (last, ending.outcome) {
            (_, Outcome::Dropped) => {
                self.failure = Some(WatchError::MissedWindow { hash });
                return Ok(None);
            }
            (Some(receipt), _) => receipt.log,
            (_, Outcome::Landed) => {
                let reason =
                    "the contract shows the alert, and no endpoint gives its receipt".into();
                return Err(WatchError::FateUnknown { hash, reason });
            }
            _ => "another transaction took its sequence, or it has no receipt".into(),
        };
        let failure = WatchError::AlertFailed { hash, reason };
        self.paid_tries += 1;
        if self.paid_tries == PAID_TRIES {
            return Err(failure);
        }
        self.failure = Some(failure);
        Ok(None)
    }

    fn receipt(&self, view: &View<Wire>, tx: &Submitted) -> Option<Receipt> {
        let first = self.awaited.map_or(view.height, |it| it.window.start);
        view.link
            .trace(tx, first..=view.height.min(tx.timeout_height))
            .ok()?
    }

    fn note_pending(&mut self) {
        let is_new =
            |(tx, _): &(&Submitted, Form)| self.sent.iter().all(|(it, _)| it.hash != tx.hash);
        let new = self.outbox.pending(Action::Alert).filter(is_new);
        self.sent.extend(new.map(|(tx, form)| (tx.clone(), form)));
    }

    /// Once a transaction may be in a mempool, every error names its hash.
    pub fn explain(&self, wire: &Wire, error: WatchError) -> WatchError {
        let pending = self
            .outbox
            .pending(Action::Alert)
            .map(|(tx, _)| tx.hash.clone());
        match pending.or_else(|| wire.launched_hash()) {
            Some(hash) => WatchError::FateUnknown {
                hash,
                reason: error.to_string(),
            },
            None => error,
        }
    }
}
