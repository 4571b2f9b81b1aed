//! The demo market's messages. None of them takes coins.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Addr, Uint128};

/// Creates a stand-in lending market that knows nothing of Lookout. The sender becomes the admin.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Default)]
#[non_exhaustive]
pub struct InstantiateMsg {}

/// What can be sent to a demo market. No message takes coins.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub enum ExecuteMsg {
    /// Gives the pause role to one address, and takes it from any other. Sent by the admin.
    SetPauser {
        /// The account or contract that may pause and resume, such as a guardian.
        address: String,
    },
    /// Stops borrowing, if it is not stopped already. Sent by the pauser or the admin.
    Pause {},
    /// Allows borrowing again. Sent by the pauser or the admin.
    Resume {},
    /// Counts a loan. Refused while the market is paused. Sent by anyone.
    Borrow {
        /// What to add to `borrowed`. Above 0. No coins move.
        amount: Uint128,
    },
}

/// What can be asked of a demo market.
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

/// How the market stands.
#[cw_serde]
#[non_exhaustive]
pub struct StatusResponse {
    /// Whether borrowing is refused.
    pub paused: bool,
    /// The block in which the present pause began; `null` while the market is open.
    pub paused_at_height: Option<u64>,
    /// Who may pause and resume besides the admin; `null` until the admin sets one.
    pub pauser: Option<Addr>,
    /// The instantiator, who gives out the pause role.
    pub admin: Addr,
    /// The sum of all loans.
    pub borrowed: Uint128,
}

/// Moves a demo market to code of the same name and the same or a later version. Sent by the
/// contract's migration admin.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Default)]
#[non_exhaustive]
pub struct MigrateMsg {}
