//! Handing signed bytes to a mempool, and knowing when we cannot tell whether they got there.

use serde::Deserialize;
use tendermint_rpc::endpoint::broadcast::tx_sync;
use tendermint_rpc::request::RequestMessage;

use super::rpc::Failure;
use super::{ChainError, Rpc};
use crate::config::HttpUrl;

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
    pub(super) fn broadcast(&self, tx: &[u8]) -> Delivery {
        let body = tx_sync::Request::new(tx).into_json();
        let mut is_in_doubt = false;
        let outcome = self.with_failover(|url| {
            let outcome = self.offer(url, &body);
            if let Err(Failure::Endpoint { may_have_acted, .. }) = outcome {
                is_in_doubt |= may_have_acted;
            }
            outcome
        });
        match outcome {
            Ok(()) => Delivery::Accepted,
            Err(error) if is_in_doubt => Delivery::Unknown(error),
            Err(error) => Delivery::Rejected(error),
        }
    }

    /// Offers a transaction to the spare endpoints too, in case the one in use does not pass it on.
    pub fn spread(&self, tx: &[u8]) {
        let body = tx_sync::Request::new(tx).into_json();
        for url in self.spares() {
            // Only the endpoint in use decides what became of a transaction.
            let _ = self.offer(url, &body);
        }
    }

    fn offer(&self, url: &HttpUrl, body: &str) -> Result<(), Failure> {
        match self.post(url, body) {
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

fn mentions(text: &str, phrases: &[&str]) -> bool {
    let text = text.to_lowercase();
    phrases.iter().any(|phrase| text.contains(phrase))
}
