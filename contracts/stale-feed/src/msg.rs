//! The stale-feed validator's messages.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::Binary;
pub use lookout_api::MigrateMsg;
use lookout_api::validator::Incident;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::validator::{EvidenceResponse, Verdict};
use lookout_feeds::Feed;

/// Creates a validator whose incident is a price feed that has stopped. Neither value can change.
/// Coins are refused.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// The on-chain price that is watched. It must answer at instantiation. Each symbol of a Band
    /// pair without USD has outages of its own.
    pub feed: Feed,
    /// The feed is stale once its last update is older than this. At least 1.
    pub max_age_seconds: u64,
}

/// There is nothing to execute: nobody can change what counts as an incident.
#[cw_serde]
pub enum ExecuteMsg {}

/// What can be asked of a stale-feed validator.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// Judges a claim that an update is stale. The incident's id is `stale:` and the update's time,
    /// and its onset is the first stale second, so an outage pays once. An update that has been
    /// replaced, and would be stale by now, is as a rule `lapsed`.
    #[returns(Verdict)]
    ValidateAlert {
        /// The Unix time of the stale update, in ASCII decimal without sign or leading zeros.
        evidence: Binary,
        /// The incident that another node has already proven in this round. Its evidence stays good
        /// even if the feed has been updated since.
        proven: Option<Incident>,
    },
    /// The evidence to send, while the feed is stale. While both symbols of a pair are stale, it
    /// names them in alternate blocks.
    #[returns(EvidenceResponse)]
    Evidence {},
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
}

/// What was fixed when the validator was instantiated.
#[cw_serde]
pub struct ConfigResponse {
    /// The on-chain price that is watched.
    pub feed: Feed,
    /// The feed is stale once its last update is older than this.
    pub max_age_seconds: u64,
}
