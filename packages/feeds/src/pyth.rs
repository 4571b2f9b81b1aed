//! The shape of Pyth's CosmWasm contract. Fields beyond those here are ignored.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{HexBinary, Int64, Uint64};

/// The length of a price feed's id.
pub const ID_BYTES: usize = 32;

#[cw_serde]
pub enum QueryMsg {
    PriceFeed { id: HexBinary },
}

#[cw_serde]
pub struct PriceFeedResponse {
    pub price_feed: PriceFeed,
}

#[cw_serde]
pub struct PriceFeed {
    pub id: HexBinary,
    pub price: Price,
}

/// `price × 10^expo`, give or take `conf × 10^expo`.
#[cw_serde]
pub struct Price {
    pub price: Int64,
    pub conf: Uint64,
    pub expo: i32,
    /// Unix seconds.
    pub publish_time: i64,
}
