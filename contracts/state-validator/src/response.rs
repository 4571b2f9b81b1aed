//! The answers to the state validator's own queries.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{HexBinary, Timestamp};
use lookout_condition::Condition;
use lookout_light::{HeaderError, Trusted};

use crate::Terms;
use crate::validator::Validator;

/// What was fixed when the state validator was instantiated.
#[cw_serde]
#[non_exhaustive]
pub struct ConfigResponse {
    /// The watched chain, the timing and the price signers.
    pub terms: Terms,
    /// What counts as an incident. Evidence names a condition by its place here, from 0.
    pub conditions: Vec<Condition>,
}

/// How the light client stands: the part of the contract that checks the watched chain's headers.
#[cw_serde]
#[non_exhaustive]
pub struct ClientResponse {
    /// The time of the block that answers.
    pub time: Timestamp,
    /// How many blocks it trusts, with the checkpoint. None is ever removed.
    pub anchor_count: u32,
    /// The anchor with the latest time.
    pub latest: Anchor,
    /// A block whose onset is this late or later cannot be proven without an advance.
    pub proves_until: Timestamp,
    /// When trust in `latest` ends. From then on the client cannot be advanced, and the contract
    /// has to be replaced.
    pub expires_at: Timestamp,
    /// `null` unless someone has shown two conflicting headers.
    pub freeze: Option<Freeze>,
}

/// A block of the watched chain that the contract trusts.
#[cw_serde]
#[derive(Eq)]
#[non_exhaustive]
pub struct Anchor {
    /// What a route calls it. The checkpoint is 0, and each new anchor takes the next number.
    pub number: u32,
    /// The block's height on the watched chain.
    pub height: u64,
    /// The time in its header, from which the trusting period runs.
    pub time: Timestamp,
    /// The block's 32-byte hash. Compare it with the watched chain's.
    pub hash: HexBinary,
    /// CometBFT's hash of the validators that it names for the next block.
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

/// The record that the watched chain's validators signed conflicting headers. Earlier blocks stay
/// provable.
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

/// A page of the trusted blocks.
#[cw_serde]
#[non_exhaustive]
pub struct AnchorsResponse {
    /// By number, which need not be the order of their heights. Empty past the last page.
    pub anchors: Vec<Anchor>,
}

/// Who may sign the block after an anchor.
#[cw_serde]
#[non_exhaustive]
pub struct ValidatorsResponse {
    /// In CometBFT's order, which is how a route counts them.
    pub validators: Vec<Validator>,
}
