//! Why the guardian refuses a message.

use cosmwasm_std::{Addr, StdError};
use cw_utils::PaymentError;
use lookout_api::limits::{MAX_INCIDENT_ID_BYTES, MAX_SUBSCRIBER_GAS};
use lookout_ownership::OwnershipError;

use crate::limits::{MAX_ACTIONS, MAX_ACTIONS_BYTES, MAX_OUTLOOKS};
use crate::response::Rehearsal;

pub type Result<T, E = ContractError> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ContractError {
    #[error("{0}")]
    Std(#[from] StdError),
    #[error(transparent)]
    Payment(#[from] PaymentError),
    #[error(transparent)]
    Ownership(#[from] OwnershipError),
    #[error("the stored state is inconsistent: {0}")]
    Corrupt(&'static str),

    #[error("{field} {address:?} is not a valid address on this chain")]
    BadAddress {
        field: &'static str,
        address: String,
    },
    #[error("protocol {address} is not a Lookout protocol contract: {reason}")]
    NotAProtocol { address: Addr, reason: String },
    #[error("{field} must be above 0")]
    Zero { field: &'static str },
    #[error("only the protocol {protocol} may send a notice, and the sender is {sender}")]
    NotProtocol { sender: Addr, protocol: Addr },
    #[error("only the guardian itself may send this, and the sender is {sender}")]
    NotGuardian { sender: Addr },

    #[error("the guardian has no actions")]
    NoActions,
    #[error("a guardian has at most {MAX_ACTIONS} actions, and these are {count}")]
    TooManyActions { count: usize },
    #[error("the actions take {size} bytes, and the limit is {MAX_ACTIONS_BYTES}")]
    ActionsTooLarge { size: usize },
    #[error(
        "a run of the actions may take {gas} gas, and a notice has at most {MAX_SUBSCRIBER_GAS}; lower their gas limits"
    )]
    TooMuchGas { gas: u64 },
    #[error("action {name:?} is malformed: {flaw}")]
    BadAction { name: String, flaw: String },
    #[error("there is no action {name:?}")]
    UnknownAction { name: String },
    #[error("there are no messages to send")]
    NothingToSend,

    #[error("the evidence is {size} bytes long, and the limit is {limit}")]
    EvidenceTooLarge { size: usize, limit: u32 },
    #[error("the validator refused the evidence: {reason}")]
    BadEvidence { reason: String },
    #[error("the evidence has lapsed: {reason}")]
    Lapsed { reason: String },
    #[error("the validator failed: {reason}")]
    ValidatorFailed { reason: String },
    #[error(
        "{id:?} is not an incident id, which is 1 to {MAX_INCIDENT_ID_BYTES} printable ASCII characters without spaces"
    )]
    BadId { id: String },
    #[error("incident {id} does not act now: {reason}")]
    NotDue { id: String, reason: String },
    #[error(
        "action {action} has no failure in incident {id} that can be run again; `status` lists those that do"
    )]
    NothingToRetry { id: String, action: String },
    #[error("one query takes at most {MAX_OUTLOOKS} incidents, and this has {count}")]
    TooManyIncidents { count: usize },

    /// How every rehearsal ends. [`Rehearsal::from_error`] reads it.
    #[error("{marker}{json}", marker = Rehearsal::MARKER)]
    Rehearsed { json: String },
}
