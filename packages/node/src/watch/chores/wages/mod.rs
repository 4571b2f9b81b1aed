//! Checking in with a payroll in each epoch, and collecting the wages.
//!
//! What is due is always read from the payroll, in the block for which it is sent. The payroll is asked
//! nothing in a block that is kept free, and its trouble is only ever a warning.

mod checkup;
mod effort;
mod job;
mod last_sent;
mod purse;
mod record;
mod trouble;

use std::collections::BTreeMap;

use lookout_api::response::{Node, NodeStatus};
use lookout_payroll::response::{Account, ConfigResponse};

pub(in crate::watch) use self::checkup::check_payroll;
use self::effort::{Effort, pause};
use self::job::{Job, Payslip, is_on_duty, usual_gas};
use self::last_sent::{FILE, LastSent};
use self::purse::{Purse, can_pay};
use self::record::Record;
use self::trouble::Trouble;
use super::Bench;
use super::backoff::MAX_PAUSE_BLOCKS;
use super::timing::{Opening, Readiness};
use crate::watch::monitor::{Metrics, Standing};
use crate::watch::outbox::{Letter, Outbox};
use crate::watch::state::StateDir;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// A slow endpoint needs this long to land a message.
const MIN_PATIENCE_BLOCKS: u64 = 3;

pub struct Wages {
    address: String,
    is_collecting: bool,
    record: Record,
    /// How the node's duty stood at the last look. A change is worth a new look.
    duty: Option<(NodeStatus, Option<u64>)>,
    /// The height of the next look.
    due: u64,
    /// How many looks in a row have ended in [`Trouble`].
    setbacks: u32,
    trouble: Option<Trouble>,
    efforts: BTreeMap<Job, Effort>,
    /// The height for which the last collection was found to have worked.
    collected_at: Option<u64>,
    /// Up to this height, a check-in may be this watcher's own or an earlier run's. An endpoint's word for a
    /// later one is not taken: a refusal costs a fee, and a missed epoch two wages.
    vouched_height: Option<u64>,
    /// The message on its way, and its gas.
    sent: Option<(Job, u64)>,
    earlier_run: LastSent,
    purse: Purse,
}

impl Wages {
    pub fn new(address: &str, is_collecting: bool, state: &StateDir) -> Result<Self> {
        Ok(Self {
            address: address.into(),
            is_collecting,
            record: Record::default(),
            duty: None,
            due: 0,
            setbacks: 0,
            trouble: None,
            efforts: BTreeMap::new(),
            collected_at: None,
            vouched_height: None,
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
        let (terms, account) = (self.record.terms.as_ref(), self.record.account.as_ref());
        let level = |of: fn(&Account) -> u128| account.map_or(0, of) as f64;
        metrics.wages_earned.set(level(|it| it.earned.u128()));
        metrics.wages_owed.set(level(|it| it.owed.u128()));
        let is_awake = (terms.zip(account))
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
        if self.vouched_height.is_none() {
            self.vouched_height = Some(view.height.max(self.earlier_run.cleared_at(view.height)));
            self.due = view.height;
        }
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
        self.due = self.due.max(self.record.rests_until().unwrap_or(0));
        self.note_delay(view.height);
    }

    fn note_delay(&mut self, height: u64) {
        let epoch = (self.record.terms.as_ref()).map(|terms| terms.epoch_blocks.into());
        let waited = height.saturating_sub(self.due);
        if self.sent.is_none() && waited >= epoch.unwrap_or(MAX_PAUSE_BLOCKS) {
            self.trouble.get_or_insert(Trouble::NoBlock);
        }
    }

    fn follow_up(&mut self, view: &View<impl Link>, outbox: &Outbox) {
        self.purse.refill(view.height);
        let ended = (self.sent).take_if(|(job, _)| !outbox.awaits(job.action(), view));
        let Some((job, gas)) = ended else {
            return;
        };
        self.due = view.height;
        if outbox.was_dropped(job.action()) {
            return self.purse.refund(gas);
        }
        if job == Job::CheckIn {
            self.vouched_height = Some(view.height);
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
        let blocks_left = self.record.terms.is_some().then(|| self.blocks_left(view));
        let opening = purse::opening(view, bench, readiness, blocks_left)?;
        let Some(opening) = opening.filter(|it| self.record.may_ask(view.height, it)) else {
            return Ok(());
        };
        // False terms may be the cause.
        if self.trouble.is_some() {
            self.record.terms_due = 0;
        }
        let terms = self.record.read(view, &self.address)?;
        let payslip = self.payslip(view, &terms, bench.standing);
        let jobs = self.jobs(view, &payslip, bench.standing)?;
        let in_vain = jobs.iter().find(|(job, _)| self.efforts[job].has_paid());
        let slow = self.record.rests_until().map(|_| Trouble::Slow);
        self.trouble = slow.or(in_vain.map(|(job, _)| Trouble::InVain(*job)));
        match jobs.iter().find(|(_, due)| *due <= view.height) {
            Some((job, _)) => self.send(view, bench, &opening, (*job, &payslip), state)?,
            None => {
                let next_epoch = view.height.saturating_add(self.blocks_left(view));
                let latest = next_epoch.min(view.height.saturating_add(MAX_PAUSE_BLOCKS));
                self.due = jobs.iter().map(|(_, due)| *due).fold(latest, u64::min);
            }
        }
        self.setbacks = 0;
        Ok(())
    }

    fn payslip<'a>(
        &self,
        view: &View<impl Link>,
        terms: &'a ConfigResponse,
        standing: &'a Standing,
    ) -> Payslip<'a> {
        let (epoch, account) = (
            terms.epoch_at(view.next_height()),
            self.record.account.as_ref(),
        );
        let is_vouched = (self.vouched_height).is_some_and(|it| epoch <= terms.epoch_at(it));
        Payslip {
            terms,
            epoch,
            node: standing.node.as_ref(),
            owed: account.map_or(0, |it| it.owed.u128()),
            has_checked_in: is_vouched && account.is_some_and(|it| it.last_epoch >= epoch),
        }
    }

    /// What is left to do in the next block's epoch, most pressing first, each with the first height at
    /// which to send it.
    fn jobs(
        &mut self,
        view: &View<impl Link>,
        payslip: &Payslip,
        standing: &Standing,
    ) -> Result<Vec<(Job, u64)>> {
        if self.effort(Job::Collect).has_paid() && payslip.owed == 0 {
            self.collected_at = Some(view.next_height());
            self.effort(Job::Collect).start_afresh();
        }
        // Health names a key that is not the signer. Such a key can still collect.
        let check_in = (payslip.check_in_from(view)?).filter(|_| standing.signer().is_ok());
        let check_in = check_in.map(|at| (Job::CheckIn, at.saturating_sub(1)));
        let gas = usual_gas(view);
        let is_refill = !can_pay(view, standing, gas)
            && payslip.would_refill(view)
            && self.purse.may_dip(view, standing, gas);
        let collected_in = self.collected_at.map(|at| payslip.terms.epoch_at(at));
        let is_wanted = is_refill || payslip.is_worth_collecting(view, collected_in);
        let collects = self.is_collecting && is_wanted && self.purse.has_gas_to_collect(gas);
        let collection = collects.then_some((Job::Collect, 0));
        let jobs = if is_refill {
            [collection, check_in]
        } else {
            [check_in, collection]
        };
        let cleared = self.earlier_run.cleared_at(view.height);
        let schedule = |(job, from): (Job, u64)| {
            self.effort(job).turn_to(payslip.epoch);
            (job, from.max(self.effort(job).due).max(cleared))
        };
        Ok(jobs.into_iter().flatten().map(schedule).collect())
    }

    /// What does not fit in this block is due again in the next.
    fn send(
        &mut self,
        view: &mut View<impl Link>,
        bench: &mut Bench,
        opening: &Opening,
        (job, payslip): (Job, &Payslip),
        state: &StateDir,
    ) -> Result<(), Trouble> {
        let first = job.gas(view, bench.standing.node.as_ref());
        let gas = (bench.outbox.budget).within_a_block(self.effort(job).gas_limit(first));
        let with_earlier = gas.saturating_add(bench.outbox.gas_on_its_way(view));
        let is_dip = !can_pay(view, bench.standing, with_earlier);
        let is_refill = job == Job::Collect && payslip.would_refill(view);
        if is_dip && !(is_refill && self.purse.may_dip(view, bench.standing, with_earlier)) {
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
        self.purse.charge(gas, is_dip);
        self.sent = Some((job, gas));
        Ok(())
    }

    fn effort(&mut self, job: Job) -> &mut Effort {
        self.efforts.entry(job).or_default()
    }

    /// Until the next block's epoch ends, or the node's duty, with that block. Unbounded while neither is known.
    fn blocks_left(&self, view: &View<impl Link>) -> u64 {
        let next = view.next_height();
        let epoch_end = (self.record.terms.as_ref()).map(|it| it.span_of(it.epoch_at(next)).end);
        let duty_end = self.duty.and_then(|(_, end)| end).filter(|end| next < *end);
        let end = epoch_end.into_iter().chain(duty_end).min();
        end.unwrap_or(u64::MAX).saturating_sub(next)
    }
}
