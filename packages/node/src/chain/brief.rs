//! Receipts and simulations, for a caller that cannot wait.
//!
//! The contracts that a transaction calls decide how large or slow these are. So all of one height's
//! together may take only `patience` more than ordinary replies would.

use std::time::{Duration, Instant};

use super::sender::await_index;
use super::{ChainError, Fate, Msg, Rpc, Sender, Simulation, Submitted};

impl Sender {
    /// As [`Self::fate`]. A receipt that does not come in time is left out.
    pub(crate) fn fate_briefly(
        &mut self,
        tx: &Submitted,
        height: u64,
        patience: Duration,
    ) -> Result<Fate, ChainError> {
        let receipt = |_: &mut Self, rpc: &Rpc| await_index(|| rpc.receipt(&tx.hash));
        Ok(match self.bare_fate(tx, height)? {
            Fate::Spent(_) => Fate::Spent(self.briefly(height, patience, receipt).unwrap_or(None)),
            fate => fate,
        })
    }

    pub(crate) fn simulate_briefly(
        &mut self,
        msgs: &[Msg],
        height: u64,
        patience: Duration,
    ) -> Result<Simulation, ChainError> {
        self.briefly(height, patience, |sender, brief| {
            sender.pretend(msgs, |_, tx_bytes| brief.simulate(tx_bytes))
        })
    }

    fn briefly<T>(
        &mut self,
        height: u64,
        patience: Duration,
        ask: impl FnOnce(&mut Self, &Rpc) -> Result<T, ChainError>,
    ) -> Result<T, ChainError> {
        let waited = self.waited.filter(|(at, _)| *at == height);
        let waited = waited.map_or(Duration::ZERO, |(_, waited)| waited);
        if waited >= patience {
            let failures = vec![format!(
                "slow replies have used up the time of block {height}"
            )];
            return Err(ChainError::Unreachable { failures });
        }
        let (usual, start) = (self.rpc().usual(), Instant::now());
        let brief = self.rpc().briefly(usual + patience - waited);
        let outcome = ask(self, &brief);
        self.waited = Some((height, waited + start.elapsed().saturating_sub(usual)));
        outcome
    }
}
