//! Reporting incidents to guardians, and running their failed actions again.
//!
//! Any subscriber can claim to be a guardian, and answer what it likes as slowly as it likes. So none
//! is asked anything in a block that is kept free, none is waited for or simulated, and each has only
//! its own share of the budget.

mod contact;
mod pricing;
mod tasks;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use cosmwasm_std::Addr;
use lookout_guardian::msg::ExecuteMsg;

use self::contact::Contact;
pub(in crate::watch) use self::contact::has_a_guardian;
use self::pricing::Purse;
use self::tasks::{Hitch, Job, Now, Task};
use super::tab::{REFILL_GAS, Tab};
use super::timing::{Opening, Readiness};
use crate::watch::evidence::{Candidates, Proof};
use crate::watch::link::PATIENCE;
use crate::watch::monitor::{Message, Standing};
use crate::watch::outbox::{Action, Letter, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// Once asking has taken this long, the other subscribers wait for the next block.
const ASKING_TIME: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Guardians {
    /// Every subscriber, guardian or not.
    contacts: BTreeMap<Addr, Contact>,
    /// For all of them together, since the owner can bring in new ones at will.
    tab: Tab,
    sent: Vec<Sent>,
}

/// A transaction whose fate is not known yet.
struct Sent {
    action: Action,
    guardian: Addr,
    task: Task,
    gas: u64,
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
        let (height, has_evidence) = (view.height, !candidates.is_empty());
        if !(self.contacts.values()).any(|each| each.is_worth_asking(height, has_evidence)) {
            return Ok(());
        }
        let start = Instant::now();
        let Some(opening) = Opening::find(view, outbox, standing, readiness)? else {
            return Ok(());
        };
        // That took one or a few honest queries, and so tells how slow the endpoint is.
        let timeout = start.elapsed() + PATIENCE;
        let proofs = candidates.proofs(view)?;
        let jobs = self.ask_around(view, standing, &proofs, timeout);
        if jobs.is_empty() {
            return Ok(());
        }
        let mut purse = Purse::open(view, outbox.budget, standing, &opening, self.count())?;
        for (guardian, job) in jobs {
            if let Some(msg) = message(view, candidates, &job)? {
                self.send(view, outbox, &mut purse, (guardian, job), msg)?;
            }
        }
        Ok(())
    }

    pub fn count(&self) -> u64 {
        self.contacts.values().filter(|it| it.is_guardian()).count() as u64
    }

    pub fn all_well(&self) -> Result<(), String> {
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
        self.tab.refill(height, REFILL_GAS);
    }

    fn follow_up(&mut self, view: &View<impl Link>, outbox: &Outbox, candidates: &mut Candidates) {
        for sent in (self.sent).extract_if(.., |sent| !outbox.awaits(sent.action, view)) {
            let is_lost = outbox.was_dropped(sent.action);
            let refund = if is_lost { sent.gas } else { 0 };
            self.tab.refund(refund);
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

    /// The jobs that are due. The quickest to answer is asked first, and the one that has cost least is
    /// served first, so that a hostile guardian cannot hold up a sound one.
    fn ask_around<'a>(
        &mut self,
        view: &View<impl Link>,
        standing: &Standing,
        proofs: &'a [Proof],
        timeout: Duration,
    ) -> Vec<(Addr, Job<'a>)> {
        let now = Now {
            height: view.height,
            // Whoever runs a reporter does not count on the nodes, so it hardly waits for them.
            deference: (standing.node.as_ref()).map_or(1, |node| super::deference(Some(node))),
        };
        let mut contacts = Vec::from_iter(&mut self.contacts);
        contacts.retain(|(_, each)| each.is_worth_asking(now.height, !proofs.is_empty()));
        contacts.sort_by_key(|(_, contact)| contact.slowness(now.height));
        let (start, mut jobs) = (Instant::now(), Vec::new());
        for (address, contact) in contacts {
            let due = contact.ask(view, address, proofs, now, timeout);
            jobs.extend(due.into_iter().map(|job| (address.clone(), job)));
            if start.elapsed() > ASKING_TIME {
                break;
            }
        }
        jobs.sort_by_key(|(address, job)| {
            let spent = self.contacts[address].tab.spent();
            (!job.is_news, spent.saturating_add(job.gas))
        });
        jobs
    }

    /// What does not fit in this block is due again in the next.
    fn send(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        purse: &mut Purse,
        (guardian, job): (Addr, Job),
        msg: ExecuteMsg,
    ) -> Result<()> {
        let Some(contact) = self.contacts.get_mut(&guardian) else {
            return Ok(());
        };
        let gas = purse.gas_limit(&job, &msg);
        if !purse.affords(view, &job, gas, [&self.tab, &contact.tab]) {
            contact.tasks.note_hitch(&job.task, Hitch::Unaffordable);
            return Ok(());
        }
        if !purse.take(gas) {
            return Ok(());
        }
        let action = match job.task {
            Task::Report { .. } => Action::Report(self.sent.len()),
            Task::Retry { .. } => Action::Rerun(self.sent.len()),
        };
        let letter = Letter::Guardian(guardian.clone(), msg);
        outbox.submit(view, action, &letter, gas, purse.last_height)?;
        self.tab.charge(gas);
        contact.tab.charge(gas);
        let task = job.task;
        self.sent.push(Sent {
            action,
            guardian,
            task,
            gas,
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
