//! Why a protocol contract refuses a message.

use cosmwasm_std::{Addr, StdError, Timestamp, Uint256};
use lookout_api::limits::{MAX_ALLOWLIST_CHANGE, MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};
use lookout_api::response::RefusalCode;
use lookout_game::{Overflow, Penalty, Round, Window};

use crate::ownership::OwnershipError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{0}")]
    Std(StdError),
    #[error(transparent)]
    Overflow(#[from] Overflow),
    #[error(transparent)]
    Ownership(#[from] OwnershipError),
    #[error("the stored state is inconsistent: {0}")]
    Corrupt(&'static str),
    #[error("{protocol} has no {message}")]
    Unsupported {
        protocol: &'static str,
        message: &'static str,
    },

    #[error("{field} must be from {min} to {max}, and it is {value}")]
    OutOfRange {
        field: &'static str,
        value: u64,
        min: u64,
        max: u64,
    },
    #[error("{field} must be above 0")]
    Zero { field: &'static str },
    #[error("{denom:?} is not a valid denomination")]
    BadDenom { denom: String },
    #[error("{field} {address:?} is not a valid address on this chain")]
    BadAddress {
        field: &'static str,
        address: String,
    },
    #[error("{field} {address} is not a contract")]
    NotAContract { field: &'static str, address: Addr },
    #[error("penalty {penalty} and bounty {bounty} would overflow with {max_nodes} nodes")]
    TermsTooLarge {
        penalty: Penalty,
        bounty: u128,
        max_nodes: u32,
    },
    #[error("{field} must be {expected} bytes long, and it is {actual}")]
    WrongLength {
        field: &'static str,
        expected: usize,
        actual: usize,
    },

    #[error("this message takes no coins, and it carries {sent}")]
    UnexpectedCoins { sent: String },
    #[error("this message takes {denom} and nothing else, and it carries {sent}")]
    WrongCoins { denom: String, sent: String },
    #[error("a deposit of {amount} would overflow the {held} that the contract holds")]
    DepositTooLarge { amount: Uint256, held: u128 },
    #[error(
        "only {available} of the pool can be withdrawn, not {amount}; {promised} is promised to the open round"
    )]
    PoolShort {
        amount: u128,
        available: u128,
        promised: u128,
    },

    #[error("the recipient {recipient} is this contract, where the coins would be lost")]
    PaysItself { recipient: Addr },

    #[error("{address} is not a node")]
    NotANode { address: Addr },
    #[error("{sender} is not the signer of {node}")]
    NotSigner { sender: Addr, node: Addr },
    #[error("{address} is not on the allowlist")]
    NotAllowed { address: Addr },
    #[error("entry is open, so there is no allowlist to change")]
    NoAllowlist,
    #[error(
        "one message changes at most {MAX_ALLOWLIST_CHANGE} allowlist entries, and this has {count}"
    )]
    AllowlistChangeTooLarge { count: usize },
    #[error("{address} is both added to and removed from the allowlist")]
    AllowlistConflict { address: Addr },
    #[error("all {max_nodes} seats are taken")]
    Full { max_nodes: u32 },
    #[error("a stake of {stake} does not cover the penalty of {penalty}")]
    StakeTooSmall { stake: u128, penalty: Penalty },
    #[error("a stake of {stake} is more than {max} penalties of {penalty}", max = u32::MAX)]
    StakeTooLarge { stake: u128, penalty: Penalty },
    #[error("{node} has already given notice, and leaves at height {height}")]
    AlreadyLeaving { node: Addr, height: u64 },
    #[error("{node} is off duty and needs no notice; it can withdraw")]
    AlreadyOffDuty { node: Addr },
    #[error("{node} is on duty, and must unstake before it can withdraw")]
    NoNotice { node: Addr },
    #[error("{node} is on duty until height {until}, and it is {height}")]
    Unbonding { node: Addr, until: u64, height: u64 },
    #[error("{node} has no rewards to claim")]
    NothingToClaim { node: Addr },

    #[error("round 0 opens at height {start}, and it is {height}")]
    NotStarted { start: u64, height: u64 },
    #[error("{node} is not on duty in round {round}")]
    NotOnDuty { node: Addr, round: Round },
    #[error("the {name} window of round {round} runs {window}, and it is {height}")]
    OutsideWindow {
        name: &'static str,
        round: Round,
        window: Window,
        height: u64,
    },
    #[error("{node} has slot {slot} of round {round}, which runs {window}, and it is {height}")]
    OutsideSlot {
        node: Addr,
        slot: u32,
        round: Round,
        window: Window,
        height: u64,
    },
    #[error("the VRF public key is refused: {reason}")]
    BadVrfKey { reason: String },
    #[error("the VRF proof of round {round} is refused: {reason}")]
    BadVrfProof { round: Round, reason: String },
    #[error("round {round} has ended with an alert")]
    RoundEnded { round: Round },
    #[error("round {round} was named, and it is round {current}")]
    WrongRound { round: Round, current: Round },
    #[error("{node} has already {done} in round {round}")]
    Repeat {
        node: Addr,
        done: &'static str,
        round: Round,
    },
    #[error("{node} made no commitment in round {round}")]
    NotCommitted { node: Addr, round: Round },
    #[error("the action and nonce do not open the commitment of {node} in round {round}")]
    WrongOpening { node: Addr, round: Round },

    #[error("{node} has registered no enclave")]
    NoEnclave { node: Addr },
    #[error("the verifier refused the attestation: {reason}")]
    BadAttestation { reason: String },
    #[error("the verifier failed: {reason}")]
    VerifierFailed { reason: String },
    #[error(
        "the enclave was not started for {node} in this contract, from the checkpoint at height {checkpoint_height}"
    )]
    WrongBinding { node: Addr, checkpoint_height: u64 },
    #[error("the reveal is not signed by the registered enclave of {node}")]
    NotFromEnclave { node: Addr },
    #[error(
        "the enclave sealed this when its latest block was {sealed_after}, and evidence for round \
         {round} may be from as late as {cutoff}"
    )]
    SealedTooEarly {
        sealed_after: u64,
        round: Round,
        cutoff: u64,
    },

    #[error("the evidence is {size} bytes long, and the limit is {limit}")]
    EvidenceTooLarge { size: usize, limit: u32 },
    #[error("the validator refused the evidence: {reason}")]
    BadEvidence { reason: String },
    #[error("the evidence has lapsed: {reason}")]
    Lapsed { reason: String },
    #[error("the validator failed: {reason}")]
    ValidatorFailed { reason: String },
    #[error(
        "incident {id} began at height {onset}, too recent for round {round}, whose cutoff is height {cutoff}"
    )]
    OnsetHeightTooRecent {
        id: String,
        onset: u64,
        round: Round,
        cutoff: u64,
    },
    #[error(
        "incident {id} began at time {onset}, too recent for round {round}, whose cutoff is time {cutoff}"
    )]
    OnsetTimeTooRecent {
        id: String,
        onset: Timestamp,
        round: Round,
        cutoff: Timestamp,
    },
    #[error("incident {id} already paid in round {round}")]
    AlreadyPaid { id: String, round: Round },

    #[error("there are already {MAX_SUBSCRIBERS} subscribers, which is the limit")]
    TooManySubscribers,
    #[error(
        "the subscribers' gas limits would add up to {total}, and the limit is {MAX_SUBSCRIBER_GAS}"
    )]
    TooMuchSubscriberGas { total: u64 },
    #[error("{address} is not a subscriber")]
    NotASubscriber { address: Addr },
    #[error("{subscriber} has no failed notice for round {round}")]
    NothingToRetry { subscriber: Addr, round: Round },
}

impl From<StdError> for Error {
    fn from(error: StdError) -> Self {
        Self::Std(error)
    }
}

impl Error {
    /// How `check_alert` reports this error, if it is a reason to refuse an alert.
    pub fn refusal_code(&self) -> Option<RefusalCode> {
        Some(match self {
            Self::NotANode { .. } | Self::NotOnDuty { .. } => RefusalCode::NotOnDuty,
            Self::NotStarted { .. }
            | Self::OutsideWindow { .. }
            | Self::OutsideSlot { .. }
            | Self::RoundEnded { .. } => RefusalCode::WrongTime,
            Self::Repeat { .. } => RefusalCode::Repeat,
            Self::NotCommitted { .. } => RefusalCode::NotCommitted,
            Self::BadVrfProof { .. } => RefusalCode::BadVrfProof,
            Self::EvidenceTooLarge { .. } => RefusalCode::EvidenceTooLarge,
            Self::BadEvidence { .. } => RefusalCode::BadEvidence,
            Self::Lapsed { .. } => RefusalCode::Lapsed,
            Self::OnsetHeightTooRecent { .. } | Self::OnsetTimeTooRecent { .. } => {
                RefusalCode::TooRecent
            }
            Self::AlreadyPaid { .. } => RefusalCode::AlreadyPaid,
            Self::ValidatorFailed { .. } => RefusalCode::ValidatorFailed,
            _ => return None,
        })
    }
}
