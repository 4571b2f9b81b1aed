//! The demo feed's messages. None of them takes coins.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Decimal, HexBinary};
pub use lookout_api::MigrateMsg;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_feeds::{band, pyth};

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// The first price, dated with the block's time. At most 8 decimals.
    pub price: Decimal,
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum ExecuteMsg {
    /// Publishes an update. Sent by the instantiator.
    SetPrice {
        /// At most 8 decimals.
        price: Decimal,
        /// Unix seconds, past or future. Defaults to the block's time.
        updated_at: Option<u64>,
    },
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// The price in Band's shape, whatever the pair.
    #[returns(band::ReferenceData)]
    GetReferenceData { symbol_pair: (String, String) },
    /// The price in Pyth's shape, whatever the id.
    #[returns(pyth::PriceFeedResponse)]
    PriceFeed { id: HexBinary },
}
