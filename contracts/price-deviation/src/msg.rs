//! The price-deviation validator's messages.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::Binary;
pub use lookout_api::MigrateMsg;
use lookout_api::validator::Incident;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::validator::Verdict;
use lookout_feeds::Feed;

/// Creates a validator whose incident is a feed that RedStone's signers contradict. No value can
/// change. Coins are refused.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// The feed that is watched. Must answer at instantiation.
    pub feed: Feed,
    /// RedStone's id for the same price, such as `ETH`. Case matters. The contract cannot check it,
    /// and a wrong one can make every report an incident.
    pub report_feed: String,
    /// How many digits of a reported value are decimals: up to 36, and by default 8. The contract
    /// cannot check it.
    #[serde(default = "eight_decimals")]
    pub report_decimals: u32,
    /// The Ethereum addresses of 1 to 32 different trusted signers, as hex with or without `0x`.
    pub signers: Vec<String>,
    /// How many of the signers a report needs, from 1 to their number. Half this many, rounded up,
    /// can forge an incident.
    pub threshold: u32,
    /// How far the feed may be from the median, in basis points of the median. From 1 to 9,999.
    pub max_deviation_bps: u32,
    /// How long a report counts, up to a week. It must exceed the protocol's `notice_blocks`, a
    /// round and that round's windows together, at `max_block_time_ms` a block, or reports lapse
    /// before they count.
    pub max_report_age_seconds: u32,
}

fn eight_decimals() -> u32 {
    8
}

/// It has no variant, so that nobody can swap the signers or move a bound.
#[cw_serde]
pub enum ExecuteMsg {}

/// What can be asked of a price-deviation validator. There is no `evidence` query, because reports
/// come from outside the chain.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// Judges a report by the median of its trusted signers' prices. The incident's id is
    /// `deviation:<update time>:<mantissa>e<exponent>`, and its onset is the report's time. A
    /// report that is malformed, has too few signers or is over 60 seconds ahead is `refused`. One
    /// that is too old, is no later than the feed's update or agrees with the feed is `lapsed`.
    #[returns(Verdict)]
    ValidateAlert {
        /// The bytes of a RedStone payload: at most 65,536, in up to 128 packages of up to 512
        /// points. The prices that count must bear one timestamp. Untrusted signers, other feeds
        /// and prices of zero are ignored.
        evidence: Binary,
        /// The incident that another node has already proven in this round. A report that
        /// contradicts the update in its id counts even if the feed has been corrected since.
        proven: Option<Incident>,
    },
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
}

/// What was fixed when the validator was instantiated.
#[cw_serde]
pub struct ConfigResponse {
    /// The on-chain price that is watched.
    pub feed: Feed,
    /// RedStone's id for the same price, such as `ETH`.
    pub report_feed: String,
    /// How many digits of a reported value are decimals.
    pub report_decimals: u32,
    /// The Ethereum addresses of the trusted signers, in lower-case hex without `0x`.
    pub signers: Vec<String>,
    /// How many of the signers a report needs.
    pub threshold: u32,
    /// How far the feed may be from the signers' median, in basis points of the median: 200 is 2%.
    pub max_deviation_bps: u32,
    /// How long a report counts, from its own timestamp.
    pub max_report_age_seconds: u32,
}
