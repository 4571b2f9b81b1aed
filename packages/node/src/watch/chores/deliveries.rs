//! Delivering the notices that subscribers failed to take.
//!
//! An incident pays once, so its notice is raised once. Whoever raises it can make the call fail, for
//! instance by sending from the chain's greatest call depth, or send it `without_notices`. Only a retry
//! then reaches the subscriber.

use std::collections::{BTreeMap, VecDeque};

use cosmwasm_std::Addr;
use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_api::limits::MAX_PAGE;
use lookout_api::response::Alert;
use lookout_api::subscriber::Cause;

use super::backoff::Backoff;
use super::unpaid::{Errand, Urgency};
use super::{Bench, deference};
use crate::watch::gas::is_refusal;
use crate::watch::monitor::Message;
use crate::watch::outbox::{Action, Letter};
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// How many of the latest proven alerts are followed, and as many fail-safes.
const FOLLOWED: usize = 5;
/// How many retries of one notice the node pays for.
const MAX_TRIES: u8 = 5;
/// How many subscribers are remembered to have failed a retry.
const MAX_DOUBTED: usize = 64;

#[derive(Default)]
pub struct Deliveries {
    /// By round.
    alerts: BTreeMap<u64, Followed>,
    /// The retry that was sent last, until its fate is known.
    sent: Option<(u64, Addr)>,
    /// Those that have failed a paid retry, oldest first.
    doubted: VecDeque<Addr>,
    /// The height of each current subscriber's last retry.
    served_at: BTreeMap<Addr, u64>,
}

struct Followed {
    urgency: Urgency,
    /// Whether no subscriber lacks its notice, or ever will.
    is_done: bool,
    lacking: BTreeMap<Addr, Retry>,
}

struct Retry {
    backoff: Backoff,
    paid_tries: u8,
    /// How often the chain refused its simulation. Once may only mean that another node was first.
    refusals: u8,
    is_announced: bool,
}

impl Retry {
    fn has_failed(&self) -> bool {
        self.paid_tries > 0 || self.refusals > 1
    }
}

impl Deliveries {
    pub fn perform(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        latest: Option<&Alert>,
    ) -> Result<()> {
        if latest.is_some_and(|alert| !self.alerts.contains_key(&alert.round)) {
            self.follow(view.alerts(None, MAX_PAGE)?);
        }
        self.review(view, bench)?;
        if bench.outbox.awaits(Action::RetryNotice, view) {
            return Ok(());
        }
        let paid = self.sent.take();
        let paid = paid.filter(|_| !bench.outbox.was_dropped(Action::RetryNotice));
        if let Some((round, subscriber)) = paid
            && let Some(retry) = self.retry_mut(round, &subscriber)
        {
            retry.paid_tries += 1;
            self.doubt(subscriber);
        }
        match self.most_pressing(view.height) {
            Some((round, subscriber, urgency)) => {
                self.attempt(view, bench, round, subscriber, urgency)
            }
            None => Ok(()),
        }
    }

    pub fn all_done(&self) -> Result<(), String> {
        match self.retries().min_by_key(|(.., urgency, _)| *urgency) {
            None => Ok(()),
            Some((round, subscriber, ..)) => Err(format!(
                "{subscriber} has not taken the notice of round {round}; see `lookout status`"
            )),
        }
    }

    pub fn take_news(&mut self) -> Vec<Message> {
        let mut news = Vec::new();
        for (&round, alert) in &mut self.alerts {
            for (subscriber, retry) in &mut alert.lacking {
                if retry.has_failed() && !std::mem::replace(&mut retry.is_announced, true) {
                    let subscriber = subscriber.to_string();
                    news.push(Message::Undelivered { round, subscriber });
                }
            }
        }
        news
    }

    /// Fail-safes are counted apart, so that a run of them cannot push a proven alert out.
    fn follow(&mut self, page: Vec<Alert>) {
        for alert in page {
            self.alerts.entry(alert.round).or_insert(Followed {
                urgency: match alert.cause {
                    Cause::Proven => Urgency::Proven,
                    Cause::MissingReveals => Urgency::FailSafe,
                },
                is_done: false,
                lacking: BTreeMap::new(),
            });
        }
        for urgency in [Urgency::Proven, Urgency::FailSafe] {
            let alike = (self.alerts.iter().rev()).filter(|(_, alert)| alert.urgency == urgency);
            let newest_dropped = alike.map(|(round, _)| *round).nth(FOLLOWED);
            (self.alerts)
                .retain(|round, alert| alert.urgency != urgency || Some(*round) > newest_dropped);
        }
    }

    /// Reads who lacks what. A subscriber that was removed can no longer be called.
    fn review(&mut self, view: &View<impl Link>, bench: &Bench) -> Result<()> {
        let subscribers = &bench.standing.subscribers;
        let due = view
            .height
            .saturating_add(deference(bench.standing.node.as_ref()));
        (self.served_at).retain(|address, _| subscribers.iter().any(|it| it.address == *address));
        for (age, (&round, alert)) in self.alerts.iter_mut().rev().enumerate() {
            if alert.is_done {
                continue;
            }
            let mut lacking = match subscribers.is_empty() {
                true => Vec::new(),
                false => view.undelivered(round)?,
            };
            // Queries show the latest two fail-safes before any transaction has raised them.
            let is_raised = alert.urgency == Urgency::Proven || age >= 2;
            alert.is_done = is_raised && lacking.is_empty() && !subscribers.is_empty();
            lacking.retain(|address| subscribers.iter().any(|each| each.address == *address));
            alert.lacking.retain(|address, _| lacking.contains(address));
            for address in lacking {
                alert.lacking.entry(address).or_insert(Retry {
                    backoff: Backoff::starting_at(due),
                    paid_tries: 0,
                    refusals: 0,
                    is_announced: false,
                });
            }
        }
        Ok(())
    }

    fn doubt(&mut self, subscriber: Addr) {
        self.doubted.retain(|known| *known != subscriber);
        self.doubted.push_back(subscriber);
        if self.doubted.len() > MAX_DOUBTED {
            self.doubted.pop_front();
        }
    }

    /// A subscriber that keeps failing does not keep another from its first retry. Nor do those
    /// that need one in every round, as subscribers take turns.
    fn most_pressing(&self, height: u64) -> Option<(u64, Addr, Urgency)> {
        self.retries()
            .filter(|(.., retry)| retry.backoff.due <= height && retry.paid_tries < MAX_TRIES)
            .min_by_key(|(_, to, urgency, retry)| {
                let served_at = self.served_at.get(*to);
                (*urgency, retry.paid_tries, served_at, retry.backoff.due)
            })
            .map(|(round, subscriber, urgency, _)| (round, subscriber.clone(), urgency))
    }

    /// The first try is paid for even if the call fails in a simulation, which a subscriber can tell from
    /// a transaction. The others are kept for when it seems mended, and the last for when that is sure.
    fn attempt(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        round: u64,
        subscriber: Addr,
        urgency: Urgency,
    ) -> Result<()> {
        let Some(retry) = self.retry_mut(round, &subscriber) else {
            return Ok(());
        };
        let Some(opening) = bench.turn(view)? else {
            return Ok(());
        };
        // Whatever comes of it, another notice goes first next time.
        retry.backoff.due = view.next_height();
        let msg = ExecuteMsg::RetryNotice {
            round,
            subscriber: subscriber.to_string(),
        };
        let mut pricer = bench.outbox.pricer(Action::RetryNotice);
        let (form, trial) = match pricer.retry(view, &msg) {
            Err(error) if is_refusal(&error) => {
                self.note_refusal(round, subscriber, view.height);
                return Err(error);
            }
            priced => priced?,
        };
        let failure = Event::NoticeFailed {
            round,
            subscriber: subscriber.clone(),
        };
        let would_fail = retry.paid_tries > 0 && trial.events.contains(&failure);
        if would_fail || (retry.paid_tries + 1 == MAX_TRIES && !trial.is_simulated) {
            retry.backoff.postpone(view.height);
            return Ok(());
        }
        let errand = Errand {
            action: Action::RetryNotice,
            letter: Letter::Protocol(msg, form),
            gas_limit: trial.gas.limit,
            urgency,
        };
        if bench.send_unpaid(view, &opening, errand)? {
            retry.backoff.postpone(view.height);
            self.served_at.insert(subscriber.clone(), view.height);
            self.sent = Some((round, subscriber));
        }
        Ok(())
    }

    /// A subscriber that aborts its retry must not stay at the head of the queue.
    fn note_refusal(&mut self, round: u64, subscriber: Addr, height: u64) {
        let Some(retry) = self.retry_mut(round, &subscriber) else {
            return;
        };
        retry.backoff.postpone(height);
        retry.refusals = retry.refusals.saturating_add(1);
        if retry.has_failed() {
            self.doubt(subscriber);
        }
    }

    fn retries(&self) -> impl Iterator<Item = (u64, &Addr, Urgency, &Retry)> {
        self.alerts.iter().rev().flat_map(move |(&round, alert)| {
            let urgency = move |to| match self.doubted.contains(to) {
                true => alert.urgency.max(Urgency::Doubtful),
                false => alert.urgency,
            };
            (alert.lacking.iter()).map(move |(to, retry)| (round, to, urgency(to), retry))
        })
    }

    fn retry_mut(&mut self, round: u64, subscriber: &Addr) -> Option<&mut Retry> {
        self.alerts.get_mut(&round)?.lacking.get_mut(subscriber)
    }
}
