//! The transactions that are on their way.
//!
//! The outbox only keeps the watcher from sending the same thing twice. Whether a duty is done is
//! always read from the contract, so a transaction that is lost, replaced or forgotten in a restart
//! is simply sent again.

mod action;
mod duties;
mod fates;
mod prepared;
mod record;

use std::collections::{BTreeMap, BTreeSet};

use lookout_game::Round;
use tracing::info;

pub(super) use self::action::{Action, Duty, Letter};
pub(super) use self::fates::Ending;
use self::prepared::Prepared;
use self::record::Record;
use super::form::{Form, Support};
use super::gas::Budget;
use super::monitor::{Metrics, Outcome};
use super::pricing::Pricer;
use super::view::View;
use super::{Link, Result};
use crate::chain::Submitted;

/// How long a transaction without a window of its own may wait.
pub(super) const CHORE_BLOCKS: u64 = 30;
/// A transaction that this many blocks have left out is stuck.
const STUCK_BLOCKS: u64 = 3;

struct InFlight {
    round: Round,
    tx: Submitted,
    form: Form,
    /// The last step that sent or missed it. It may have gone out several blocks into that step.
    looked_at: u64,
    /// How many later steps have found it in no block.
    misses: u64,
}

pub(super) struct Outbox {
    pub budget: Budget,
    pub support: Support,
    pub record: Record,
    /// The duty that waits for its block, or has gone out for the next one unseen.
    prepared: Option<Prepared>,
    /// The round of a vote that was prepared and never sent, until its opening has been set aside.
    held_back: Option<Round>,
    /// For each duty, the round of its last try and the last height that this could land at.
    tries: BTreeMap<Action, (Round, u64)>,
    /// The actions whose last transaction may have failed in a block.
    failed: BTreeSet<Action>,
    metrics: Metrics,
    in_flight: BTreeMap<Action, InFlight>,
    /// The actions whose last transaction got into no block, and so cost nothing.
    dropped: BTreeSet<Action>,
    /// Those whose last transaction is known to have run out of gas.
    ran_out: BTreeSet<Action>,
    /// The last transaction that may have run out of gas, with its round.
    starved: Option<(Action, Round)>,
    /// The last height at which a duty waited for its turn.
    waited_at: Option<u64>,
}

impl Outbox {
    pub fn new(budget: Budget, metrics: Metrics) -> Self {
        Self {
            budget,
            support: Support::default(),
            record: Record::default(),
            prepared: None,
            held_back: None,
            tries: BTreeMap::new(),
            failed: BTreeSet::new(),
            metrics,
            in_flight: BTreeMap::new(),
            dropped: BTreeSet::new(),
            ran_out: BTreeSet::new(),
            starved: None,
            waited_at: None,
        }
    }

    /// Whether a transaction for `action` may still land in the next block.
    pub fn awaits(&self, action: Action, view: &View<impl Link>) -> bool {
        let may_land = |sent: &InFlight| view.next_height() <= sent.tx.timeout_height;
        self.in_flight.get(&action).is_some_and(may_land)
    }

    /// Whether a duty is waiting for its turn, or any transaction may still land. An account's
    /// transactions land in order, so one more would hold up or be held up.
    pub fn is_busy(&self, view: &View<impl Link>) -> bool {
        self.waited_at == Some(view.height)
            || (self.in_flight.keys()).any(|action| self.awaits(*action, view))
    }

    /// As [`Self::is_busy`], apart from the errands that no block has left out yet.
    pub fn is_busy_beyond_fresh_errands(&self, view: &View<impl Link>) -> bool {
        let holds_up = |(action, sent): (&Action, &InFlight)| {
            self.awaits(*action, view) && (action.is_duty() || sent.misses > 0)
        };
        self.waited_at == Some(view.height) || self.in_flight.iter().any(holds_up)
    }

    /// The gas whose fees the latest block's balance still includes.
    pub fn gas_on_its_way(&self, view: &View<impl Link>) -> u64 {
        let awaited = (self.in_flight.iter()).filter(|(action, _)| self.awaits(**action, view));
        (awaited.map(|(_, sent)| sent.tx.gas_limit)).fold(0, u64::saturating_add)
    }

    /// Whether anything but a duty is on its way.
    pub fn has_errands(&self) -> bool {
        self.in_flight.keys().any(|action| !action.is_duty())
    }

    /// The transaction whose fate is not known yet.
    pub fn pending(&self, action: Action) -> Option<(&Submitted, Form)> {
        (self.in_flight.get(&action)).map(|sent| (&sent.tx, sent.form))
    }

    /// Fails while a transaction that an endpoint has taken stays out of the blocks. No probe shows one
    /// that takes transactions and does not pass them on.
    pub fn all_moving(&self) -> Result<(), String> {
        match (self.in_flight.iter()).find(|(_, sent)| sent.misses >= STUCK_BLOCKS) {
            Some((action, sent)) => Err(format!(
                "the {} has been in no block for {} blocks or more; they are full, or no endpoint passes it on",
                action.name(),
                sent.misses
            )),
            None => Ok(()),
        }
    }

    pub fn was_dropped(&self, action: Action) -> bool {
        self.dropped.contains(&action)
    }

    pub fn ran_out_of_gas(&self, action: Action) -> bool {
        self.ran_out.contains(&action)
    }

    /// For a message to the protocol that has no window.
    pub fn pricer(&mut self, action: Action) -> Pricer<'_> {
        Pricer {
            budget: self.budget,
            support: &mut self.support,
            has_failed: self.failed.contains(&action),
        }
    }

    pub fn send_chore(
        &mut self,
        view: &mut View<impl Link>,
        action: Action,
        letter: &Letter,
        gas_limit: u64,
    ) -> Result<()> {
        let last_height = view.height.saturating_add(CHORE_BLOCKS);
        self.submit(view, action, letter, gas_limit, last_height)
    }

    pub fn submit(
        &mut self,
        view: &mut View<impl Link>,
        action: Action,
        letter: &Letter,
        gas_limit: u64,
        last_height: u64,
    ) -> Result<()> {
        let (tx, form) = match letter {
            Letter::Protocol(msg, form) => (form.submit(view, msg, gas_limit, last_height)?, *form),
            Letter::Guardian(to, msg) => {
                let tx = (view.link).submit_other(to.as_str(), msg, gas_limit, last_height)?;
                (tx, Form::Plain)
            }
            Letter::Payroll(to, msg) => {
                let tx = (view.link).submit_other(to, msg, gas_limit, last_height)?;
                (tx, Form::Plain)
            }
            Letter::Validator(msg) => {
                let to = &view.post.config.params.validator;
                let tx = (view.link).submit_other(to, msg, gas_limit, last_height)?;
                (tx, Form::Plain)
            }
        };
        let round = view.next_round().unwrap_or_default();
        self.note_sent(action, round, tx, form, view.height);
        Ok(())
    }

    fn note_sent(&mut self, action: Action, round: Round, tx: Submitted, form: Form, height: u64) {
        let without_notices = form == Form::WithoutNotices;
        info!(action = action.name(), round = round.0, hash = tx.hash, gas_limit = tx.gas_limit, fee = %tx.fee, without_notices, "sent");
        self.metrics.count_transaction(action.name(), Outcome::Sent);
        self.dropped.remove(&action);
        self.ran_out.remove(&action);
        let sent = InFlight {
            round,
            tx,
            form,
            looked_at: height,
            misses: 0,
        };
        self.in_flight.insert(action, sent);
    }
}
