//! The price-deviation validator's messages.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::Binary;
pub use lookout_api::MigrateMsg;
use lookout_api::validator::Incident;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::validator::Verdict;
use lookout_feeds::Feed;

/// No value can change. Coins are refused.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// The feed that is watched. Must answer at instantiation.
    pub feed: Feed,
    /// RedStone's id for the same price, such as `ETH`. Case matters.
    pub report_feed: String,
    /// How many digits of a reported value are decimals, up to 36.
    #[serde(default = "eight_decimals")]
    pub report_decimals: u32,
    /// The Ethereum addresses of 1 to 32 trusted signers, as hex with or without `0x`.
    pub signers: Vec<String>,
    /// How many of them a report needs. Half this many, rounded up, can forge an incident.
    pub threshold: u32,
    /// How far the feed may be from the median, in basis points of the median. From 1 to 9,999.
    pub max_deviation_bps: u32,
    /// How long a report counts, up to a week. It must exceed the protocol's `notice_blocks` and
    /// windows together, at `max_block_time_ms` a block, or reports lapse before they count.
    pub max_report_age_seconds: u32,
}

fn eight_decimals() -> u32 {
    8
}

/// It has no variant, so that nobody can swap the signers or move a bound.
#[cw_serde]
pub enum ExecuteMsg {}

/// There is no `evidence` query, because reports come from outside the chain.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// Judges a report.
    #[returns(Verdict)]
    ValidateAlert {
        /// The bytes of a RedStone payload.
        evidence: Binary,
        /// The incident that another node has already proven in this round.
        proven: Option<Incident>,
    },
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
}

#[cw_serde]
pub struct ConfigResponse {
    pub feed: Feed,
    pub report_feed: String,
    pub report_decimals: u32,
    /// Lower-case hex without `0x`.
    pub signers: Vec<String>,
    pub threshold: u32,
    pub max_deviation_bps: u32,
    pub max_report_age_seconds: u32,
}
