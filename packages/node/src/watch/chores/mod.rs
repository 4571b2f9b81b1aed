//! Work that has no window: delivering notices, settling and claiming. None of it changes what
//! anyone is owed.

mod deliveries;
mod settling;
mod unpaid;

use lookout_api::response::{Alert, Node};

use self::deliveries::Deliveries;
use self::settling::Settling;
use self::unpaid::Unpaid;
use super::monitor::{Message, Standing};
use super::outbox::Outbox;
use super::view::View;
use super::{Link, Result, WatchConfig};

pub(super) struct Chores {
    deliveries: Deliveries,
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
    pub fn new(config: &WatchConfig) -> Self {
        Self {
            deliveries: Deliveries::default(),
            settling: Settling::new(config),
            unpaid: Unpaid::default(),
        }
    }

    /// `latest` is the contract's latest alert. Neither chore's failure holds up the other.
    pub fn perform(
        &mut self,
        view: &mut View<impl Link>,
        outbox: &mut Outbox,
        standing: &Standing,
        latest: Option<&Alert>,
    ) -> Result<()> {
        self.unpaid.refill(view, outbox);
        let mut bench = Bench {
            outbox,
            unpaid: &mut self.unpaid,
            standing,
        };
        let delivered = self.deliveries.perform(view, &mut bench, latest);
        delivered.and(self.settling.perform(view, &mut bench, latest))
    }

    /// Fails while a subscriber lacks a notice.
    pub fn all_delivered(&self) -> Result<(), String> {
        self.deliveries.all_done()
    }

    /// Each notice that a retry has failed to deliver, once.
    pub fn take_news(&mut self) -> Vec<Message> {
        self.deliveries.take_news()
    }
}

/// The blocks that a node leaves to lower seats, so that usually only one node pays for a chore.
/// Seat 1 goes at once, then 2 and 3, then 4 to 7.
fn deference(node: Option<&Node>) -> u64 {
    let seat = (node.and_then(|node| node.seat)).unwrap_or(lookout_api::limits::MAX_NODES);
    2 * u64::from(seat.checked_ilog2().unwrap_or(0))
}
