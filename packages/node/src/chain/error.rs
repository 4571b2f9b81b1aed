//! What can go wrong between us and a chain.

use super::{Receipt, log};
use crate::config::HttpUrl;
use crate::key::KeyError;

const OTHER_KEY_TYPE: &str = "The chain has no eth_secp256k1 keys, or has another name for them: set \
    `public_key_type` under [key] to the \"@type\" that its own client's `keys show` prints";

#[derive(Debug, thiserror::Error)]
pub enum ChainError {
    /// Holds one reason for each endpoint.
    #[error("no RPC endpoint is usable: {}", failures.join("; "))]
    Unreachable { failures: Vec<String> },
    /// The chain answered, and said no: a failed query, simulation or CheckTx.
    #[error("the chain refused: {log}")]
    Refused { code: u32, log: String },
    /// The node understood the request, and could not serve it.
    #[error("{endpoint} answered: {message}")]
    Rpc { endpoint: HttpUrl, message: String },
    #[error("the account {address} is not on the chain yet: fund it by sending it some {denom}")]
    Unfunded { address: String, denom: String },
    #[error(
        "{endpoint} keeps no transaction index, and gives no results of its blocks: set \
         `indexer = \"kv\"` on that node, or add an endpoint that has one"
    )]
    NoIndex { endpoint: HttpUrl },
    #[error("cannot encode the request: {reason}")]
    Encode { reason: String },
    #[error("cannot understand {what}: {reason}")]
    Decode { what: String, reason: String },
    #[error("the transaction needs {gas} gas, and a block holds {limit}")]
    TooMuchGas { gas: u64, limit: u64 },
    /// It is in a block, and paid its fee.
    #[error("transaction {} failed at height {}: {}", .0.hash, .0.height, .0.log)]
    Failed(Box<Receipt>),
    #[error(
        "transaction {hash} did not land by its timeout height {timeout_height}, and now never \
         will: it is safe to send again"
    )]
    Expired { hash: String, timeout_height: u64 },
    #[error(
        "transaction {hash} was not confirmed in {seconds} s ({status}). It may still land until \
         height {timeout_height}: look it up before you send it again"
    )]
    Unconfirmed {
        hash: String,
        timeout_height: u64,
        seconds: u64,
        status: String,
    },
    #[error(
        "the account has used sequence {sequence}, but there is no record of transaction {hash}: \
         another one took its place, or the endpoint has not indexed it. Look it up before you \
         send it again"
    )]
    Untraced { hash: String, sequence: u64 },
    #[error(transparent)]
    Key(#[from] KeyError),
}

impl ChainError {
    pub(super) fn refused(code: u32, log: &str) -> Self {
        let log = match log::tidy(log) {
            log if log.is_empty() => format!("error code {code}"),
            log if log.contains("unable to resolve type URL") && log.contains("PubKey") => {
                format!("{log}. {OTHER_KEY_TYPE}")
            }
            log => log,
        };
        Self::Refused { code, log }
    }

    pub(crate) fn unreachable(reason: String) -> Self {
        let failures = vec![reason];
        Self::Unreachable { failures }
    }

    pub(crate) fn encode(reason: impl ToString) -> Self {
        let reason = reason.to_string();
        Self::Encode { reason }
    }

    /// Whether the chain or the node said no in words that include `phrase`.
    pub(super) fn says(&self, phrase: &str) -> bool {
        match self {
            Self::Refused { log: text, .. } | Self::Rpc { message: text, .. } => {
                text.contains(phrase)
            }
            _ => false,
        }
    }
}
