use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;

use crate::chain::ChainError;

pub type Result<T, E = WatchError> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WatchError {
    #[error(transparent)]
    Chain(#[from] ChainError),
    #[error(transparent)]
    Overflow(#[from] lookout_game::Overflow),
    #[error(transparent)]
    VrfKey(#[from] crate::vrf_key::VrfKeyError),
    #[error(transparent)]
    Enclave(#[from] lookout_enclave::host::HostError),
    #[error("the contract is in attested mode; set `enclave` under [watch]")]
    EnclaveMissing,
    #[error("the contract is not in attested mode; remove `enclave` from [watch]")]
    EnclaveUnused,
    #[error(
        "the validator watches the chain {watched}; give that as `id`, and its endpoints as `rpc`, \
         under [watched_chain]"
    )]
    WatchedChainMissing { watched: String },
    #[error("the state validator has terms that this version cannot read; upgrade `lookout`: {0}")]
    UnknownTerms(String),
    #[error("the validator is not a state validator; remove [watched_chain]")]
    WatchedChainUnused,
    #[error("the enclave is not registered yet")]
    Unregistered,
    #[error("{contract} is not a Lookout protocol contract: {reason}")]
    NotAProtocol { contract: String, reason: String },
    #[error("the contract would refuse the {action}: {reason}")]
    WouldRefuse {
        action: &'static str,
        reason: String,
    },
    #[error("the alert would not count, so it was not sent: {0}")]
    WouldNotCount(String),
    #[error("after {seconds} s it is height {height}, short of {turn}; nothing was sent")]
    NotInTime {
        seconds: u64,
        height: u64,
        turn: String,
    },
    #[error("alert {hash} missed its window, and cost nothing; try again")]
    MissedWindow { hash: String },
    #[error("alert {hash} failed: {reason}")]
    AlertFailed { hash: String, reason: String },
    #[error("alert {hash} was sent, and its fate is unknown; see `lookout status`: {reason}")]
    FateUnknown { hash: String, reason: String },
    #[error("no evidence could be fetched: {0}")]
    Evidence(String),
    #[error("the validator keeps refusing the source's evidence: {0}")]
    EvidenceRefused(String),
    #[error("cannot use {}: {reason}", path.display())]
    State { path: PathBuf, reason: String },
    #[error("another watcher is using {}", path.display())]
    StateInUse { path: PathBuf },
    #[error(
        "the node's commitment of round {round} has no opening in {}; is a second watcher running \
         for this node?",
        path.display()
    )]
    OpeningLost { round: u64, path: PathBuf },
    #[error("cannot listen on {address}: {reason}; set another `listen` under [watch]")]
    Listen {
        address: SocketAddr,
        reason: io::Error,
    },
    #[error("the system gave no randomness: {0}")]
    Randomness(getrandom::Error),
}
