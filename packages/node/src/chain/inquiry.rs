//! Making sure that a refused transaction cannot land, before its messages are signed again.
//!
//! An endpoint that has seen signed bytes can pass them on whatever it answers, at once or when their
//! sequence comes up. On its word alone, a command could stake or fund twice.
//!
//! A lone endpoint has to be believed. With several, a spare that is far behind or has no index can leave
//! the question open, and the command then stops and names the hash.

use std::thread;
use std::time::{Duration, Instant};

use super::broadcast::Delivery;
use super::confirm::{INDEX_PATIENCE, untraced};
use super::objection::Objection;
use super::{ChainError, Receipt, Rpc, Sender, Submitted};

/// Long enough for a transaction that was first to spread, and to stay under an endpoint's rate limit.
const PAUSE: Duration = Duration::from_millis(500);

/// What one endpoint knows of some transactions that share a sequence.
enum Finding {
    /// It has not answered yet.
    Absent,
    /// It shows the sequence as unused, or has stopped answering. Any of them may still land.
    Open,
    /// The sequence is used, and it cannot say by what.
    Untraced,
    /// The sequence is used, and none of them is in its index.
    Displaced,
    Landed(Box<Receipt>),
}

impl Sender {
    /// The receipt, if one of `offered` lands in spite of its `refusal`. A refusal of their sequence is
    /// handed back only once every endpoint that has answered shows that another transaction used it.
    pub(super) fn inquire(
        &self,
        offered: &[Submitted],
        refusal: ChainError,
    ) -> Result<Receipt, ChainError> {
        let endpoints = self.rpc.endpoints();
        let is_doubted = endpoints.len() > 1 && self.is_for_sequence(&refusal);
        let Some(tx) = offered.last().filter(|_| is_doubted) else {
            return Err(refusal);
        };
        let (started, timeout) = (Instant::now(), self.config().confirm_timeout());
        let mut findings = Vec::from_iter(endpoints.iter().map(|_| Finding::Absent));
        let (mut open_at, mut doubter) = (started, self.rpc.lead_index());
        while started.elapsed() < timeout {
            thread::sleep(PAUSE);
            self.update(&mut findings, offered);
            if let Some(receipt) = findings.iter().find_map(Finding::receipt) {
                return Ok(receipt.clone());
            }
            if let Some(index) = first_in_doubt(&findings) {
                (open_at, doubter) = (Instant::now(), index);
            } else if open_at.elapsed() >= INDEX_PATIENCE.min(timeout / 2) {
                return Err(self.conclude(&findings, tx, refusal));
            }
        }
        let url = &endpoints[doubter].url;
        let status = format!("{refusal}, and {url} does not show the sequence as used");
        Err(self.unconfirmed(tx, status))
    }

    fn is_for_sequence(&self, refusal: &ChainError) -> bool {
        matches!(self.objection(refusal), Some(Objection::Sequence(_)))
    }

    /// Waits for every endpoint, as the slowest may be the only sound one.
    fn update(&self, findings: &mut [Finding], offered: &[Submitted]) {
        thread::scope(|scope| {
            for (index, finding) in findings.iter_mut().enumerate() {
                let (one, address) = (self.rpc.only(index), self.address());
                scope.spawn(move || match (one.finding(address, offered), &finding) {
                    (Ok(found), _) => *finding = found,
                    (Err(_), Finding::Absent) => {}
                    (Err(_), _) => *finding = Finding::Open,
                });
            }
        });
    }

    /// The first refusal names a sequence that is old by now. The spent bytes draw out the present one.
    fn conclude(&self, findings: &[Finding], tx: &Submitted, refusal: ChainError) -> ChainError {
        if findings.iter().any(|it| matches!(it, Finding::Untraced)) {
            return untraced(tx);
        }
        match self.rpc.broadcast(&tx.bytes) {
            Delivery::Rejected(fresh) if self.is_for_sequence(&fresh) => fresh,
            _ => refusal,
        }
    }
}

/// An endpoint that leaves the sequence open. If none has answered, they all do.
fn first_in_doubt(findings: &[Finding]) -> Option<usize> {
    let is_unknown = findings.iter().all(|it| matches!(it, Finding::Absent));
    (findings.iter()).position(|it| is_unknown || matches!(it, Finding::Open))
}

impl Finding {
    fn receipt(&self) -> Option<&Receipt> {
        match self {
            Self::Landed(receipt) => Some(receipt),
            _ => None,
        }
    }
}

impl Rpc {
    /// While the sequence is unused, the last version is offered: the refusal may have been false, or
    /// from a node that was behind.
    fn finding(&self, address: &str, offered: &[Submitted]) -> Result<Finding, ChainError> {
        let next = self.account(address)?.sequence;
        if let Some(tx) = offered.last().filter(|tx| tx.sequence >= next) {
            self.broadcast(&tx.bytes);
            return Ok(Finding::Open);
        }
        for tx in offered {
            match self.receipt(&tx.hash) {
                Ok(Some(receipt)) => return Ok(Finding::Landed(Box::new(receipt))),
                Ok(None) => {}
                Err(_) => return Ok(Finding::Untraced),
            }
        }
        Ok(Finding::Displaced)
    }
}
