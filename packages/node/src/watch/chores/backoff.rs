//! Trying again, less and less often.

/// The pause between tries doubles, up to this many blocks.
pub const MAX_PAUSE_BLOCKS: u64 = 64;

pub struct Backoff {
    /// The first height at which to try.
    pub due: u64,
    pause: u64,
}

impl Backoff {
    pub fn starting_at(due: u64) -> Self {
        Self { due, pause: 1 }
    }

    pub fn postpone(&mut self, height: u64) {
        self.postpone_at_most(height, MAX_PAUSE_BLOCKS);
    }

    pub fn postpone_at_most(&mut self, height: u64, blocks: u64) {
        self.pause = (self.pause * 2).min(blocks).clamp(1, MAX_PAUSE_BLOCKS);
        self.due = height.saturating_add(self.pause);
    }
}
