//! The payroll's messages. Only instantiation and `fund` take coins, in the protocol's denomination.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::Uint128;
pub use lookout_api::MigrateMsg;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::response::OwnershipResponse;

#[cfg(not(target_arch = "wasm32"))]
use crate::response::{AccountResponse, AccountsResponse, ConfigResponse, StatusResponse};

/// Creates a payroll. Epoch 0 starts with this block, and any attached coins are the first funds.
/// Only the owner can change later.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub struct InstantiateMsg {
    /// The protocol contract whose nodes are paid.
    pub protocol: String,
    /// What a node earns in an epoch, in the protocol's denomination. Above 0.
    pub wage: Uint128,
    /// How many blocks an epoch lasts. At least 1, and at most half of the protocol's notice for
    /// leaving, which is `unbonding_rounds` × `period_blocks`.
    pub epoch_blocks: u32,
    /// May take back the funds that no node has earned or is earning. Defaults to the sender.
    pub owner: Option<String>,
}

impl InstantiateMsg {
    /// With the sender as the owner.
    pub fn new(protocol: impl Into<String>, wage: impl Into<Uint128>, epoch_blocks: u32) -> Self {
        Self {
            protocol: protocol.into(),
            wage: wage.into(),
            epoch_blocks,
            owner: None,
        }
    }
}

/// What can be sent to a payroll. Only `fund` takes coins, in the protocol's denomination.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub enum ExecuteMsg {
    /// Shows that a node on duty is awake, once in an epoch. It earns a wage if the node also
    /// checked in during the epoch before, and has not served out a notice to leave since. Sent by
    /// a node or its signer.
    CheckIn {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
    },
    /// Pays a node's wages to the node, on duty or not. Wages wait without limit. Refused if none
    /// are owed. Sent by anyone.
    Collect {
        /// Whose wages to pay. Defaults to the sender.
        node: Option<String>,
    },
    /// Adds the attached coins to the funds, from the next epoch on. A plain transfer funds the
    /// payroll too, but coins of another denomination are then lost. Sent by anyone.
    Fund {},
    /// Asks for funds back, in place of an earlier request in this epoch. They are set aside when the
    /// epoch ends, after the wages that its check-ins have begun to earn. Sent by the owner.
    Recall {
        /// The most to set aside. 0 takes the request back.
        amount: Uint128,
    },
    /// Pays out what `recall` has set aside. Sent by the owner.
    WithdrawFunds {
        /// Who receives the coins. Defaults to the owner.
        recipient: Option<String>,
    },
    /// Offers ownership, or with `null` takes the offer back. Sent by the owner.
    ProposeOwner {
        /// Who may accept, in place of any earlier offer. `null` takes the offer back.
        owner: Option<String>,
    },
    /// Completes a transfer of ownership. Sent by the proposed owner.
    AcceptOwner {},
}

/// What can be asked of a payroll.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
#[non_exhaustive]
pub enum QueryMsg {
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
    /// The current epoch, and what the contract holds for whom.
    #[returns(StatusResponse)]
    Status {},
    /// One node's latest check-in and its wages.
    #[returns(AccountResponse)]
    Account {
        /// The node's own address, not its signer's.
        node: String,
    },
    /// Every node that has ever checked in, by address.
    #[returns(AccountsResponse)]
    Accounts {
        /// Lists only addresses above this one.
        start_after: Option<String>,
        /// The most accounts to list: 30 by default, and never over 100.
        limit: Option<u32>,
    },
    /// The owner, and whom it has offered ownership.
    #[returns(OwnershipResponse)]
    Ownership {},
}
