//! Sending a duty: for the next block, or prepared for a later one.
//!
//! What is prepared goes out before the watcher has read the last block. That is only a head start. The
//! step for that block works the duty out again, and sends it anew if the block has changed what it takes.
//!
//! If the last block ends the duty, as when the slot before the node's alerts in it, what went out fails
//! and costs its fee.

use std::time::Duration;

use lookout_api::ExecuteMsg;
use lookout_api::config::Params;
use lookout_game::{Round, Window};

use super::prepared::{Prepared, Stage};
use super::{Action, Duty, Letter, Outbox};
use crate::watch::pricing::{Pricer, Terms};
use crate::watch::view::View;
use crate::watch::{Link, Result, turns};

impl Outbox {
    /// Whether the duty need not be worked out for the view's block.
    pub fn has_in_hand(&self, action: Action, view: &View<impl Link>) -> bool {
        self.awaits(action, view) && self.sent_unseen(action, view).is_none()
    }

    /// The message that has gone out for the next block on an earlier block's word.
    pub fn sent_unseen(&self, action: Action, view: &View<impl Link>) -> Option<&ExecuteMsg> {
        let prepared = self.prepared.as_ref()?;
        let is_it = (prepared.action, prepared.stage) == (action, Stage::Sent);
        (is_it && prepared.window.start == view.next_height()).then_some(&prepared.msg)
    }

    /// Whether a transaction for this round's duty is prepared, or has gone out.
    pub fn has_tried(&self, action: Action, round: Round) -> bool {
        let is_prepared = |it: &Prepared| (it.action, it.round) == (action, round);
        self.prepared.as_ref().is_some_and(is_prepared)
            || self.tries.get(&action).is_some_and(|(of, _)| *of == round)
    }

    /// The round of a prepared vote that no endpoint has seen, and that is out of date. It is given once.
    pub fn take_held_back(&mut self) -> Option<Round> {
        self.held_back.take()
    }

    /// From now on the duty counts as missed unless it is done, whatever keeps it from being sent.
    pub fn owe(&mut self, action: Action, view: &View<impl Link>, window: Window) {
        if !view.is_looking_ahead() {
            (self.record).owe(action, view.next_round().unwrap_or_default(), window);
        }
    }

    /// The last block has ended the duty, so the failure of what went out unseen is no miss.
    pub fn excuse(&mut self, action: Action, view: &View<impl Link>) {
        if self.sent_unseen(action, view).is_some() {
            self.record.forget(action);
        }
    }

    /// Sends a transaction that cannot land after its window, unless it is other nodes' turn. A view that
    /// looks ahead prepares it.
    pub fn send_duty(&mut self, view: &mut View<impl Link>, duty: Duty) -> Result<()> {
        if view.is_looking_ahead() {
            return self.prepare(view, duty);
        }
        let (action, round) = (duty.action, view.next_round().unwrap_or_default());
        self.owe(action, view, duty.window);
        let is_unseen = self.sent_unseen(action, view).is_some();
        let earlier = (self.tries.get(&action)).filter(|(of, _)| *of == round && !is_unseen);
        // A mempool keeps an expired transaction for one more block, and one behind it fails with it.
        let is_clearing = earlier.is_some_and(|(_, last_height)| *last_height == view.height)
            && self.was_dropped(action);
        let terms = self.terms(view, &duty, earlier.is_some())?;
        if (self.prepared.take_if(|_| is_unseen)).is_some_and(|it| it.will_do(&duty, &terms)) {
            return Ok(());
        }
        if is_clearing || !turns::has_come(view, duty.window, terms.gas, self.budget.block_gas)? {
            self.waited_at = Some(view.height);
            return Ok(());
        }
        let letter = Letter::Protocol(duty.msg, terms.form);
        self.submit(view, action, &letter, terms.gas.limit, terms.last_height)?;
        self.tries.insert(action, (round, terms.last_height));
        Ok(())
    }

    /// Withdraws the prepared duty, unless this step has found it due again.
    pub fn withdraw_stale(&mut self, view: &mut View<impl Link>) {
        (self.prepared).take_if(|it| match it.stage {
            Stage::Waiting(due_at) => due_at != view.height && view.link.withdraw(),
            Stage::Sent => false,
        });
    }

    /// Takes over the prepared duty once its block has come. Returns its action if it may have landed already.
    pub(super) fn release(&mut self, view: &mut View<impl Link>) -> Result<Option<Action>> {
        let next = view.next_height();
        (self.prepared).take_if(|it| it.stage == Stage::Sent && it.window.start != next);
        let is_due = |it: &mut Prepared| it.stage != Stage::Sent && it.window.start <= next;
        let Some(mut prepared) = self.prepared.take_if(is_due) else {
            return Ok(None);
        };
        let (action, round, form) = (prepared.action, prepared.round, prepared.form);
        self.record.owe(action, round, prepared.window);
        let Some(tx) = view.link.release()? else {
            self.held_back = Some(round);
            return Ok(None);
        };
        self.tries.insert(action, (round, tx.timeout_height));
        self.note_sent(action, round, tx, form, view.height);
        prepared.stage = Stage::Sent;
        self.prepared = Some(prepared).filter(|it| it.window.start == next);
        Ok(self.prepared.is_none().then_some(action))
    }

    fn prepare(&mut self, view: &mut View<impl Link>, duty: Duty) -> Result<()> {
        let terms = self.terms(view, &duty, false)?;
        let is_waiting = (self.prepared.as_ref()).is_some_and(|it| it.stage != Stage::Sent);
        if !turns::has_come(view, duty.window, terms.gas, self.budget.block_gas)?
            || (is_waiting && !view.link.withdraw())
        {
            return Ok(());
        }
        self.prepared = None;
        let blocks = Window {
            start: view.next_height(),
            end: terms.last_height.saturating_add(1),
        };
        let (contract, msg) = (&view.post.contract, terms.form.wrap(&duty.msg));
        let patience = patience(duty.action, &view.post.config.params);
        (view.link).prepare(contract, &msg, terms.gas.limit, blocks, patience)?;
        self.prepared = Some(Prepared {
            action: duty.action,
            msg: duty.msg,
            round: view.next_round().unwrap_or_default(),
            window: duty.window,
            form: terms.form,
            gas_limit: terms.gas.limit,
            stage: Stage::Waiting(view.height),
        });
        Ok(())
    }

    fn terms(
        &mut self,
        view: &mut View<impl Link>,
        duty: &Duty,
        has_failed: bool,
    ) -> Result<Terms> {
        let round = view.next_round().unwrap_or_default();
        let mut pricer = Pricer {
            budget: (self.budget).generous_if(self.starved == Some((duty.action, round))),
            support: &mut self.support,
            has_failed,
        };
        pricer.duty(view, &duty.msg, duty.work, duty.window)
    }
}

/// How long the last block before a window may take. If it takes longer, as in a halt, an incident that
/// began in it may count. That matters only to a vote, as no second transaction can put that right.
fn patience(action: Action, params: &Params) -> Duration {
    let blocks = params.notice_blocks.saturating_sub(1);
    match action {
        Action::Commit => Duration::from_millis(params.max_block_time_ms.into()) * blocks,
        _ => Duration::MAX,
    }
}
