//! One endpoint's latest claims, and how old its blocks are when they come.

use std::collections::VecDeque;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use cosmrs::tendermint::Time;

use crate::chain::endpoint::{median, remember};

/// How many blocks' ages are remembered.
const AGES: usize = 3;

#[derive(Clone, Default)]
pub(crate) struct Sighting {
    /// The last height that its subscription gave, and when.
    pushed: Option<(u64, Instant)>,
    polled: Option<u64>,
    /// How far it was behind the served height, when it was last heard.
    pub behind: u64,
    /// The last block whose age is known, and when that came.
    dated: Option<(u64, Instant)>,
    ages: VecDeque<Duration>,
}

impl Sighting {
    /// No claim outlives the next from the same source, so a false one is forgotten.
    pub fn claim(&self) -> Option<u64> {
        self.pushed.map(|(height, _)| height).max(self.polled)
    }

    pub fn is_subscribed(&self) -> bool {
        self.pushed.is_some()
    }

    /// How old its latest blocks were on arrival, if they are about `height`.
    pub fn age_at(&self, height: u64) -> Option<Duration> {
        self.dated
            .filter(|(dated, _)| dated.abs_diff(height) <= 1)?;
        median(self.ages.iter().copied())
    }

    /// As [`Self::age_at`], if a block has come within `time`.
    pub fn age_within(&self, time: Duration) -> Option<Duration> {
        let (height, _) = self.dated.filter(|(_, at)| at.elapsed() <= time)?;
        self.age_at(height).filter(|_| self.is_measured())
    }

    pub fn has_age(&self) -> bool {
        self.dated.is_some()
    }

    pub fn is_measured(&self) -> bool {
        self.ages.len() == AGES
    }

    /// Whether its subscription gives the chain's blocks on time, so that polls would add nothing.
    pub(super) fn is_pushing(&self, served: u64, interval: Duration) -> bool {
        self.pushed.is_some_and(|(height, at)| {
            let is_current = (served..=served.saturating_add(1)).contains(&height);
            is_current && at.elapsed() < interval * 3 / 2 && !self.is_subscription_behind()
        })
    }

    pub(super) fn is_subscription_behind(&self) -> bool {
        (self.pushed).is_some_and(|(height, _)| self.polled > Some(height.saturating_add(1)))
    }

    pub(super) fn is_dated(&self, height: u64) -> bool {
        self.dated.is_some_and(|(dated, _)| dated == height)
    }

    pub(super) fn note_push(&mut self, height: Option<u64>, served: u64) {
        // To announce one block again and again is not to keep up.
        if self.pushed.map(|(last, _)| last) != height {
            self.pushed = height.map(|height| (height, Instant::now()));
        }
        self.note_claim(served);
    }

    pub(super) fn note_poll(&mut self, height: Option<u64>, served: u64) {
        self.polled = height;
        // A subscription that named a far block and fell silent must not hide the true ones.
        let is_far = |pushed: u64| height.is_some_and(|polled| pushed > polled.saturating_add(2));
        self.pushed.take_if(|(pushed, _)| is_far(*pushed));
        self.note_claim(served);
    }

    pub(super) fn note_age(&mut self, height: u64, age: Duration) {
        if self
            .dated
            .is_some_and(|(dated, _)| dated.abs_diff(height) > AGES as u64)
        {
            self.ages.clear();
        }
        if !self.is_dated(height) {
            self.dated = Some((height, Instant::now()));
            remember(&mut self.ages, age, AGES);
        }
    }

    fn note_claim(&mut self, served: u64) {
        self.behind = served.saturating_sub(self.claim().unwrap_or(served));
    }
}

/// How old a block of this time was at the moment `seen`.
pub(super) fn age(time: Time, seen: SystemTime) -> Duration {
    let made = time.duration_since(Time::unix_epoch()).unwrap_or_default();
    (seen.duration_since(UNIX_EPOCH).unwrap_or_default()).saturating_sub(made)
}
