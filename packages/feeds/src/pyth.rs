//! The shape of Pyth's CosmWasm contract. Fields beyond those here are ignored.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{HexBinary, Int64, Uint64};

/// The length of a price feed's id.
pub const ID_BYTES: usize = 32;

#[cw_serde]
pub enum QueryMsg {
    PriceFeed { id: HexBinary },
}

/// An answer in the shape of Pyth's contract.
#[cw_serde]
pub struct PriceFeedResponse {
    /// The price that was asked for, under its id.
    pub price_feed: PriceFeed,
}

/// One of a Pyth contract's prices.
#[cw_serde]
pub struct PriceFeed {
    /// The id that the query gave.
    pub id: HexBinary,
    /// The latest update.
    pub price: Price,
}

/// An update, whose value is `price × 10^expo`, give or take `conf × 10^expo`.
#[cw_serde]
pub struct Price {
    /// The digits of the value, without a decimal point.
    pub price: Int64,
    /// How far off the value may be, on the scale of `price`.
    pub conf: Uint64,
    /// The power of ten that scales both: −8 means eight decimals.
    pub expo: i32,
    /// When it was published, in Unix seconds.
    pub publish_time: i64,
}
