//! The stale-feed validator's messages.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::Binary;
pub use lookout_api::MigrateMsg;
use lookout_api::validator::Incident;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::validator::{EvidenceResponse, Verdict};
use lookout_feeds::Feed;

/// Neither value can change. Coins are refused.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// Must answer at instantiation.
    pub feed: Feed,
    /// The feed is stale once its last update is older than this. At least 1.
    pub max_age_seconds: u64,
}

/// There is nothing to execute: nobody can change what counts as an incident.
#[cw_serde]
pub enum ExecuteMsg {}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// Judges evidence.
    #[returns(Verdict)]
    ValidateAlert {
        /// The Unix time of the stale update, in ASCII decimal without sign or leading zeros.
        evidence: Binary,
        /// The incident that another node has already proven in this round.
        proven: Option<Incident>,
    },
    /// The evidence to send, while the feed is stale.
    #[returns(EvidenceResponse)]
    Evidence {},
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
}

#[cw_serde]
pub struct ConfigResponse {
    pub feed: Feed,
    pub max_age_seconds: u64,
}
