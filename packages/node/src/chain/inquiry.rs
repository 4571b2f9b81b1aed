//! Making sure that a refused transaction cannot land, before its messages are signed again.
//!
//! An endpoint that has seen signed bytes can pass them on whatever it answers, at once or when their
//! sequence comes up. On its word alone, a command could stake or fund twice.

use std::thread;
use std::time::Instant;

use super::confirm::{INDEX_PATIENCE, POLL, untraced};
use super::objection::Objection;
use super::{ChainError, Receipt, Rpc, Sender, Submitted};

/// What one endpoint knows of some transactions that share a sequence.
enum Finding {
    Landed(Box<Receipt>),
    /// The sequence is unused, so any of them may still land.
    Open,
    /// The sequence is used, and by none of them that is in the index.
    Displaced,
    /// The sequence is used, and there is no index to say by what.
    Unindexed,
}

impl Sender {
    /// The receipt, if one of `offered` lands in spite of its `refusal`. A refusal of their sequence is
    /// handed back only once every endpoint that answers shows that another transaction has used it.
    pub(super) fn inquire(
        &self,
        offered: Vec<Submitted>,
        refusal: ChainError,
    ) -> Result<Receipt, ChainError> {
        let is_for_sequence = matches!(self.objection(&refusal), Some(Objection::Sequence(_)));
        let has_witness = self.rpc.endpoints().len() > 1;
        let Some(tx) = offered.last().filter(|_| is_for_sequence && has_witness) else {
            return Err(refusal);
        };
        let (started, timeout) = (Instant::now(), self.config().confirm_timeout());
        let mut open_at = started;
        while started.elapsed() < timeout {
            let (mut is_open, mut is_displaced, mut is_unindexed) = (false, false, false);
            for finding in self.findings(&offered) {
                match finding {
                    Finding::Landed(receipt) => return Ok(*receipt),
                    Finding::Open => is_open = true,
                    Finding::Displaced => is_displaced = true,
                    Finding::Unindexed => is_unindexed = true,
                }
            }
            if is_open || !(is_displaced || is_unindexed) {
                open_at = Instant::now();
            } else if open_at.elapsed() >= INDEX_PATIENCE.min(timeout / 2) {
                return Err(if is_unindexed { untraced(tx) } else { refusal });
            }
            thread::sleep(POLL);
        }
        Err(self.unconfirmed(tx, format!("{refusal}, which no block bears out")))
    }

    fn findings(&self, offered: &[Submitted]) -> impl Iterator<Item = Finding> {
        let (address, offered) = (self.address().to_owned(), offered.to_vec());
        let ask = move |one: &Rpc| one.finding(&address, &offered);
        self.rpc.canvass(ask, |_| false).into_iter().flatten()
    }
}

impl Rpc {
    fn finding(&self, address: &str, offered: &[Submitted]) -> Result<Finding, ChainError> {
        let next = self.account(address)?.sequence;
        if offered.iter().any(|tx| tx.sequence >= next) {
            return Ok(Finding::Open);
        }
        for tx in offered {
            match self.receipt(&tx.hash) {
                Ok(Some(receipt)) => return Ok(Finding::Landed(Box::new(receipt))),
                Ok(None) => {}
                // The sequence is spent, so an endpoint that cannot say by what must not drop out.
                Err(_) => return Ok(Finding::Unindexed),
            }
        }
        Ok(Finding::Displaced)
    }
}
