//! The transactions that are on their way.
//!
//! The outbox only keeps the watcher from sending the same thing twice. Whether a duty is done is
//! always read from the contract, so a transaction that is lost, replaced or forgotten in a restart
//! is simply sent again.

use std::collections::{BTreeMap, BTreeSet};

use cosmwasm_std::Addr;
use lookout_api::ExecuteMsg;
use lookout_game::{Round, Window};
use tracing::{info, warn};

use super::form::{Form, Support};
use super::gas::{Budget, Work};
use super::monitor::{Metrics, Outcome};
use super::pricing::Pricer;
use super::view::View;
use super::{Link, Result, turns};
use crate::chain::{ChainError, Fate, Submitted};

/// How long a transaction without a window of its own may wait.
pub(super) const CHORE_BLOCKS: u64 = 30;
/// The Cosmos SDK's code for it.
const OUT_OF_GAS: u32 = 11;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Action {
    Alert,
    Commit,
    Reveal,
    Register,
    Settle,
    Claim,
    RetryNotice,
    /// To a guardian. The number tells apart those that are sent for one block.
    Report(usize),
    Rerun(usize),
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Alert => "alert",
            Self::Commit => "commit",
            Self::Reveal => "reveal",
            Self::Register => "register",
            Self::Settle => "settle",
            Self::Claim => "claim",
            Self::RetryNotice => "retry_notice",
            Self::Report(_) => "report",
            Self::Rerun(_) => "retry_action",
        }
    }

    fn is_duty(self) -> bool {
        matches!(self, Self::Alert | Self::Commit | Self::Reveal)
    }
}

/// A message that counts only within a window.
pub(super) struct Duty {
    pub action: Action,
    pub msg: ExecuteMsg,
    pub work: Work,
    pub window: Window,
}

/// A message, and whom it is for.
pub(super) enum Letter {
    Protocol(ExecuteMsg, Form),
    Guardian(Addr, lookout_guardian::msg::ExecuteMsg),
}

struct InFlight {
    round: Round,
    tx: Submitted,
}

pub(super) struct Outbox {
    pub budget: Budget,
    pub support: Support,
    /// For each duty, the round of its last try and the last height that this could land at.
    tries: BTreeMap<Action, (Round, u64)>,
    /// The actions whose last transaction may have failed in a block.
    failed: BTreeSet<Action>,
    metrics: Metrics,
    in_flight: BTreeMap<Action, InFlight>,
    /// The duties whose last transaction came to nothing, with its round.
    misses: BTreeMap<Action, Round>,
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
            tries: BTreeMap::new(),
            failed: BTreeSet::new(),
            metrics,
            in_flight: BTreeMap::new(),
            misses: BTreeMap::new(),
            dropped: BTreeSet::new(),
            ran_out: BTreeSet::new(),
            starved: None,
            waited_at: None,
        }
    }

    /// Whether a transaction for `action` may still land in the next block.
    pub fn awaits(&self, action: Action, view: &View<impl Link>) -> bool {
        (self.in_flight.get(&action)).is_some_and(|sent| view.height < sent.tx.timeout_height)
    }

    /// Whether a duty is waiting for its turn, or any transaction may still land. An account's
    /// transactions land in order, so one more would hold up or be held up.
    pub fn is_busy(&self, view: &View<impl Link>) -> bool {
        self.waited_at == Some(view.height)
            || (self.in_flight.keys()).any(|action| self.awaits(*action, view))
    }

    pub fn was_dropped(&self, action: Action) -> bool {
        self.dropped.contains(&action)
    }

    pub fn ran_out_of_gas(&self, action: Action) -> bool {
        self.ran_out.contains(&action)
    }

    /// Sends a transaction that cannot land after its window, unless it is other nodes' turn.
    pub fn send_duty(&mut self, view: &mut View<impl Link>, duty: Duty) -> Result<()> {
        let (action, round) = (duty.action, view.next_round().unwrap_or_default());
        let earlier = self.tries.get(&action).filter(|(of, _)| *of == round);
        // A mempool keeps an expired transaction for one more block, and one behind it fails with it.
        let is_clearing = earlier.is_some_and(|(_, last_height)| *last_height == view.height)
            && self.was_dropped(action);
        let mut pricer = Pricer {
            budget: (self.budget).generous_if(self.starved == Some((action, round))),
            support: &mut self.support,
            has_failed: earlier.is_some(),
        };
        let terms = pricer.duty(view, &duty.msg, duty.work, duty.window)?;
        if is_clearing || !turns::has_come(view, duty.window, terms.gas, self.budget.block_gas)? {
            self.waited_at = Some(view.height);
            return Ok(());
        }
        let letter = Letter::Protocol(duty.msg, terms.form);
        self.submit(view, action, &letter, terms.gas.limit, terms.last_height)?;
        self.tries.insert(action, (round, terms.last_height));
        Ok(())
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

    /// Finds out what the latest block did with each transaction.
    pub fn follow_up(&mut self, view: &mut View<impl Link>) -> Result<()> {
        let mut actions: Vec<Action> = self.in_flight.keys().copied().collect();
        // A mempool takes an account's transactions only in order.
        actions.sort_by_key(|action| self.in_flight[action].tx.sequence);
        for action in actions {
            let sent = &self.in_flight[&action];
            let fate = view.link.fate(&sent.tx, view.height)?;
            if action.is_duty() && may_have_starved(&fate) {
                self.starved = Some((action, sent.round));
            }
            if has_starved(&fate) {
                self.ran_out.insert(action);
            }
            let Some(outcome) = outcome(view, action, sent, fate)? else {
                continue;
            };
            if action.is_duty() && matches!(outcome, Outcome::Failed | Outcome::Dropped) {
                self.misses.insert(action, sent.round);
            } else {
                self.misses.remove(&action);
            }
            match outcome {
                Outcome::Dropped => self.dropped.insert(action),
                Outcome::Landed => self.failed.remove(&action),
                _ => self.failed.insert(action),
            };
            self.metrics.count_transaction(action.name(), outcome);
            self.in_flight.remove(&action);
        }
        Ok(())
    }

    /// Fails until the end of the round after a miss, unless a later try has landed.
    pub fn recent_miss(&self, view: &View<impl Link>) -> Result<(), String> {
        match self
            .misses
            .iter()
            .find(|(_, round)| round.0 >= view.last_round())
        {
            Some((action, round)) => Err(format!(
                "the {} of round {round} failed or did not land; the log says why",
                action.name()
            )),
            None => Ok(()),
        }
    }

    pub fn submit(
        &mut self,
        view: &mut View<impl Link>,
        action: Action,
        letter: &Letter,
        gas_limit: u64,
        last_height: u64,
    ) -> Result<()> {
        let tx = match letter {
            Letter::Protocol(msg, form) => form.submit(view, msg, gas_limit, last_height),
            Letter::Guardian(to, msg) => {
                (view.link).submit_other(to.as_str(), msg, gas_limit, last_height)
            }
        }?;
        let round = view.next_round().unwrap_or_default();
        let without_notices = matches!(letter, Letter::Protocol(_, Form::WithoutNotices));
        info!(action = action.name(), round = round.0, hash = tx.hash, gas_limit, fee = %tx.fee, without_notices, "sent");
        self.metrics.count_transaction(action.name(), Outcome::Sent);
        self.dropped.remove(&action);
        self.ran_out.remove(&action);
        self.in_flight.insert(action, InFlight { round, tx });
        Ok(())
    }
}

fn has_starved(fate: &Fate) -> bool {
    matches!(fate, Fate::Spent(Some(receipt)) if receipt.code == OUT_OF_GAS)
}

fn may_have_starved(fate: &Fate) -> bool {
    has_starved(fate) || matches!(fate, Fate::Spent(None))
}

/// `None` while the transaction may yet land.
fn outcome(
    view: &mut View<impl Link>,
    action: Action,
    sent: &InFlight,
    fate: Fate,
) -> Result<Option<Outcome>> {
    let (action, round, hash) = (action.name(), sent.round.0, sent.tx.hash.as_str());
    Ok(Some(match fate {
        Fate::Spent(Some(receipt)) if receipt.code == 0 => {
            let (height, gas_used) = (receipt.height, receipt.gas_used);
            info!(action, round, hash, height, gas_used, ok = true, "landed");
            Outcome::Landed
        }
        Fate::Spent(Some(receipt)) => {
            let (height, reason) = (receipt.height, receipt.log);
            warn!(action, round, hash, height, reason, ok = false, "landed");
            Outcome::Failed
        }
        Fate::Spent(None) => {
            info!(action, round, hash, "sequence used, with no receipt");
            Outcome::Unknown
        }
        Fate::Expired => {
            warn!(action, round, hash, "expired");
            Outcome::Dropped
        }
        // The endpoint that took it may have died since, or its mempool may have let it go.
        Fate::Pending => match view.link.rebroadcast(&sent.tx) {
            Err(error @ ChainError::Refused { .. }) => {
                warn!(action, round, hash, reason = %error, "dropped");
                Outcome::Dropped
            }
            other => return Ok(other.map(|()| None)?),
        },
    }))
}
