//! The circuit breaker's messages. None of them takes coins.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::Addr;
pub use lookout_api::MigrateMsg;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::response::OwnershipResponse;
use lookout_api::subscriber::Notice;

/// Creates a breaker, which trips on an alert of either cause. The protocol's owner must then add
/// it with `add_subscriber`.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// May reset the breaker. Defaults to the sender.
    pub owner: Option<String>,
    /// The protocol contract whose alerts trip the breaker. It cannot change.
    pub protocol: String,
}

/// What can be sent to a breaker. No message takes coins.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum ExecuteMsg {
    /// Trips the breaker. One that is already tripped keeps its notice, except that a proven one
    /// replaces a fail-safe. Sent by the protocol.
    LookoutAlert(Notice),
    /// Clears a trip, and is refused if there is none. An incident alerts only once, so check first
    /// that it is over. Sent by the owner.
    Reset {},
    /// Offers ownership, or with `null` takes the offer back. Sent by the owner.
    ProposeOwner {
        /// Who may accept, in place of any earlier offer. `null` takes the offer back.
        owner: Option<String>,
    },
    /// Completes a transfer of ownership. Sent by the proposed owner.
    AcceptOwner {},
}

/// What can be asked of a breaker.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// Whether the breaker is tripped, and by what.
    #[returns(Status)]
    Status {},
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
    /// The owner, and whom it has offered ownership.
    #[returns(OwnershipResponse)]
    Ownership {},
}

/// Whether the breaker is tripped, and by what.
#[cw_serde]
#[schemaifier(mute_warnings)]
#[schemars(rename = "StatusResponse")]
#[non_exhaustive]
pub struct Status {
    #[serde(flatten)]
    pub trip: StatusResponse,
    /// The proven notice of the latest round after `notice`'s; `null` if there is none.
    pub later_proven: Option<Notice>,
}

/// The part of [`Status`] that a contract needs in order to pause.
#[cw_serde]
pub struct StatusResponse {
    /// Whether an alert has arrived since the last reset. A contract that should pause checks this
    /// before it acts.
    pub tripped: bool,
    /// The first proven notice since the last reset, or else the first fail-safe; `null` unless tripped.
    pub notice: Option<Notice>,
    /// The block in which that notice arrived; `null` unless tripped.
    pub height: Option<u64>,
}

/// What was fixed when the breaker was instantiated.
#[cw_serde]
pub struct ConfigResponse {
    /// The only contract whose notices trip it.
    pub protocol: Addr,
}
