//! What a message to a guardian asks for, and whether the node can give that in the next block.

use lookout_api::limits::MAX_SUBSCRIBER_GAS;
use lookout_guardian::msg::ExecuteMsg;

use super::tasks::Job;
use crate::capacity::Demand;
use crate::watch::chores::tab::Tab;
use crate::watch::chores::timing::Opening;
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
/// A node keeps the fees of this much gas besides those of ten alerts. The owner could otherwise
/// lower the subscribers' limits, have a guardian take the rest, and raise them again.
const FLOOR_GAS: u64 = 20_000_000;

/// What there is to spend on the next block.
pub struct Purse<'a> {
    /// The last block that a message may wait for.
    pub last_height: u64,
    budget: Budget,
    standing: &'a Standing,
    /// Each guardian's part of [`BUDGET_GAS`].
    share: u64,
    allowance: u64,
    taken: u64,
}

impl<'a> Purse<'a> {
    pub fn open(
        view: &View<impl Link>,
        budget: Budget,
        standing: &'a Standing,
        opening: &Opening,
        guardians: u64,
    ) -> Result<Self> {
        let config = &view.post.config;
        let limits = || standing.subscribers.iter().map(|each| each.gas_limit);
        let duties = Demand::new(&config.rules, opening.members, limits()).block_gas();
        // The other half is for reporters, and for retries of notices.
        let room = (budget.block_gas.unwrap_or(u64::MAX)).saturating_sub(duties) / 2;
        let judging = budget.judging(config.params.max_evidence_bytes as usize);
        let usual = limits().fold(judging.saturating_add(TRANSACTION_GAS), u64::saturating_add);
        Ok(Self {
            last_height: opening.last_height,
            allowance: opening.allowance(view, room, usual, WIDEST_GAS.max(usual))?,
            share: BUDGET_GAS / guardians.max(1),
            taken: 0,
            budget,
            standing,
        })
    }

    /// No true guardian needs more than a notice can have.
    pub fn gas_limit(&self, job: &Job, msg: &ExecuteMsg) -> u64 {
        let judging = match msg {
            ExecuteMsg::Report { evidence } => self.budget.judging(evidence.len()),
            _ => 0,
        };
        let plain = (job.gas.min(MAX_SUBSCRIBER_GAS) + TRANSACTION_GAS).saturating_add(judging);
        let widened = plain.saturating_mul(2u64.saturating_pow(job.times_starved));
        (self.budget).within_a_block(widened.min(WIDEST_GAS).max(plain))
    }

    /// What is not news leaves half of the guardian's share to what is. An idle guardian always gets
    /// one message, however small its share.
    pub fn affords(
        &self,
        view: &View<impl Link>,
        job: &Job,
        gas: u64,
        [all, own]: [&Tab; 2],
    ) -> bool {
        let share = if job.is_news {
            self.share
        } else {
            self.share / 2
        };
        let is_in_budget = all.affords(gas, BUDGET_GAS) && own.affords(gas, share.max(gas));
        let fee = |gas| view.link.fee(self.taken.saturating_add(gas));
        let (standing, balance) = (self.standing, self.standing.fee_balance);
        let has_fees = match standing.seat_number() {
            Some(_) => standing.can_spare(fee(gas)) && fee(gas + FLOOR_GAS) <= balance,
            // A reporter keeps its last fees for news, as it has no duty.
            None if job.is_news => fee(gas) <= balance,
            None => standing.can_spare(fee(gas)),
        };
        is_in_budget && has_fees
    }

    /// Says whether the next block has room for it.
    pub fn take(&mut self, gas: u64) -> bool {
        let total = self.taken.saturating_add(gas);
        let has_room = total <= self.allowance;
        if has_room {
            self.taken = total;
        }
        has_room
    }
}
