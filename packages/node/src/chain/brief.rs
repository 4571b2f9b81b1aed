//! Receipts and simulations, for a caller that cannot wait.
//!
//! The contracts that a transaction calls decide how large or slow these are. So all of one height's
//! together may take only [`PATIENCE`] more than ordinary replies would.

use std::time::{Duration, Instant};

use super::{ChainError, Rpc};

/// How much longer than usual the watcher waits for a reply that a subscriber can slow down. It is
/// well under the two blocks that lie between unpaid work and a duty.
pub(crate) const PATIENCE: Duration = Duration::from_millis(400);

/// How much longer than usual one height's brief requests have taken.
#[derive(Clone, Copy, Default)]
pub(crate) struct Waited {
    height: u64,
    time: Duration,
}

impl Waited {
    /// Gives `ask` a client that gives up when the time of `height` is used up.
    pub fn briefly<T>(
        &mut self,
        rpc: &Rpc,
        height: u64,
        ask: impl FnOnce(&Rpc) -> Result<T, ChainError>,
    ) -> Result<T, ChainError> {
        if self.height != height {
            (self.height, self.time) = (height, Duration::ZERO);
        }
        if self.time >= PATIENCE {
            return Err(ChainError::unreachable(format!(
                "slow replies have used up the time of block {height}"
            )));
        }
        let (usual, start) = (rpc.usual(), Instant::now());
        let outcome = ask(&rpc.briefly(usual + PATIENCE - self.time));
        self.time += start.elapsed().saturating_sub(usual);
        outcome
    }
}
