//! Checking in with a payroll in each epoch, and collecting the wages.
//!
//! What is due is always read from the payroll, in the block for which it is sent. The payroll is asked
//! nothing in a block that is kept free, and its trouble is only ever a warning.

mod checkup;
mod effort;
mod job;
mod purse;

use std::collections::BTreeMap;
use std::time::Instant;

use lookout_api::response::{Node, NodeStatus};
use lookout_payroll::response::{Account, ConfigResponse};
use serde::{Deserialize, Serialize};
use tracing::info;

pub(in crate::watch) use self::checkup::check_payroll;
use self::effort::{Effort, pause};
use self::job::{Job, Payslip, is_on_duty};
use self::purse::Purse;
use super::Bench;
use super::backoff::MAX_PAUSE_BLOCKS;
use super::timing::{Opening, Readiness};
use crate::chain::PATIENCE;
use crate::watch::monitor::{Metrics, Standing};
use crate::watch::outbox::{CHORE_BLOCKS, Letter, Outbox};
use crate::watch::payroll::{Flaw, Inquiry};
use crate::watch::state::StateDir;
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

const FILE: &str = "payroll.json";
/// A slow endpoint needs this long to land a message.
const MIN_PATIENCE_BLOCKS: u64 = 3;

/// On disk, so that a restarted watcher does not repeat a message that still waits in a mempool.
#[derive(Default, Serialize, Deserialize)]
struct LastSent {
    timeout_height: u64,
}

impl LastSent {
    /// A height that no message could wait for came from a false endpoint, or a chain that was reset.
    fn cleared_at(&self, height: u64) -> u64 {
        let is_real = self.timeout_height <= height.saturating_add(CHORE_BLOCKS);
        if is_real { self.timeout_height } else { 0 }
    }
}

pub struct Wages {
    address: String,
    is_collecting: bool,
    terms: Option<ConfigResponse>,
    /// As last read.
    account: Option<Account>,
    /// How the node's duty stood then. A change is worth a new look.
    duty: Option<(NodeStatus, Option<u64>)>,
    /// The height of the next look.
    due: u64,
    /// How many looks in a row have ended in [`Trouble`].
    setbacks: u32,
    trouble: Option<Trouble>,
    efforts: BTreeMap<Job, Effort>,
    collected_in: Option<u64>,
    /// The message on its way, and its gas.
    sent: Option<(Job, u64)>,
    earlier_run: LastSent,
    purse: Purse,
}

/// Each is a sentence whose subject is the payroll.
#[derive(Debug, thiserror::Error)]
enum Trouble {
    #[error(transparent)]
    Flaw(#[from] Flaw),
    #[error("could not be sent what is due: {0}")]
    Unsent(#[from] WatchError),
    #[error("had a {} to no effect; the log says why", .0.noun())]
    InVain(Job),
    #[error("waits for a {}, as the key has no fees beyond those kept for duties", .0.noun())]
    NoFees(Job),
    #[error("waits for a {}, as it has used up its budget of gas", .0.noun())]
    NoGas(Job),
}

impl Wages {
    pub fn new(address: &str, is_collecting: bool, state: &StateDir) -> Result<Self> {
        Ok(Self {
            address: address.into(),
            is_collecting,
            terms: None,
            account: None,
            duty: None,
            due: 0,
            setbacks: 0,
            trouble: None,
            efforts: BTreeMap::new(),
            collected_in: None,
            sent: None,
            earlier_run: state.read_unless_damaged(FILE)?.unwrap_or_default(),
            purse: Purse::default(),
        })
    }

    pub fn is_due(&self, height: u64) -> bool {
        self.due <= height
    }

    pub fn trouble(&self) -> Option<String> {
        let trouble = self.trouble.as_ref()?;
        Some(format!("the payroll {} {trouble}", self.address))
    }

    pub fn measure(&self, height: u64, node: Option<&Node>, metrics: &Metrics) {
        let account = self.account.as_ref();
        let level = |of: fn(&Account) -> u128| account.map_or(0, of) as f64;
        metrics.wages_earned.set(level(|it| it.earned.u128()));
        metrics.wages_owed.set(level(|it| it.owed.u128()));
        let is_awake = (self.terms.as_ref().zip(account))
            .is_some_and(|(terms, it)| terms.epoch_at(height).saturating_sub(1) <= it.last_epoch);
        let is_overdue = node.is_some_and(is_on_duty) && !is_awake;
        metrics.check_in_overdue.set(u8::from(is_overdue).into());
    }

    pub fn perform(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        readiness: Readiness,
        state: &StateDir,
    ) {
        self.follow_up(view, bench.outbox);
        let duty = (bench.standing.node.as_ref()).map(|it| (it.status, it.leaves_at_height));
        if std::mem::replace(&mut self.duty, duty) != duty {
            self.due = view.height;
        }
        if self.sent.is_some() || !self.is_due(view.height) {
            return;
        }
        if let Err(trouble) = self.look(view, bench, readiness, state) {
            self.setbacks = self.setbacks.saturating_add(1);
            let pause = pause(self.setbacks, self.blocks_left(view)).min(MAX_PAUSE_BLOCKS);
            (self.due, self.trouble) = (view.height.saturating_add(pause), Some(trouble));
        }
    }

    fn follow_up(&mut self, view: &View<impl Link>, outbox: &Outbox) {
        self.purse.refill(view.height);
        let ended = (self.sent).take_if(|(job, _)| !outbox.awaits(job.action(), view));
        let Some((job, gas)) = ended else {
            return;
        };
        if outbox.was_dropped(job.action()) {
            return self.purse.refund(gas);
        }
        let (left, has_starved) = (self.blocks_left(view), outbox.ran_out_of_gas(job.action()));
        (self.effort(job)).note_paid(view.height, left, has_starved);
    }

    fn look(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        readiness: Readiness,
        state: &StateDir,
    ) -> Result<(), Trouble> {
        let blocks_left = self.terms.is_some().then(|| self.blocks_left(view));
        let Some(opening) = purse::opening(view, bench, readiness, blocks_left)? else {
            return Ok(());
        };
        let terms = self.read(view)?;
        let jobs = self.jobs(view, &terms, bench.standing)?;
        let in_vain = jobs.iter().find(|(job, _)| self.efforts[job].has_paid());
        self.trouble = in_vain.map(|(job, _)| Trouble::InVain(*job));
        match jobs.iter().find(|(_, due)| *due <= view.height) {
            Some((job, _)) => self.send(view, bench, &opening, *job, state)?,
            None => {
                let next_epoch = view.height.saturating_add(self.blocks_left(view));
                let latest = next_epoch.min(view.height.saturating_add(MAX_PAUSE_BLOCKS));
                self.due = jobs.iter().map(|(_, due)| *due).fold(latest, u64::min);
            }
        }
        self.setbacks = 0;
        Ok(())
    }

    /// Brings the account up to date, and gives the terms.
    fn read(&mut self, view: &View<impl Link>) -> Result<ConfigResponse, Flaw> {
        let questions = if self.terms.is_some() { 1 } else { 2 };
        let inquiry = Inquiry {
            address: &self.address,
            deadline: Instant::now() + questions * view.link.round_trip() + PATIENCE,
        };
        let terms = match &self.terms {
            Some(terms) => terms.clone(),
            None => announced(&self.address, inquiry.terms(view)?),
        };
        self.terms = Some(terms.clone());
        self.account = inquiry.account(view)?;
        Ok(terms)
    }

    /// What is left to do in the next block's epoch, most pressing first, each with the first height at
    /// which to send it.
    fn jobs(
        &mut self,
        view: &View<impl Link>,
        terms: &ConfigResponse,
        standing: &Standing,
    ) -> Result<Vec<(Job, u64)>> {
        let (epoch, account) = (terms.epoch_at(view.next_height()), self.account.clone());
        let payslip = Payslip {
            terms,
            epoch,
            node: standing.node.as_ref(),
            account: account.as_ref(),
        };
        if self.effort(Job::Collect).has_paid() && payslip.owed() == 0 {
            self.collected_in = Some(epoch);
            self.effort(Job::Collect).start_afresh();
        }
        // Health names a key that is not the signer. Such a key can still collect.
        let check_in = (payslip.check_in_from(view)?).filter(|_| standing.signer().is_ok());
        let check_in = check_in.map(|at| (Job::CheckIn, at.saturating_sub(1)));
        let collects = self.is_collecting && payslip.is_worth_collecting(view, self.collected_in);
        let jobs = (check_in.into_iter()).chain(collects.then_some((Job::Collect, 0)));
        let cleared = self.earlier_run.cleared_at(view.height);
        let schedule = |(job, from): (Job, u64)| {
            self.effort(job).turn_to(epoch);
            (job, from.max(self.effort(job).due).max(cleared))
        };
        Ok(jobs.map(schedule).collect())
    }

    /// What does not fit in this block is due again in the next.
    fn send(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        opening: &Opening,
        job: Job,
        state: &StateDir,
    ) -> Result<(), Trouble> {
        let first = job.gas(view, bench.standing.node.as_ref());
        let gas = (bench.outbox.budget).within_a_block(self.effort(job).gas_limit(first));
        if !purse::can_pay(view, bench.standing, gas) {
            return Err(Trouble::NoFees(job));
        }
        if !self.purse.has_gas(gas) {
            return Err(Trouble::NoGas(job));
        }
        if !purse::has_room(view, bench, opening, gas)? {
            return Ok(());
        }
        // A restart has to wait this out, so it leaves half of the epoch for another try.
        let patience = (self.blocks_left(view) / 2).max(MIN_PATIENCE_BLOCKS);
        let timeout_height = (opening.last_height).min(view.height.saturating_add(patience));
        state.write(FILE, &LastSent { timeout_height });
        let letter = Letter::Payroll(self.address.clone(), job.message(view.acting_for()));
        (bench.outbox).submit(view, job.action(), &letter, gas, timeout_height)?;
        self.purse.charge(gas);
        self.sent = Some((job, gas));
        Ok(())
    }

    fn effort(&mut self, job: Job) -> &mut Effort {
        self.efforts.entry(job).or_default()
    }

    /// Of the next block's epoch, with that block. Unbounded while the terms are unknown.
    fn blocks_left(&self, view: &View<impl Link>) -> u64 {
        let next = view.next_height();
        let end = |terms: &ConfigResponse| terms.span_of(terms.epoch_at(next)).end;
        (self.terms.as_ref().map_or(u64::MAX, end)).saturating_sub(next)
    }
}

fn announced(payroll: &str, terms: ConfigResponse) -> ConfigResponse {
    let (wage, denom, epoch_blocks) = (terms.wage, &terms.denom, terms.epoch_blocks);
    info!(payroll, %wage, denom, epoch_blocks, "found the payroll");
    terms
}
