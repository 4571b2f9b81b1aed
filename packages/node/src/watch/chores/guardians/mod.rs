//! Reporting incidents to guardians, and running their failed actions again.
//!
//! Any subscriber can claim to be a guardian, and answer what it likes as slowly as it likes. So none
//! is asked anything in a block that is kept free, none is waited for or simulated, and each has only
//! its own share of the budget.

mod contact;
mod purse;
mod tasks;

use std::collections::BTreeMap;
use std::time::Instant;

use cosmwasm_std::Addr;
use lookout_guardian::msg::ExecuteMsg;

pub(in crate::watch) use self::contact::has_a_guardian;
use self::contact::{ASKING_TIME, Contact};
use self::purse::{Purse, Spending};
use self::tasks::{Hitch, Job, Now, Task};
use super::tab::REFILL_GAS;
use super::timing::{Opening, Readiness};
use crate::chain::PATIENCE;
use crate::watch::evidence::Candidates;
use crate::watch::monitor::{Message, Standing};
use crate::watch::outbox::{Action, Letter, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// The most messages to one guardian for one block.
const MAX_MESSAGES_EACH: usize = 2;

#[derive(Default)]
pub struct Guardians {
    /// Every subscriber, guardian or not.
    contacts: BTreeMap<Addr, Contact>,
    spending: Spending,
    sent: Vec<Sent>,
    is_short_of_fees: bool,
}

/// A transaction whose fate is not known yet.
struct Sent {
    action: Action,
    guardian: Addr,
    task: Task,
    gas: u64,
    is_news: bool,
}

impl Guardians {
    pub fn perform(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        standing: &Standing,
        candidates: &mut Candidates,
        readiness: Readiness,
    ) -> Result<()> {
        self.follow_subscribers(view.height, standing);
        self.follow_up(view, outbox, candidates);
        self.is_short_of_fees = !purse::can_pay_for_news(view, standing);
        let addresses = self.worth_asking(view.height, !candidates.is_empty());
        if addresses.is_empty() {
            return Ok(());
        }
        let start = Instant::now();
        let Some(opening) = Opening::find(view, outbox, standing, readiness)? else {
            return Ok(());
        };
        // For a link that does not know its pace, those few honest queries tell it.
        let usual = start.elapsed().max(view.link.round_trip());
        let proofs = candidates.proofs(view)?;
        let now = Now::of(view.height, standing);
        let mut purse = Purse::new(opening, outbox.budget, standing, self.count());
        let start = Instant::now();
        for address in addresses {
            let contact = self.contacts.entry(address.clone()).or_default();
            if start.elapsed() > ASKING_TIME + 4 * usual {
                contact.times_left_out = contact.times_left_out.saturating_add(1);
                continue;
            }
            for job in contact.ask(view, &address, &proofs, now, usual + PATIENCE) {
                self.send(view, outbox, candidates, &mut purse, &address, job)?;
            }
        }
        Ok(())
    }

    pub fn count(&self) -> u64 {
        self.contacts.values().filter(|it| it.is_guardian()).count() as u64
    }

    pub fn is_idle(&self) -> bool {
        self.sent.is_empty() && !self.contacts.values().any(|it| it.tasks.has_retries())
    }

    pub fn all_well(&self) -> Result<(), String> {
        if self.is_short_of_fees && self.count() > 0 {
            return Err("the fee balance is too low for a report to a guardian".into());
        }
        let trouble_of = |(guardian, contact): (&Addr, &Contact)| {
            Some(format!("guardian {guardian} {}", contact.trouble()?))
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

    fn follow_subscribers(&mut self, height: u64, standing: &Standing) {
        let subscribers = || standing.subscribers.iter().map(|each| &each.address);
        (self.contacts).retain(|address, _| subscribers().any(|each| each == address));
        let refill = REFILL_GAS / self.count().max(1);
        for address in subscribers() {
            let contact = self.contacts.entry(address.clone()).or_default();
            contact.tab.refill(height, refill);
        }
        self.spending.refill(height);
    }

    fn follow_up(&mut self, view: &View<impl Link>, outbox: &Outbox, candidates: &mut Candidates) {
        for sent in (self.sent).extract_if(.., |sent| !outbox.awaits(sent.action, view)) {
            let is_lost = outbox.was_dropped(sent.action);
            let refund = if is_lost { sent.gas } else { 0 };
            self.spending.refund(refund, sent.is_news);
            // A guardian is not to be blamed for evidence that lapsed on its way.
            if let Task::Report { id } = &sent.task {
                candidates.question(id);
            }
            let Some(contact) = self.contacts.get_mut(&sent.guardian) else {
                continue;
            };
            contact.tab.refund(refund);
            match is_lost {
                true => contact.tasks.note_hitch(&sent.task, Hitch::Lost),
                false => {
                    contact.note_paid(&sent.task, view.height, outbox.ran_out_of_gas(sent.action))
                }
            }
        }
    }

    /// In order. The quickest to answer go first, and of those the guardian that has cost least, so that a
    /// hostile subscriber cannot keep a sound guardian from being found or told.
    fn worth_asking(&self, height: u64, has_evidence: bool) -> Vec<Addr> {
        let mut contacts = Vec::from_iter(&self.contacts);
        contacts.retain(|(_, each)| each.is_worth_asking(height, has_evidence));
        contacts.sort_by_key(|(_, it)| (it.slowness(), !it.is_guardian(), it.tab.spent()));
        contacts.into_iter().map(|(it, _)| it.clone()).collect()
    }

    /// What does not fit in this block is due again in the next.
    fn send(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        candidates: &mut Candidates,
        purse: &mut Purse,
        guardian: &Addr,
        job: Job,
    ) -> Result<()> {
        let contact = self.contacts.entry(guardian.clone()).or_default();
        if !purse.affords(view, &job, &self.spending, &contact.tab) {
            contact.tasks.note_hitch(&job.task, Hitch::Unaffordable);
            return Ok(());
        }
        let gas = purse.gas_limit(&job);
        let earlier = self.sent.iter().filter(|sent| sent.guardian == *guardian);
        if earlier.count() >= MAX_MESSAGES_EACH || !purse.has_room(view, gas)? {
            return Ok(());
        }
        let Some(msg) = message(view, candidates, &job)? else {
            return Ok(());
        };
        let action = match job.task {
            Task::Report { .. } => Action::Report(self.sent.len()),
            Task::Retry { .. } => Action::Rerun(self.sent.len()),
        };
        let letter = Letter::Guardian(guardian.clone(), msg);
        outbox.submit(view, action, &letter, gas, purse.opening.last_height)?;
        purse.take(gas);
        self.spending.charge(gas, job.is_news);
        contact.tab.charge(gas);
        self.sent.push(Sent {
            action,
            guardian: guardian.clone(),
            task: job.task,
            gas,
            is_news: job.is_news,
        });
        Ok(())
    }
}

/// `None` if none of the job's evidence is good any more.
fn message(
    view: &View<impl Link>,
    candidates: &mut Candidates,
    job: &Job,
) -> Result<Option<ExecuteMsg>> {
    if let Task::Retry { id, action } = job.task.clone() {
        return Ok(Some(ExecuteMsg::Retry { id, action }));
    }
    for proof in &job.proofs {
        if candidates.confirm(view, proof)? {
            let evidence = proof.evidence.clone();
            return Ok(Some(ExecuteMsg::Report { evidence }));
        }
    }
    Ok(None)
}
