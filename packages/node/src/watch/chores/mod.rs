//! Work that has no window: reporting to guardians, delivering notices, advancing a light client,
//! settling, claiming, and checking in with a payroll. None of it changes what the protocol owes anyone.
//!
//! Others decide what most of it costs, so it has budgets of gas. These and the counts of tries are kept
//! only in memory, and a restart resets them.

mod advancing;
mod backoff;
mod bench;
mod deference;
mod deliveries;
mod guardians;
mod reserve;
mod settling;
mod tab;
mod timing;
mod unpaid;
mod wages;

use lookout_api::response::Alert;

use self::advancing::Advancing;
use self::bench::Bench;
use self::deference::deference;
use self::deliveries::Deliveries;
use self::guardians::Guardians;
pub(super) use self::guardians::has_a_guardian;
use self::settling::Settling;
pub(super) use self::timing::Readiness;
use self::unpaid::Unpaid;
use self::wages::Wages;
pub(super) use self::wages::check_payroll;
use super::evidence::Candidates;
use super::monitor::{Message, Metrics, Standing};
use super::outbox::Outbox;
use super::state::StateDir;
use super::survey::Upkeep;
use super::view::View;
use super::{Link, Result, WatchConfig, WatchOptions};

pub(super) struct Chores {
    /// `None` if reporting is turned off.
    guardians: Option<Guardians>,
    deliveries: Deliveries,
    advancing: Advancing,
    settling: Settling,
    unpaid: Unpaid,
    /// `None` without a payroll.
    wages: Option<Wages>,
}

impl Chores {
    pub fn new(config: &WatchConfig, options: &WatchOptions, state: &StateDir) -> Result<Self> {
        let wages = (options.payroll.as_ref()).map(|it| Wages::new(it, config.claim, state));
        Ok(Self {
            guardians: options.reporting.enabled.then(Guardians::default),
            deliveries: Deliveries::default(),
            advancing: Advancing::default(),
            settling: Settling::new(config),
            unpaid: Unpaid::default(),
            wages: wages.transpose()?,
        })
    }

    /// The one chore that cannot wait, so it comes before all else that is not a duty.
    pub fn report(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        standing: &Standing,
        candidates: &mut Candidates,
        readiness: Readiness,
    ) -> Result<()> {
        match &mut self.guardians {
            Some(guardians) => guardians.perform(view, outbox, standing, candidates, readiness),
            None => Ok(()),
        }
    }

    /// `latest` is the contract's latest alert. No chore's failure holds up another.
    pub fn perform(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        standing: &Standing,
        latest: Option<&Alert>,
        upkeep: Option<Upkeep>,
    ) -> Result<()> {
        self.unpaid.refill(view, outbox);
        let mut bench = Bench {
            outbox,
            unpaid: &mut self.unpaid,
            standing,
        };
        // Only one errand goes in a block. An advance is rare and has a deadline, and the owner's
        // subscribers can have a retry due in every block until the client has expired.
        let advanced = self.advancing.perform(view, &mut bench, upkeep);
        let delivered = self.deliveries.perform(view, &mut bench, latest);
        (delivered.and(advanced)).and(self.settling.perform(view, &mut bench, latest))
    }

    /// Comes after all else, as a payroll could be due in every block. Gives its trouble.
    pub fn earn(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        (standing, readiness): (&Standing, Readiness),
        state: &StateDir,
        metrics: &Metrics,
    ) -> Option<String> {
        let wages = self.wages.as_mut()?;
        let mut bench = Bench {
            outbox,
            unpaid: &mut self.unpaid,
            standing,
        };
        wages.perform(view, &mut bench, readiness, state);
        wages.measure(view.height, standing.node.as_ref(), metrics);
        wages.trouble()
    }

    /// Whether nothing is left that waits for a certain block.
    pub fn is_idle(&self, height: u64) -> bool {
        let is_paid = self.wages.as_ref().is_none_or(|it| !it.is_due(height));
        let is_guarded = self.guardians.as_ref().is_none_or(Guardians::is_idle);
        let is_kept = self.advancing.is_idle() && self.settling.is_idle();
        is_guarded && self.all_delivered().is_ok() && is_kept && is_paid
    }

    /// Fails while a subscriber lacks a notice.
    pub fn all_delivered(&self) -> Result<(), String> {
        self.deliveries.all_done()
    }

    /// Whether there is a guardian to report to.
    pub fn is_reporting(&self) -> bool {
        self.guardians.as_ref().is_some_and(|it| it.count() > 0)
    }

    /// Fails while a guardian has not done what an incident asks of it.
    pub fn all_guarded(&self) -> Result<(), String> {
        self.guardians.as_ref().map_or(Ok(()), Guardians::all_well)
    }

    /// Each notice and each action that a retry has failed to mend, once.
    pub fn take_news(&mut self) -> Vec<Message> {
        let mut news = self.deliveries.take_news();
        news.extend(self.guardians.iter_mut().flat_map(Guardians::take_news));
        news
    }
}
