//! What a message to a guardian asks for, and whether the node can give that in the next block.

use lookout_api::limits::MAX_SUBSCRIBER_GAS;

use super::tasks::Job;
use crate::capacity::Demand;
use crate::watch::chores::reserve::has_fees;
use crate::watch::chores::tab::{REFILL_GAS, Tab};
use crate::watch::chores::timing::{Opening, payroll_room};
use crate::watch::gas::Budget;
use crate::watch::monitor::Standing;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// The most that guardians can be given at once. An eighth of it covers the costliest report.
const BUDGET_GAS: u64 = 32_000_000;
/// Checking a transaction's signature, and taking its fee.
const TRANSACTION_GAS: u64 = 100_000;
/// How far a limit is widened after running out of gas, unless it was larger to begin with.
const WIDEST_GAS: u64 = 4_000_000;
/// The most messages for one block. Each takes requests to send and to follow, so near a duty it is one.
const MAX_MESSAGES: usize = 8;

/// What all guardians together have cost, since the owner can bring in new ones at will.
#[derive(Default)]
pub struct Spending {
    all: Tab,
    /// The part that was not for news. It needs no incident, so it may take only half of the budget.
    repeats: Tab,
}

impl Spending {
    pub fn refill(&mut self, height: u64) {
        self.all.refill(height, REFILL_GAS);
        self.repeats.refill(height, REFILL_GAS);
    }

    pub fn charge(&mut self, gas: u64, is_news: bool) {
        self.all.charge(gas);
        self.repeats.charge(if is_news { 0 } else { gas });
    }

    pub fn refund(&mut self, gas: u64, is_news: bool) {
        self.all.refund(gas);
        self.repeats.refund(if is_news { 0 } else { gas });
    }

    fn affords(&self, gas: u64, is_news: bool) -> bool {
        self.all.affords(gas, BUDGET_GAS) && (is_news || self.repeats.affords(gas, BUDGET_GAS / 2))
    }
}

/// What there is to spend on the next block.
pub struct Purse<'a> {
    pub opening: Opening,
    budget: Budget,
    standing: &'a Standing,
    guardians: u64,
    /// Worked out when it is first needed, as that can take queries.
    allowance: Option<u64>,
    /// The gas of each message so far.
    taken: Vec<u64>,
}

impl<'a> Purse<'a> {
    pub fn new(opening: Opening, budget: Budget, standing: &'a Standing, guardians: u64) -> Self {
        Self {
            opening,
            budget,
            standing,
            guardians: guardians.max(1),
            allowance: None,
            taken: Vec::new(),
        }
    }

    /// No true guardian needs more than a notice can have.
    pub fn gas_limit(&self, job: &Job) -> u64 {
        let evidence_bytes = job.proofs.iter().map(|proof| proof.evidence.len()).max();
        let judging = evidence_bytes.map_or(0, |bytes| self.budget.judging(bytes));
        let plain = (job.gas.min(MAX_SUBSCRIBER_GAS) + TRANSACTION_GAS).saturating_add(judging);
        let widened = plain.saturating_mul(2u64.saturating_pow(job.widenings));
        (self.budget).within_a_block(widened.min(WIDEST_GAS).max(plain))
    }

    /// Each guardian has an equal share, and what is not news leaves half of it to what is. An idle
    /// guardian gets one message however small its share.
    pub fn affords(&self, view: &View<impl Link>, job: &Job, all: &Spending, own: &Tab) -> bool {
        let gas = self.gas_limit(job);
        let budget = BUDGET_GAS / if job.is_news { 1 } else { 2 };
        let share = (budget / self.guardians).max(gas);
        let with_earlier = gas.saturating_add(self.taken.iter().sum());
        all.affords(gas, job.is_news)
            && own.affords(gas, share)
            && has_fees(view, self.standing, with_earlier, job.is_news)
    }

    pub fn has_room(&mut self, view: &View<impl Link>, gas: u64) -> Result<bool> {
        let most = if self.opening.is_near_duty {
            1
        } else {
            MAX_MESSAGES
        };
        if self.taken.len() >= most {
            return Ok(false);
        }
        if self.allowance.is_none() {
            self.allowance = Some(self.work_out_allowance(view)?);
        }
        Ok(Some(gas.saturating_add(self.taken.iter().sum())) <= self.allowance)
    }

    pub fn take(&mut self, gas: u64) {
        self.taken.push(gas);
    }

    fn work_out_allowance(&self, view: &View<impl Link>) -> Result<u64> {
        let (config, budget) = (&view.post.config, self.budget);
        let limits = || self.standing.subscribers.iter().map(|each| each.gas_limit);
        let duties = Demand::of(config, self.opening.members, limits()).block_gas();
        let spare = (budget.block_gas.unwrap_or(u64::MAX)).saturating_sub(duties);
        let for_wages = self
            .standing
            .wage_reserve
            .map_or(0, |_| payroll_room(spare));
        // The other half is for reporters, and for retries of notices.
        let room = spare / 2 - for_wages;
        let judging = budget.judging(config.params.max_evidence_bytes as usize);
        let each = judging.saturating_add(TRANSACTION_GAS);
        let to_all = limits().fold(each.saturating_mul(self.guardians), u64::saturating_add);
        let widest = WIDEST_GAS.max(each.saturating_add(MAX_SUBSCRIBER_GAS));
        self.opening.allowance(view, room, to_all, widest)
    }
}

/// Whether the key could pay for a report of about an alert's size.
pub fn can_pay_for_news(view: &View<impl Link>, standing: &Standing) -> bool {
    has_fees(view, standing, standing.alert_gas, true)
}
