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
/// Below this many headers that cannot be had, no more are tried: they have been pruned.
const MISSING_HEADERS: usize = 16;

/// How an examination went.
pub struct Outcome {
    /// `None` if there was no true header.
    pub time: Option<Timestamp>,
    /// Why it has to be done again.
    pub problem: Option<String>,
}

struct Failure {
    due: Instant,
    tries: u32,
    problem: String,
    has_header: bool,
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

    /// For a block that [`Self::take`] gave, or a new one.
    pub fn finish(&mut self, height: u64, outcome: Outcome) {
        let was_taken = self.in_work.remove(&height);
        if let Some(time) = outcome.time.filter(|_| height >= self.floor) {
            self.note_header(height, time, outcome.problem.is_none());
        }
        let is_ours = height >= self.floor && (was_taken || outcome.time.is_some());
        let earlier = self.failures.remove(&height);
        match outcome.problem {
            Some(problem) if is_ours => {
                let tries = earlier.map_or(0, |it| it.tries);
                let pause = FIRST_PAUSE.saturating_mul(4u32.saturating_pow(tries));
                let failure = Failure {
                    due: Instant::now() + pause.min(MAX_PAUSE),
                    tries: tries.saturating_add(1),
                    problem,
                    has_header: outcome.time.is_some(),
                };
                self.failures.insert(height, failure);
            }
            Some(_) => self.failures.extend(earlier.map(|it| (height, it))),
            None => {}
        }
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
    pub fn seen_through(&self) -> Option<(u64, Timestamp)> {
        let is_first_try =
            |height: &&u64| !self.times.contains_key(height) && !self.failures.contains_key(height);
        let in_work = self.in_work.iter().find(is_first_try).copied();
        let untried = self.untried().next().map(|range| range.start);
        let unseen = in_work.into_iter().chain(untried).min().unwrap_or(u64::MAX);
        let (height, time) = self.times.range(..unseen).next_back()?;
        Some((*height, *time))
    }

    /// The highest block that keeps failing, why, and how many do.
    pub fn trouble(&self) -> Option<(u64, &str, usize)> {
        let lasting = || (self.failures.iter()).filter(|(_, it)| it.tries >= TOLERATED_TRIES);
        let (height, failure) = lasting().next_back()?;
        Some((*height, &failure.problem, lasting().count()))
    }

    fn untried(&self) -> impl DoubleEndedIterator<Item = &Range<u64>> {
        let missing = self.failures.iter().rev().filter(|(_, it)| !it.has_header);
        let pruned = missing.map(|(height, _)| *height).nth(MISSING_HEADERS);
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
