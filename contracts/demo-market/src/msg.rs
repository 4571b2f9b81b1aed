//! The demo market's messages. None of them takes coins.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Addr, Uint128};

/// The sender becomes the admin.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Default)]
#[non_exhaustive]
pub struct InstantiateMsg {}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub enum ExecuteMsg {
    /// Gives the pause role to one address, and takes it from any other. Sent by the admin.
    SetPauser {
        /// An account or a contract.
        address: String,
    },
    /// Stops borrowing, if it is not stopped already. Sent by the pauser or the admin.
    Pause {},
    /// Allows borrowing again. Sent by the pauser or the admin.
    Resume {},
    /// Counts a loan. Refused while the market is paused. Sent by anyone.
    Borrow {
        /// Above 0.
        amount: Uint128,
    },
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
#[non_exhaustive]
pub enum QueryMsg {
    /// Whether the market is paused, who may pause it, and how much it has lent.
    #[returns(StatusResponse)]
    Status {},
}

#[cw_serde]
#[non_exhaustive]
pub struct StatusResponse {
    /// Whether borrowing is refused.
    pub paused: bool,
    /// The block in which the present pause began; `null` while the market is open.
    pub paused_at_height: Option<u64>,
    /// `null` until the admin sets one.
    pub pauser: Option<Addr>,
    /// The instantiator.
    pub admin: Addr,
    /// The sum of all loans.
    pub borrowed: Uint128,
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Default)]
#[non_exhaustive]
pub struct MigrateMsg {}
