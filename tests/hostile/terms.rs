//! The terms of one history. They vary, and are always sound: under others no watcher is safe.

use std::ops::RangeInclusive;

use fastrand::Rng;
use lookout_api::config::{
    CommitRevealRules, LockstepRules, Order, Payout, Rules, SequentialRules,
};

pub const MAX_BLOCK_MS: u64 = 2_000;
pub const MIN_BLOCK_MS: u64 = 1_000;
/// How far the feed may be from the market.
pub const BOUND_BPS: u32 = 200;
pub const SIGNERS: u8 = 5;
pub const THRESHOLD: usize = 3;

#[derive(Clone, Copy, Debug)]
pub enum Game {
    Lockstep,
    Sequential,
    CommitReveal { slash_absent: bool },
}

impl Game {
    pub const ALL: [Self; 4] = [
        Self::Lockstep,
        Self::Sequential,
        Self::CommitReveal {
            slash_absent: false,
        },
        Self::CommitReveal { slash_absent: true },
    ];

    /// Under one seed, each game has a history of its own.
    pub fn dice(self, seed: u64) -> Rng {
        let number = match self {
            Self::Lockstep => 0,
            Self::Sequential => 1,
            Self::CommitReveal { slash_absent } => 2 + u64::from(slash_absent),
        };
        Rng::with_seed(seed ^ (number << 56))
    }
}

/// The validator, and its maximum age in seconds.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    Stale { max_age: u64 },
    Deviation { max_report_age: u64 },
}

#[derive(Clone, Debug)]
pub struct Terms {
    pub rules: Rules,
    /// Numbered from 1, by seat.
    pub nodes: usize,
    /// The number of the hostile one.
    pub rogue: usize,
    /// The number of an honest one that stakes only in mid-history.
    pub latecomer: Option<usize>,
    pub bounty: u128,
    pub period: u64,
    /// The blocks from a round's start to the end of its last window.
    pub windows: u64,
    pub notice: u64,
    pub block_ms: RangeInclusive<u64>,
    /// Of a history that has a feed.
    pub condition: Condition,
    /// Whether the feed's quote has a clock of its own.
    pub is_cross: bool,
    /// Whether the protocol takes `without_notices`. Only then may a subscriber abort transactions,
    /// as nothing withstands that otherwise.
    pub can_hold_notices: bool,
}

impl Terms {
    /// Any four seeds in a row have both validators, over both kinds of pair.
    pub fn draw(game: Game, seed: u64, rng: &mut Rng) -> Self {
        // With the largest subscribers, a window of three blocks holds only six nodes' gas at once.
        let nodes = pick(rng, &[3, 3, 3, 4, 4, 4, 5, 7]);
        // In the longer windows, a watcher that could hold notices still tries the plain form first.
        let extra_blocks = if seed % 3 == 2 { 2 } else { 0 };
        let (rules, period, windows) = timetable(game, nodes as u32, extra_blocks, rng);
        let (period, windows, notice) = (period.into(), windows.into(), rng.u64(5..=8));
        let longest_wait = (period + notice + windows) * MAX_BLOCK_MS / 1000;
        let condition = match seed % 2 {
            0 => Condition::Deviation {
                max_report_age: pick(rng, &[longest_wait + 1, longest_wait + 10, 180, 180]),
            },
            _ => Condition::Stale {
                max_age: rng.u64(15..=35),
            },
        };
        let paces = [
            MIN_BLOCK_MS..=MIN_BLOCK_MS,
            MIN_BLOCK_MS..=MAX_BLOCK_MS,
            MAX_BLOCK_MS - 100..=MAX_BLOCK_MS,
        ];
        Self {
            rules,
            nodes,
            rogue: rng.usize(1..=nodes),
            latecomer: None,
            bounty: pick(rng, &[0, 30]),
            period,
            windows,
            notice,
            block_ms: pick(rng, &paces),
            condition,
            is_cross: seed % 4 < 2,
            can_hold_notices: !seed.is_multiple_of(3),
        }
    }

    /// Those that are there from the start.
    pub fn honest(&self) -> impl Iterator<Item = usize> {
        (1..=self.nodes).filter(|number| *number != self.rogue && Some(*number) != self.latecomer)
    }
}

/// The rules, their period, and the length of their windows together.
fn timetable(game: Game, nodes: u32, extra: u32, rng: &mut Rng) -> (Rules, u32, u32) {
    match game {
        Game::Lockstep => {
            let (period_blocks, window_blocks) = (rng.u32(8..=12) + extra, rng.u32(3..=4) + extra);
            let rules = LockstepRules {
                period_blocks,
                window_blocks,
                payout: pick(rng, &[Payout::Share, Payout::Share, Payout::Burn]),
            };
            (Rules::Lockstep(rules), period_blocks, window_blocks)
        }
        Game::Sequential => {
            let rules = SequentialRules {
                slot_blocks: rng.u32(2..=3) + extra,
                order: pick(rng, &[Order::Rotating, Order::Lexicographic]),
            };
            let period = rules.slot_blocks * nodes;
            (Rules::Sequential(rules), period, period)
        }
        Game::CommitReveal { slash_absent } => {
            let (commit_blocks, reveal_blocks) = (3 + extra, 6 + extra);
            let windows = commit_blocks + reveal_blocks;
            let period_blocks = windows + pick(rng, &[0, 1, 3]);
            let rules = CommitRevealRules {
                period_blocks,
                commit_blocks,
                reveal_blocks,
                slash_absent,
                attested: None,
            };
            (Rules::CommitReveal(rules), period_blocks, windows)
        }
    }
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

pub fn one_in(rng: &mut Rng, chances: u32) -> bool {
    rng.u32(..chances) == 0
}
