//! Finding out whether an endpoint would take a transaction, and on what terms, without landing one.
//!
//! A simulation does not check the price, and each fee market has a query of its own. But every chain
//! checks the fee before the sequence. So a transaction with an impossible sequence is refused either
//! with the fee that is required or, if the fee is enough, with the sequence that is expected.

use std::time::{Duration, Instant};

use super::Admission;
use super::lane::{Lane, MAX_CORRECTIONS};
use crate::chain::broadcast::Delivery;
use crate::chain::objection::{Objection, outbid};
use crate::chain::signer::Draft;
use crate::chain::{Account, ChainError, Heads};

/// About an alert's.
pub(super) const GAS: u64 = 500_000;
const IMPOSSIBLE_SEQUENCE: u64 = 1 << 62;
const QUIET_BLOCKS: u32 = 30;
/// While an order waits for its block, and while the endpoint would not take one.
const PRESSED_BLOCKS: u32 = 4;

impl Lane {
    pub(super) fn keep_probing(&self, heads: &Heads, draft: &Draft) {
        loop {
            let admission = self.probe(draft).unwrap_or_else(|error| match error {
                ChainError::Unfunded { .. } => Admission::Unfunded,
                error if error.says("insufficient funds") => Admission::Unfunded,
                error => Admission::Closed(self.rpc.reason_for(&error)),
            });
            let (is_open, start) = (matches!(admission, Admission::Open(_)), Instant::now());
            self.note_admission(admission);
            if !heads.sleep(heads.interval() * PRESSED_BLOCKS) {
                return;
            }
            let left = (heads.interval() * QUIET_BLOCKS).saturating_sub(start.elapsed());
            let pause = if is_open { left } else { Duration::ZERO };
            (heads.board).wait(pause, |board| {
                (board.awaited > 0 || board.is_closed()).then_some(())
            });
            if heads.board.read(|board| board.is_closed()) {
                return;
            }
        }
    }

    /// It starts from the configured price, so that the price falls again with the chain's.
    fn probe(&self, draft: &Draft) -> Result<Admission, ChainError> {
        let mut terms = self.terms(&self.rpc)?;
        terms.price = self.signer.config.gas_price.clone();
        let impossible = Account {
            sequence: IMPOSSIBLE_SEQUENCE,
            ..terms.account
        };
        for _ in 0..=MAX_CORRECTIONS {
            let tx = (self.signer).sign(&draft.afresh(), impossible, terms.price.fee(GAS))?;
            let refusal = match self.rpc.broadcast(&tx.bytes) {
                Delivery::Rejected(error) | Delivery::Unknown(error) => error,
                Delivery::Accepted => {
                    let reason = "it says that it takes a transaction which no chain would";
                    return Ok(Admission::Closed(reason.into()));
                }
            };
            match self.objection(&refusal) {
                Some(Objection::Fee(required)) => {
                    match outbid(&terms.price, required, GAS, refusal) {
                        Ok(price) => terms.price = price,
                        Err(error) => return Ok(Admission::TooDear(error.to_string())),
                    }
                }
                Some(Objection::Sequence(Some(expected))) => {
                    let price = terms.price.clone();
                    terms.account.sequence = expected;
                    self.keep(terms);
                    return Ok(Admission::Open(price));
                }
                Some(_) => return Ok(Admission::Open(terms.price)),
                None => return Err(refusal),
            }
        }
        Ok(Admission::Closed(
            "it asks for a higher fee each time".into(),
        ))
    }
}
