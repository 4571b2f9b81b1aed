//! One round trip's outcomes: against the goals, and as a row of a table.

use std::fmt;

use crate::terms::{
    MAX_POINTS_BEHIND, MAX_REQUESTS_PER_BLOCK, MEMORY_LIMIT_MB, PROMPTNESS, QUIET_BLOCKS,
    WINDOW_BLOCKS,
};

/// For each round, the block of its window, from 1, in which a client's transaction succeeded.
pub struct Landings(Vec<Option<u64>>);

impl Landings {
    /// `height_for` takes the height at which a window opened.
    pub fn of(openings: &[u64], height_for: impl Fn(u64) -> Option<u64>) -> Self {
        let block = |&opening| Some(height_for(opening)? - opening + 1);
        Self(openings.iter().map(block).collect())
    }

    fn rounds(&self) -> usize {
        self.0.len()
    }

    fn within(&self, blocks: u64) -> usize {
        let landed = self.0.iter().flatten();
        landed.filter(|block| **block <= blocks).count()
    }

    fn percent_within(&self, blocks: u64) -> f64 {
        100.0 * self.within(blocks) as f64 / self.rounds() as f64
    }
}

pub struct Tally {
    pub round_trip_ms: u64,
    pub watcher: Landings,
    pub baseline: Landings,
    pub quiet_requests: u64,
    /// After each round.
    pub resident_kib: Vec<u64>,
    /// After the quiet blocks.
    pub quiet_kib: u64,
}

impl Tally {
    pub const HEADER: &str = "\
| Round trip | In the first block | Baseline | Within two blocks | Baseline | Within the window | Requests a quiet block | MB after the first, middle and last round |
| ---: | ---: | ---: | ---: | ---: | ---: | ---: | --- |";

    /// A sentence for each goal that it misses.
    pub fn misses(&self) -> Vec<String> {
        let goals = [
            self.promptness_missed(),
            self.baseline_missed(1),
            self.baseline_missed(2),
            self.requests_missed(),
            self.memory_missed(),
        ];
        let round_trip = self.round_trip_ms;
        let sentence = |goal| format!("at {round_trip} ms the watcher misses the goal: {goal}");
        goals.into_iter().flatten().map(sentence).collect()
    }

    fn promptness_missed(&self) -> Option<String> {
        let goal = (PROMPTNESS.iter()).find(|goal| goal.round_trip_ms == self.round_trip_ms)?;
        (self.watcher.within(goal.blocks) * 100 < self.watcher.rounds() * goal.percent)
            .then(|| format!("{}% by block {}", goal.percent, goal.blocks))
    }

    fn baseline_missed(&self, blocks: u64) -> Option<String> {
        let behind = (self.baseline.within(blocks)).saturating_sub(self.watcher.within(blocks));
        (behind * 100 > self.watcher.rounds() * MAX_POINTS_BEHIND)
            .then(|| format!("within {MAX_POINTS_BEHIND} points of the baseline by block {blocks}"))
    }

    fn requests_missed(&self) -> Option<String> {
        (self.quiet_requests > MAX_REQUESTS_PER_BLOCK * QUIET_BLOCKS)
            .then(|| format!("at most {MAX_REQUESTS_PER_BLOCK} requests a quiet block"))
    }

    fn memory_missed(&self) -> Option<String> {
        let most = megabytes(
            self.resident_kib
                .iter()
                .fold(self.quiet_kib, |a, b| a.max(*b)),
        );
        (most >= MEMORY_LIMIT_MB).then(|| format!("under {MEMORY_LIMIT_MB} MB, with {most:.1}"))
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "| {} ms |", self.round_trip_ms)?;
        for (landings, blocks) in [
            (&self.watcher, 1),
            (&self.baseline, 1),
            (&self.watcher, 2),
            (&self.baseline, 2),
            (&self.watcher, WINDOW_BLOCKS),
        ] {
            write!(out, " {:.0}% |", landings.percent_within(blocks))?;
        }
        let requests = self.quiet_requests as f64 / QUIET_BLOCKS as f64;
        let rounds = self.resident_kib.len();
        let [first, middle, last] =
            [1, rounds / 2, rounds].map(|round| megabytes(self.resident_kib[round - 1]));
        write!(out, " {requests:.2} | {first:.1}, {middle:.1}, {last:.1} |")
    }
}

fn megabytes(kib: u64) -> f64 {
    kib as f64 * 1024.0 / 1e6
}
