//! The answers to the state validator's own queries.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{HexBinary, Timestamp};
use lookout_condition::Condition;
use lookout_light::{HeaderError, Trusted};

use crate::Terms;
use crate::validator::Validator;

#[cw_serde]
#[non_exhaustive]
pub struct ConfigResponse {
    pub terms: Terms,
    /// Evidence names one by its place here, from 0.
    pub conditions: Vec<Condition>,
}

#[cw_serde]
#[non_exhaustive]
pub struct ClientResponse {
    /// The time of the block that answers.
    pub time: Timestamp,
    pub anchor_count: u32,
    /// The anchor with the latest time.
    pub latest: Anchor,
    /// A block whose onset is this late or later cannot be proven without an advance.
    pub proves_until: Timestamp,
    /// From then on the client cannot be advanced either.
    pub expires_at: Timestamp,
    pub freeze: Option<Freeze>,
}

/// A block of the watched chain that the contract trusts.
#[cw_serde]
#[derive(Eq)]
#[non_exhaustive]
pub struct Anchor {
    /// What a route calls it.
    pub number: u32,
    pub height: u64,
    pub time: Timestamp,
    pub hash: HexBinary,
    pub next_validators_hash: HexBinary,
}

impl Anchor {
    /// `validators` must be those that the contract keeps for it.
    pub fn trust(
        &self,
        chain_id: &str,
        validators: &[lookout_light::Validator],
    ) -> Result<Trusted, HeaderError> {
        let hash = self.next_validators_hash.to_array();
        let hash = hash.map_err(|_| HeaderError::Malformed("a hash's length"))?;
        Trusted::restore(chain_id, (self.height, self.time), validators, hash)
    }
}

#[cw_serde]
#[derive(Copy, Eq)]
#[non_exhaustive]
pub struct Freeze {
    /// The watched chain's first height whose header proves nothing.
    pub from_height: u64,
    /// The height, on the contract's chain, of the transaction that first froze it.
    pub recorded_height: u64,
    /// That block's time. No header with a later one proves anything, whatever its height.
    pub recorded_time: Timestamp,
}

#[cw_serde]
#[non_exhaustive]
pub struct AnchorsResponse {
    pub anchors: Vec<Anchor>,
}

#[cw_serde]
#[non_exhaustive]
pub struct ValidatorsResponse {
    /// In CometBFT's order, which is how a route counts them.
    pub validators: Vec<Validator>,
}
