//! What a watcher leaves for its next run.

use serde::{Deserialize, Serialize};

use crate::watch::outbox::CHORE_BLOCKS;

pub const FILE: &str = "payroll.json";

/// On disk, so that a restarted watcher does not repeat a message that still waits in a mempool.
#[derive(Default, Serialize, Deserialize)]
pub struct LastSent {
    pub timeout_height: u64,
}

impl LastSent {
    /// A height that no message could wait for came from a false endpoint, or a chain that was reset.
    pub fn cleared_at(&self, height: u64) -> u64 {
        let is_real = self.timeout_height <= height.saturating_add(CHORE_BLOCKS);
        if is_real { self.timeout_height } else { 0 }
    }
}
