//! Rounds and windows. Both follow from block height alone, so no transaction opens a round.

use std::fmt;
use std::num::NonZeroU64;

use serde::{Deserialize, Serialize};

use crate::Overflow;

const HEIGHT: Overflow = Overflow("a block height");

/// A round's number, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Round(pub u64);

impl Round {
    /// The round `rounds` later.
    pub fn plus(self, rounds: u64) -> Result<Self, Overflow> {
        let later = self.0.checked_add(rounds);
        later.map(Self).ok_or(Overflow("a round number"))
    }

    /// The round after this one.
    pub fn next(self) -> Result<Self, Overflow> {
        self.plus(1)
    }
}

impl fmt::Display for Round {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The heights from `start` up to, and not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub start: u64,
    pub end: u64,
}

impl Window {
    /// The `blocks` heights that begin at `start`.
    pub fn new(start: u64, blocks: u64) -> Result<Self, Overflow> {
        let end = start.checked_add(blocks).ok_or(HEIGHT)?;
        Ok(Self { start, end })
    }

    /// The `blocks` heights that follow this window.
    pub fn then(self, blocks: u64) -> Result<Self, Overflow> {
        Self::new(self.end, blocks)
    }

    pub fn contains(self, height: u64) -> bool {
        self.start <= height && height < self.end
    }

    /// Whether no block at or after `height` lies in the window.
    pub fn is_over(self, height: u64) -> bool {
        self.end <= height
    }
}

impl fmt::Display for Window {
    /// Names the first and last height, which is how people read a range.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last = self.end.saturating_sub(1);
        write!(f, "from height {} to {last}", self.start)
    }
}

/// Round r starts at `start_height + r × period`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock {
    pub start_height: u64,
    pub period: NonZeroU64,
}

impl Clock {
    /// The round that `height` lies in, or `None` before round 0.
    pub fn round_at(self, height: u64) -> Option<Round> {
        let elapsed = height.checked_sub(self.start_height)?;
        Some(Round(elapsed / self.period))
    }

    /// The first round that has not opened by `height`.
    pub fn upcoming(self, height: u64) -> Result<Round, Overflow> {
        self.round_at(height).map_or(Ok(Round(0)), Round::next)
    }

    /// The first height of `round`.
    pub fn start_of(self, round: Round) -> Result<u64, Overflow> {
        let offset = round.0.checked_mul(self.period.get()).ok_or(HEIGHT)?;
        self.start_height.checked_add(offset).ok_or(HEIGHT)
    }

    /// The first `blocks` heights of `round`.
    pub fn opening(self, round: Round, blocks: u64) -> Result<Window, Overflow> {
        Window::new(self.start_of(round)?, blocks)
    }

    /// Every height of `round`.
    pub fn span(self, round: Round) -> Result<Window, Overflow> {
        self.opening(round, self.period.get())
    }

    /// The slot of `round` that has `earlier` slots before it, each of `slot_blocks`.
    pub fn slot(self, round: Round, earlier: u32, slot_blocks: u32) -> Result<Window, Overflow> {
        let skipped = u64::from(earlier).checked_mul(slot_blocks.into());
        self.opening(round, skipped.ok_or(HEIGHT)?)?
            .then(slot_blocks.into())
    }
}
