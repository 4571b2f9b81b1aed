//! Finding out what the latest block did with each transaction.

use tracing::{info, warn};

use super::{Action, InFlight, Outbox};
use crate::chain::{ChainError, Fate, Receipt, Submitted};
use crate::watch::form::Form;
use crate::watch::monitor::Outcome;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// How a transaction ended.
pub(in crate::watch) struct Ending {
    pub tx: Submitted,
    pub form: Form,
    pub outcome: Outcome,
}

impl Outbox {
    /// One transaction whose fate cannot be learned does not hide the others'.
    pub fn follow_up(&mut self, view: &mut View<impl Link>) -> Result<Vec<Ending>> {
        for sent in self.in_flight.values_mut() {
            sent.misses += u64::from(view.height > sent.looked_at);
            sent.looked_at = view.height;
        }
        let mut actions = Vec::from_iter(self.in_flight.keys().copied());
        // A mempool takes an account's transactions only in order.
        actions.sort_by_key(|action| self.in_flight[action].tx.sequence);
        let mut endings = Vec::from_iter(actions.into_iter().map(|it| self.follow(view, it)));
        self.record.close_windows(view);
        // Last, as it takes the place of its action's duty of the round before.
        let released = self.release(view).transpose();
        endings.extend(released.map(|action| self.follow(view, action?)));
        endings.into_iter().filter_map(Result::transpose).collect()
    }

    /// `None` while the transaction may yet land.
    fn follow(&mut self, view: &mut View<impl Link>, action: Action) -> Result<Option<Ending>> {
        let sent = &self.in_flight[&action];
        let (round, fate) = (sent.round, view.link.fate(&sent.tx, view.height)?);
        let has_starved = matches!(&fate, Fate::Spent(Some(it)) if it.is_out_of_gas());
        let may_have_starved = has_starved || fate == Fate::Spent(None);
        let Some(outcome) = self.outcome(view, action, fate)? else {
            return Ok(None);
        };
        if action.is_duty() && may_have_starved {
            self.starved = Some((action, round));
        }
        if has_starved {
            self.ran_out.insert(action);
        }
        match outcome {
            Outcome::Landed => self.record.note_done(action),
            // It may have failed as the repeat of an earlier try.
            _ if matches!(self.record.is_done(view, action), Ok(Some(true))) => {
                self.record.note_done(action)
            }
            _ => self.record.note_failure(action),
        }
        match outcome {
            Outcome::Dropped => self.dropped.insert(action),
            Outcome::Landed => self.failed.remove(&action),
            _ => self.failed.insert(action),
        };
        self.metrics.count_transaction(action.name(), outcome);
        let ended = |InFlight { tx, form, .. }| Ending { tx, form, outcome };
        Ok(self.in_flight.remove(&action).map(ended))
    }

    fn outcome(
        &self,
        view: &mut View<impl Link>,
        of: Action,
        fate: Fate,
    ) -> Result<Option<Outcome>> {
        let sent = &self.in_flight[&of];
        let (action, round, hash) = (of.name(), sent.round.0, sent.tx.hash.as_str());
        Ok(Some(match fate {
            Fate::Spent(Some(receipt)) => tell(action, round, &receipt),
            // Whatever keeps the contract from telling must not keep the duty from another try.
            Fate::Spent(None) => match self.record.is_done(view, of).unwrap_or(None) {
                Some(true) => {
                    info!(action, round, hash, ok = true, "landed");
                    Outcome::Landed
                }
                Some(false) => {
                    warn!(
                        action,
                        round,
                        hash,
                        ok = false,
                        "sequence used, and the duty is not done"
                    );
                    Outcome::Failed
                }
                None => {
                    info!(action, round, hash, "sequence used, with no receipt");
                    Outcome::Unknown
                }
            },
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
}

fn tell(action: &str, round: u64, receipt: &Receipt) -> Outcome {
    let (hash, height) = (&receipt.hash, receipt.height);
    if receipt.code == 0 {
        let gas_used = receipt.gas_used;
        info!(action, round, hash, height, gas_used, ok = true, "landed");
        return Outcome::Landed;
    }
    let reason = &receipt.log;
    warn!(action, round, hash, height, reason, ok = false, "landed");
    Outcome::Failed
}
