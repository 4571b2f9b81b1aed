//! The demo feed's messages. None of them takes coins.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Decimal, HexBinary};
pub use lookout_api::MigrateMsg;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_feeds::{band, pyth};

/// Creates a stand-in price feed for tests and devnets. Only the sender can update it.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// The first price, dated with the block's time. At most 8 decimals.
    pub price: Decimal,
}

/// What can be sent to a demo feed. No message takes coins.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum ExecuteMsg {
    /// Publishes an update. Sent by the instantiator.
    SetPrice {
        /// The new price, with at most 8 decimals.
        price: Decimal,
        /// The update's date in Unix seconds, past or future. Defaults to the block's time.
        updated_at: Option<u64>,
    },
}

/// What can be asked of a demo feed: its one price, in either shape.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// The price in Band's shape, whatever the pair.
    #[returns(band::ReferenceData)]
    GetReferenceData {
        /// The base and the quote, such as `["ETH", "USD"]`.
        symbol_pair: (String, String),
    },
    /// The price in Pyth's shape, whatever the id.
    #[returns(pyth::PriceFeedResponse)]
    PriceFeed {
        /// Pyth's id for a price, which comes back in the answer.
        id: HexBinary,
    },
}
