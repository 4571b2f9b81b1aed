//! Handing signed bytes to a mempool, and knowing when we cannot tell whether they got there.

use serde::Deserialize;
use tendermint_rpc::endpoint::broadcast::tx_sync;
use tendermint_rpc::request::RequestMessage;

use super::failure::Failure;
use super::log::mentions;
use super::objection::Objection;
use super::race::cause_of;
use super::{ChainError, Rpc, Submitted};

const ALREADY_KNOWN: [&str; 3] = [
    "already exists in cache",
    "already in mempool",
    "already received from",
];

/// A node's reasons not to look at a transaction.
const TURNED_AWAY: [&str; 4] = [
    "mempool is full",
    "is full: number of txs",
    "catching up",
    "tx too large",
];

pub(super) enum Delivery {
    Accepted,
    /// No mempool has it from this broadcast.
    Rejected(ChainError),
    /// A reply was lost. A refusal after that proves nothing: an endpoint that has already seen
    /// the transaction land refuses it for its sequence.
    Unknown(ChainError),
}

#[derive(Deserialize)]
struct CheckTx {
    code: u32,
    #[serde(default)]
    log: String,
}

impl Rpc {
    /// Tries the endpoints in turn, until one takes the bytes or names another sequence. Of several
    /// refusals, it gives the one that asks for the smallest fee.
    pub(super) fn broadcast(&self, tx: &[u8]) -> Delivery {
        let (body, ranked) = (tx_sync::Request::new(tx).into_json(), self.ranked());
        let objection = |error: &ChainError| Objection::of(error, self.config().gas_price.denom());
        let (mut is_in_doubt, mut errors) = (false, Vec::new());
        for &index in &ranked {
            let one = self.only(index);
            let Err(failure) = one.offer(&body) else {
                self.switch(ranked[0], index, "it took a transaction");
                return Delivery::Accepted;
            };
            if let Failure::Endpoint { may_have_acted, .. } = failure {
                is_in_doubt |= may_have_acted;
            }
            errors.push(one.explain(failure));
            if let Some(Objection::Sequence(_)) = errors.last().and_then(objection) {
                break;
            }
        }
        errors.sort_by_key(|error| match objection(error) {
            Some(Objection::Sequence(_)) => (0, 0),
            Some(Objection::Fee(required)) => (1, required.unwrap_or(u128::MAX)),
            Some(Objection::Signature) | None => (2, 0),
        });
        match is_in_doubt {
            true => Delivery::Unknown(cause_of(errors)),
            false => Delivery::Rejected(cause_of(errors)),
        }
    }

    /// Fails only if no mempool has it. After a lost reply the same bytes go once more.
    pub(super) fn deliver(&self, tx: &Submitted) -> Result<(), ChainError> {
        match self.broadcast(&tx.bytes) {
            Delivery::Accepted => {}
            Delivery::Rejected(error) => return Err(error),
            Delivery::Unknown(error) => {
                if !matches!(self.broadcast(&tx.bytes), Delivery::Accepted) {
                    tracing::warn!(hash = tx.hash, %error, "a broadcast's reply was lost");
                }
            }
        }
        Ok(())
    }

    /// Offers a transaction to the spare endpoints too, in case the leading one does not pass it on.
    pub fn spread(&self, tx: &[u8]) {
        let body = tx_sync::Request::new(tx).into_json();
        let spares = (self.ranked().into_iter().skip(1)).map(|index| self.only(index));
        for spare in spares.filter(|spare| spare.lead().is_vetted()) {
            // Only the leading endpoint decides what became of a transaction.
            let _ = spare.offer(&body);
        }
    }

    fn offer(&self, body: &str) -> Result<(), Failure> {
        self.vet()?;
        match self.post(&self.http(), body) {
            Ok(CheckTx { code: 0, .. }) => Ok(()),
            Ok(CheckTx { log, .. }) if mentions(&log, &ALREADY_KNOWN) => Ok(()),
            Ok(CheckTx { code, log }) => Err(Failure::Final(ChainError::refused(code, &log))),
            Err(Failure::Final(ChainError::Rpc { message, .. })) => {
                if mentions(&message, &ALREADY_KNOWN) {
                    return Ok(());
                }
                if let Some(refusal) = wrapped_refusal(&message) {
                    return Err(Failure::Final(refusal));
                }
                Err(Failure::Endpoint {
                    may_have_acted: !mentions(&message, &TURNED_AWAY),
                    reason: message,
                })
            }
            Err(failure) => Err(failure),
        }
    }
}

/// Some 1.x nodes report a failed CheckTx as an RPC error:
/// "… is invalid: code=5, data=, log='…', codespace='sdk'".
fn wrapped_refusal(message: &str) -> Option<ChainError> {
    let (code, rest) = message
        .split_once(" is invalid: code=")?
        .1
        .split_once(',')?;
    let (_, log) = rest.split_once("log='")?;
    let log = log.rsplit_once("', codespace=").map_or(log, |(log, _)| log);
    Some(ChainError::refused(code.parse().ok()?, log))
}
