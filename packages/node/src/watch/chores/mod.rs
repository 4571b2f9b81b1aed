//! Work that has no window: reporting to guardians, delivering notices, advancing a light client,
//! settling and claiming. None of it changes what anyone is owed.

mod advancing;
mod backoff;
mod deliveries;
mod guardians;
mod settling;
mod tab;
mod timing;
mod unpaid;

use lookout_api::response::{Alert, Node};

use self::advancing::Advancing;
use self::deliveries::Deliveries;
use self::guardians::Guardians;
pub(super) use self::guardians::has_a_guardian;
use self::settling::Settling;
pub(super) use self::timing::Readiness;
use self::unpaid::Unpaid;
use super::evidence::Candidates;
use super::monitor::{Message, Standing};
use super::outbox::Outbox;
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
}

/// What a chore works with.
struct Bench<'a> {
    outbox: &'a mut Outbox,
    unpaid: &'a mut Unpaid,
    standing: &'a Standing,
}

impl Chores {
    pub fn new(config: &WatchConfig, options: &WatchOptions) -> Self {
        Self {
            guardians: options.reporting.enabled.then(Guardians::default),
            deliveries: Deliveries::default(),
            advancing: Advancing::default(),
            settling: Settling::new(config),
            unpaid: Unpaid::default(),
        }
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

    /// Whether nothing is left that waits for a certain block.
    pub fn is_idle(&self) -> bool {
        let is_guarded = self.guardians.as_ref().is_none_or(Guardians::is_idle);
        let is_kept = self.advancing.is_idle() && self.settling.is_idle();
        is_guarded && self.all_delivered().is_ok() && is_kept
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

/// The blocks that a node leaves to lower seats, so that usually only one node pays for a chore.
/// Seat 1 goes at once, then 2 and 3, then 4 to 7.
fn deference(node: Option<&Node>) -> u64 {
    let seat = (node.and_then(|node| node.seat)).unwrap_or(lookout_api::limits::MAX_NODES);
    2 * u64::from(seat.checked_ilog2().unwrap_or(0))
}
