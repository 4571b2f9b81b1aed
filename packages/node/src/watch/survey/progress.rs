//! Which blocks have been examined, and which is next.
//!
//! The latest block always comes first, and whatever was skipped on the way to it is worked off from
//! the top. So a start, an outage and a burst of blocks are all the same case, and no backlog keeps a
//! new incident from a guardian.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::time::{Duration, Instant};

use cosmwasm_std::Timestamp;

const FIRST_PAUSE: Duration = Duration::from_millis(50);
const MAX_PAUSE: Duration = Duration::from_secs(300);
/// How often a block may fail before health says so.
const TOLERATED_TRIES: u32 = 3;
/// Below this many blocks of which nothing can be had, no more are tried: they have been pruned.
const BLANK_BLOCKS: usize = 16;

/// How an examination went.
pub struct Outcome {
    /// `None` if there was no true header.
    pub time: Option<Timestamp>,
    /// Why it has to be done again.
    pub problem: Option<String>,
    /// Whether not even one entry could be read.
    pub is_blank: bool,
}

struct Failure {
    due: Instant,
    tries: u32,
    problem: String,
    is_blank: bool,
}

pub struct Progress {
    scans_back: bool,
    /// The lowest height that matters.
    floor: u64,
    /// Of the true headers that have been seen.
    times: BTreeMap<u64, Timestamp>,
    /// The heights that have never been tried, in ascending order.
    skipped: Vec<Range<u64>>,
    again: BTreeSet<u64>,
    in_work: BTreeSet<u64>,
    failures: BTreeMap<u64, Failure>,
}

impl Progress {
    pub fn new(scans_back: bool) -> Self {
        Self {
            scans_back,
            floor: 0,
            times: BTreeMap::new(),
            skipped: Vec::new(),
            again: BTreeSet::new(),
            in_work: BTreeSet::new(),
            failures: BTreeMap::new(),
        }
    }

    pub fn start_over(&mut self) {
        *self = Self::new(self.scans_back);
    }

    pub fn scans_back(&self) -> bool {
        self.scans_back
    }

    pub fn start_after(&mut self, checkpoint: u64) {
        self.floor = self.floor.max(checkpoint.saturating_add(1));
    }

    /// The highest true header.
    pub fn top(&self) -> Option<(u64, Timestamp)> {
        let (height, time) = self.times.last_key_value()?;
        Some((*height, *time))
    }

    /// Why the highest block has to be examined again.
    pub fn top_problem(&self) -> Option<&str> {
        Some(&self.failures.get(&self.top()?.0)?.problem)
    }

    /// A true header that no chain has together with one of this height and time.
    pub fn out_of_order_with(&self, height: u64, time: Timestamp) -> Option<u64> {
        let lower = self.times.range(..height).next_back();
        let higher = self.times.range(height.saturating_add(1)..).next();
        let found =
            (lower.filter(|(_, it)| **it >= time)).or(higher.filter(|(_, it)| **it <= time));
        found.map(|(height, _)| *height)
    }

    pub fn is_new(&self, height: u64) -> bool {
        height >= self.floor && self.top().is_none_or(|(top, _)| height > top)
    }

    /// Takes the next block to examine: the highest of those that wait.
    pub fn take(&mut self) -> Option<u64> {
        let height = self.next()?;
        self.again.remove(&height);
        if let Some(range) = self.skipped.last_mut().filter(|it| it.end == height + 1) {
            range.end = height;
        }
        self.skipped.retain(|range| !range.is_empty());
        self.in_work.insert(height);
        Some(height)
    }

    pub fn next(&self) -> Option<u64> {
        let (now, is_free) = (Instant::now(), |height: &u64| {
            !self.in_work.contains(height)
        });
        let due = self.failures.iter().filter(|(_, it)| it.due <= now);
        let due = due.map(|(height, _)| *height).rfind(is_free);
        let again = self.again.iter().copied().rfind(is_free);
        let untried = self.untried().next_back().map(|range| range.end - 1);
        due.max(again).max(untried)
    }

    /// For a block that [`Self::take`] gave.
    pub fn finish(&mut self, height: u64, outcome: Outcome) {
        if self.in_work.remove(&height) {
            self.note(height, outcome);
        }
    }

    /// For a block that an endpoint named as its latest. It may not exist, and another endpoint may
    /// have served it meanwhile.
    pub fn add(&mut self, height: u64, outcome: Outcome) {
        if outcome.time.is_some() && (self.is_new(height) || outcome.problem.is_none()) {
            self.note(height, outcome);
        }
    }

    fn note(&mut self, height: u64, outcome: Outcome) {
        if height < self.floor {
            return;
        }
        if let Some(time) = outcome.time {
            self.note_header(height, time, outcome.problem.is_none());
        }
        let tries = self.failures.remove(&height).map_or(0, |it| it.tries);
        let pause = FIRST_PAUSE.saturating_mul(4u32.saturating_pow(tries));
        let failure = |problem| Failure {
            due: Instant::now() + pause.min(MAX_PAUSE),
            tries: tries.saturating_add(1),
            problem,
            is_blank: outcome.is_blank,
        };
        self.failures
            .extend(outcome.problem.map(|it| (height, failure(it))));
    }

    pub fn redo(&mut self, height: u64) {
        if height >= self.floor {
            self.again.insert(height);
        }
    }

    /// The votes for a block are as old as the next header, so what lies below an old header is older.
    pub fn forget_before(&mut self, horizon: Timestamp) {
        let old = self.times.iter().take_while(|(_, time)| **time < horizon);
        let floor = old.last().map_or(0, |(height, _)| *height).max(self.floor);
        self.floor = floor;
        self.times = self.times.split_off(&floor);
        self.again = self.again.split_off(&floor);
        self.failures = self.failures.split_off(&floor);
        (self.skipped.iter_mut()).for_each(|range| range.start = range.start.max(floor));
        self.skipped.retain(|range| !range.is_empty());
    }

    pub fn is_idle(&self) -> bool {
        self.in_work.is_empty() && self.next().is_none()
    }

    /// The last block up to which each has had its first try, and its time. `None` during a scan back.
    pub fn tried_through(&self) -> Option<(u64, Timestamp)> {
        let is_first_try =
            |height: &&u64| !self.times.contains_key(height) && !self.failures.contains_key(height);
        self.last_before(self.in_work.iter().find(is_first_try))
    }

    /// As [`Self::tried_through`], where none is left to be examined again.
    pub fn done_through(&self) -> Option<(u64, Timestamp)> {
        let firsts = [
            self.in_work.first(),
            self.again.first(),
            self.failures.keys().next(),
        ];
        self.last_before(firsts.into_iter().flatten().min())
    }

    fn last_before(&self, open: Option<&u64>) -> Option<(u64, Timestamp)> {
        let untried = self.untried().next().map(|range| range.start);
        let first = open.copied().into_iter().chain(untried).min();
        let (height, time) = self.times.range(..first.unwrap_or(u64::MAX)).next_back()?;
        Some((*height, *time))
    }

    /// The highest block that keeps failing, why, and how many do.
    pub fn trouble(&self) -> Option<(u64, &str, usize)> {
        let lasting = || (self.failures.iter()).filter(|(_, it)| it.tries >= TOLERATED_TRIES);
        let (height, failure) = lasting().next_back()?;
        Some((*height, &failure.problem, lasting().count()))
    }

    fn untried(&self) -> impl DoubleEndedIterator<Item = &Range<u64>> {
        let missing = self.failures.iter().rev().filter(|(_, it)| it.is_blank);
        let pruned = missing.map(|(height, _)| *height).nth(BLANK_BLOCKS);
        (self.skipped.iter()).filter(move |range| Some(range.end) > pruned)
    }

    fn note_header(&mut self, height: u64, time: Timestamp, is_whole: bool) {
        let top = self.top().map(|(top, _)| top);
        if self.is_new(height) {
            let first = top.map_or(self.floor, |top| top + 1);
            self.skipped
                .extend(Some(first..height).filter(|it| !it.is_empty() && self.scans_back));
            // The endpoint has recovered, so what failed meanwhile need not wait its long pause.
            if is_whole && self.top_problem().is_some() {
                (self.failures.values_mut()).for_each(|it| it.due = Instant::now());
            }
        }
        self.times.insert(height, time);
    }
}
