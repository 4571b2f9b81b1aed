//! Reporting incidents to guardians, and running their failed actions again.
//!
//! Any subscriber can claim to be a guardian, and answer what it likes as slowly as the endpoint
//! allows. So none is asked anything near the node's own duty, none is simulated, and what one asks for
//! is only ever an [errand](super::unpaid).

mod contact;
mod tasks;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use cosmwasm_std::Addr;
use lookout_api::limits::MAX_SUBSCRIBER_GAS;
use lookout_guardian::msg::ExecuteMsg;

use self::contact::Contact;
pub(in crate::watch) use self::contact::has_a_guardian;
use self::tasks::{Job, Task};
use super::Bench;
use super::timing::{self, Opening, Readiness};
use super::unpaid::{Errand, Urgency};
use crate::watch::evidence::{Candidates, Proof};
use crate::watch::gas::Budget;
use crate::watch::monitor::Message;
use crate::watch::outbox::{Action, Letter};
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// Once asking has taken this long, the other subscribers wait for the next block.
const ASKING_TIME: Duration = Duration::from_millis(200);
/// The most transactions for one block.
const MAX_ERRANDS: usize = 8;
/// Checking a transaction's signature, and taking its fee.
const TRANSACTION_GAS: u64 = 100_000;
/// How far a limit is widened after running out of gas, unless it was larger to begin with.
const WIDEST_GAS: u64 = 4_000_000;

#[derive(Default)]
pub struct Guardians {
    /// Every subscriber, guardian or not.
    contacts: BTreeMap<Addr, Contact>,
    /// What was sent last, until its fate is known.
    sent: Vec<(Action, Addr, Task)>,
    /// The guardian whose first report of an incident could not be paid for.
    unpaid_for: Option<Addr>,
}

impl Guardians {
    pub fn perform(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        candidates: &mut Candidates,
        readiness: Readiness,
    ) -> Result<()> {
        self.follow_subscribers(bench);
        self.follow_up(view, bench, candidates);
        let (height, has_evidence) = (view.height, !candidates.is_empty());
        if !(self.contacts.values()).any(|each| each.is_worth_asking(height, has_evidence)) {
            return Ok(());
        }
        let Some(opening) = bench.opening(view, readiness)? else {
            return Ok(());
        };
        let proofs = candidates.proofs(view)?;
        let jobs = self.ask_around(view, bench, &proofs)?;
        self.send(view, bench, &opening, candidates, jobs)
    }

    pub fn any(&self) -> bool {
        self.contacts.values().any(Contact::is_guardian)
    }

    pub fn all_well(&self) -> Result<(), String> {
        if let Some(guardian) = &self.unpaid_for {
            return Err(format!(
                "an incident waits to be reported to guardian {guardian}, and the fee balance or \
                 the budget for unpaid work is too low"
            ));
        }
        let trouble_of = |(guardian, contact): (&Addr, &Contact)| {
            let trouble = contact.trouble.as_ref()?;
            Some(format!(
                "guardian {guardian} {trouble}; see `lookout status`"
            ))
        };
        self.contacts
            .iter()
            .find_map(trouble_of)
            .map_or(Ok(()), Err)
    }

    pub fn take_news(&mut self) -> Vec<Message> {
        let mut news = Vec::new();
        for (guardian, contact) in &mut self.contacts {
            let failures = contact.tasks.take_failures().into_iter();
            news.extend(failures.map(|(incident, action)| Message::ActionFailed {
                guardian: guardian.to_string(),
                incident,
                action,
            }));
        }
        news
    }

    fn follow_subscribers(&mut self, bench: &Bench) {
        let subscribers = &bench.standing.subscribers;
        let is_subscribed = |address: &Addr| subscribers.iter().any(|it| it.address == *address);
        self.contacts.retain(|address, _| is_subscribed(address));
        self.unpaid_for.take_if(|address| !is_subscribed(address));
        for subscriber in subscribers {
            self.contacts.entry(subscriber.address.clone()).or_default();
        }
    }

    fn follow_up(&mut self, view: &View<impl Link>, bench: &Bench, candidates: &mut Candidates) {
        let outbox = &bench.outbox;
        let has_ended = |(action, ..): &mut (Action, Addr, Task)| !outbox.awaits(*action, view);
        for (action, guardian, task) in self.sent.extract_if(.., has_ended) {
            // What got into no block cost nothing, and is simply due again.
            let is_paid = !outbox.was_dropped(action);
            let Some(contact) = self.contacts.get_mut(&guardian).filter(|_| is_paid) else {
                continue;
            };
            contact.note_paid(&task, view.height, outbox.ran_out_of_gas(action));
            // A guardian is not to be blamed for evidence that lapsed on its way.
            if let Task::Report { id } = &task {
                candidates.question(id);
            }
        }
    }

    /// The jobs that are due, most pressing first. One guardian cannot keep another from being asked
    /// or served: the cheapest hears of a new incident first, and otherwise whichever has waited longest.
    fn ask_around<'a>(
        &mut self,
        view: &View<impl Link>,
        bench: &Bench,
        proofs: &'a [Proof],
    ) -> Result<Vec<(Addr, Job<'a>)>> {
        let mut contacts = Vec::from_iter(&mut self.contacts);
        contacts.retain(|(_, each)| each.is_worth_asking(view.height, !proofs.is_empty()));
        contacts.sort_by_key(|(_, contact)| contact.asked_at);
        let (start, mut jobs) = (Instant::now(), Vec::new());
        // Whoever runs a reporter does not count on the nodes, so it hardly waits for them.
        let deference = (bench.standing.node.as_ref()).map_or(1, |it| super::deference(Some(it)));
        for (address, contact) in contacts {
            let due = contact.ask(view, address, proofs, deference)?;
            jobs.extend(due.into_iter().map(|job| (address.clone(), job)));
            if start.elapsed() > ASKING_TIME {
                break;
            }
        }
        jobs.sort_by_key(|(address, job)| match job.urgency {
            Urgency::News => (job.urgency, Some(job.gas)),
            _ => (job.urgency, self.contacts[address].paid_at),
        });
        Ok(jobs)
    }

    fn send(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        opening: &Opening,
        candidates: &mut Candidates,
        jobs: Vec<(Addr, Job)>,
    ) -> Result<()> {
        self.unpaid_for = None;
        for (guardian, job) in jobs.into_iter().take(MAX_ERRANDS) {
            let number = self.sent.len();
            let Some(errand) = errand(view, bench, candidates, &guardian, &job, number)? else {
                continue;
            };
            let is_affordable = bench.affords(view, &errand);
            match job.urgency {
                _ if is_affordable => {}
                Urgency::News => self.unpaid_for = Some(guardian.clone()),
                // The budget is left to grow, or smaller jobs could keep this one waiting for ever.
                _ => break,
            }
            if !is_affordable || !is_turn(view, bench, opening, errand.gas_limit)? {
                continue;
            }
            bench.send_in(view, opening, &errand)?;
            self.sent.push((errand.action, guardian, job.task));
        }
        Ok(())
    }
}

/// `None` if none of the job's evidence is good any more.
fn errand(
    view: &View<impl Link>,
    bench: &Bench,
    candidates: &mut Candidates,
    guardian: &Addr,
    job: &Job,
    number: usize,
) -> Result<Option<Errand>> {
    let budget = bench.outbox.budget;
    let (action, msg, judging) = match job.task.clone() {
        Task::Retry { id, action } => {
            let msg = ExecuteMsg::Retry { id, action };
            (Action::RetryAction(number), msg, 0)
        }
        Task::Report { .. } => {
            let Some(proof) = first_confirmed(view, candidates, &job.proofs)? else {
                return Ok(None);
            };
            let evidence = proof.evidence.clone();
            let judging = budget.judging(evidence.len());
            let msg = ExecuteMsg::Report { evidence };
            (Action::Report(number), msg, judging)
        }
    };
    Ok(Some(Errand {
        action,
        letter: Letter::Guardian(guardian.clone(), msg),
        gas_limit: gas_limit(budget, job, judging),
        urgency: job.urgency,
    }))
}

fn first_confirmed<'a>(
    view: &View<impl Link>,
    candidates: &mut Candidates,
    proofs: &[&'a Proof],
) -> Result<Option<&'a Proof>> {
    for proof in proofs {
        if candidates.confirm(view, proof)? {
            return Ok(Some(proof));
        }
    }
    Ok(None)
}

/// No true guardian needs more than a notice can have.
fn gas_limit(budget: Budget, job: &Job, judging: u64) -> u64 {
    let plain = (job.gas.min(MAX_SUBSCRIBER_GAS) + TRANSACTION_GAS).saturating_add(judging);
    let widened = plain.saturating_mul(2u64.saturating_pow(job.times_starved));
    budget.within_a_block(widened.min(WIDEST_GAS).max(plain))
}

/// Where a window has no room for the errand it waits for a clear block, if the round has one.
fn is_turn(view: &View<impl Link>, bench: &Bench, opening: &Opening, gas: u64) -> Result<bool> {
    let (subscribers, ahead) = (&bench.standing.subscribers, bench.unpaid.gas_in_flight());
    let block_gas = bench.outbox.budget.block_gas;
    let places = opening.places(view, subscribers, block_gas, ahead.saturating_add(gas));
    let fewest = u64::from(ahead == 0 && !timing::has_a_clear_block(view));
    opening.is_shared_turn(view, places.max(fewest))
}
