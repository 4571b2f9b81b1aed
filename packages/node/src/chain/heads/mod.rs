//! What each endpoint says its latest block is: by subscription where it offers one, and by polling
//! where not. These are only claims. Whoever reads the chain says which height has been served.

mod poll;
mod sighting;
mod subscribe;

use std::collections::VecDeque;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

pub(crate) use self::sighting::Sighting;
use super::Rpc;
use super::endpoint::{median, remember};
use crate::sync::Watched;

/// Stands in for the time between blocks until an endpoint has shown it.
const USUAL_INTERVAL: Duration = Duration::from_secs(1);
/// Whatever an endpoint says, the time between blocks is taken to lie within these.
const INTERVALS: [Duration; 2] = [Duration::from_millis(10), Duration::from_secs(60)];

/// How many blocks' times are remembered.
const GAPS: usize = 15;
/// A step of more blocks is a change of endpoint, and says nothing of the chain's pace.
const LONGEST_STEP: u32 = 4;

pub(crate) struct Heads {
    rpc: Rpc,
    pub board: Watched<Board>,
}

pub(crate) struct Board {
    /// By endpoint.
    pub sightings: Vec<Sighting>,
    /// The highest block whose state an endpoint has given.
    served: u64,
    served_at: Instant,
    /// The time that each of the latest served blocks took.
    gaps: VecDeque<Duration>,
    /// How long the served height stood still before each of its last two changes.
    waits: [Duration; 2],
    /// The shortest time between blocks that an endpoint's headers show. A longer one could lull.
    told_interval: Option<Duration>,
    /// How many transactions wait for a block, which makes every endpoint worth a close look.
    pub(super) awaited: usize,
    is_closed: bool,
}

impl Board {
    /// 0 before the first.
    pub fn served(&self) -> u64 {
        self.served
    }

    /// How long ago the served height last changed.
    pub fn idle_time(&self) -> Duration {
        self.served_at.elapsed()
    }

    /// The longest wait for a block, of the present one and the two before. A block's time may be that of
    /// the votes for the one before it, so a halt can show in the headers a block later than here.
    pub fn longest_wait(&self) -> Duration {
        self.idle_time().max(self.waits[0]).max(self.waits[1])
    }

    pub fn serve(&mut self, height: u64) {
        self.waits = [self.waits[1], self.idle_time()];
        if let Ok(blocks @ 1..=LONGEST_STEP) = u32::try_from(height.saturating_sub(self.served)) {
            let gap = self.idle_time() / blocks;
            remember(&mut self.gaps, gap, GAPS);
        }
        (self.served, self.served_at) = (height, Instant::now());
    }

    /// The time between blocks as it is seen here or, until enough have come, as endpoints tell it.
    pub fn known_interval(&self) -> Option<Duration> {
        let seen = median(self.gaps.iter().copied()).filter(|_| self.gaps.len() > GAPS / 2);
        (seen.or(self.told_interval)).map(|interval| interval.clamp(INTERVALS[0], INTERVALS[1]))
    }

    pub fn interval(&self) -> Duration {
        self.known_interval().unwrap_or(USUAL_INTERVAL)
    }

    /// From the served block to `height`, at the chain's pace.
    pub fn time_until(&self, height: u64) -> Duration {
        let blocks = height.saturating_sub(self.served);
        self.interval() * u16::try_from(blocks).unwrap_or(u16::MAX).into()
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn is_pushing(&self, sighting: &Sighting) -> bool {
        sighting.is_pushing(self.served, self.interval())
    }
}

impl Heads {
    /// Follows every endpoint until [`Self::close`]. `poll` is the shortest pause between two polls.
    pub fn follow(rpc: &Rpc, poll: Duration) -> Arc<Self> {
        let count = rpc.endpoints().len();
        let heads = Arc::new(Self {
            rpc: rpc.clone(),
            board: Watched::new(Board {
                sightings: vec![Sighting::default(); count],
                served: 0,
                served_at: Instant::now(),
                gaps: VecDeque::new(),
                waits: [Duration::ZERO; 2],
                told_interval: None,
                awaited: 0,
                is_closed: false,
            }),
        });
        for index in 0..count {
            let (poller, subscriber) = (Arc::clone(&heads), Arc::clone(&heads));
            thread::spawn(move || poller.keep_polling(index, poll));
            thread::spawn(move || subscriber.keep_subscribed(index));
        }
        heads
    }

    pub fn close(&self) {
        self.board.change(|board| board.is_closed = true);
    }

    pub fn interval(&self) -> Duration {
        self.board.read(Board::interval)
    }

    /// Returns whether to go on.
    pub fn sleep(&self, time: Duration) -> bool {
        let closed = |board: &Board| board.is_closed.then_some(());
        self.board.wait(time, closed).is_none()
    }

    /// What `find` first finds, or `None` once closed.
    pub fn until<T>(&self, find: impl Fn(&Board) -> Option<T>) -> Option<T> {
        let ended = |board: &Board| match board.is_closed {
            true => Some(None),
            false => find(board).map(Some),
        };
        self.board.wait(Duration::MAX, ended).flatten()
    }

    /// `change` is also given the served height.
    fn note(&self, index: usize, change: impl FnOnce(&mut Sighting, u64)) {
        (self.board).change(|board| change(&mut board.sightings[index], board.served));
    }
}
