//! The bytes of evidence and of routes: these types in postcard's wire format, with nothing after.

use cosmwasm_std::Binary;
use lookout_light::{Hop, StorageProof};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The most headers on a route.
pub const MAX_HOPS: usize = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Evidence {
    /// The contract has recorded a freeze.
    Freeze,
    Breach(Breach),
}

/// A condition held in the state that a header seals: the state after the block before it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breach {
    /// The condition's place among the validator's, from 0.
    pub condition: u8,
    pub route: Route,
    /// One for each of the condition's places. A reading whose proof is left out is unknown.
    pub proofs: Vec<Option<StorageProof>>,
    /// A RedStone payload.
    pub prices: Option<Binary>,
}

impl Breach {
    pub fn new(condition: u8, route: Route, proofs: Vec<Option<StorageProof>>) -> Self {
        Self {
            condition,
            route,
            proofs,
            prices: None,
        }
    }
}

/// From an anchor to a header. It takes more than one hop where two thirds of the anchor's validators
/// have been replaced, so nobody has to wait for an advance that another could make at the last moment.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    pub anchor: u32,
    /// Only in `freeze` may there be none. The route then stands for the anchor itself.
    pub hops: Vec<Hop>,
}

impl Route {
    pub fn new(anchor: u32, hops: Vec<Hop>) -> Self {
        Self { anchor, hops }
    }

    pub fn encode(&self) -> Binary {
        encode(self)
    }

    pub fn decode(bytes: &[u8]) -> Option<Self> {
        decode(bytes)
    }
}

impl Evidence {
    pub fn encode(&self) -> Binary {
        encode(self)
    }

    pub fn decode(bytes: &[u8]) -> Option<Self> {
        decode(bytes)
    }
}

/// Only a sequence of unknown length could fail to encode, and nothing here has one.
pub(crate) fn encode(value: &impl Serialize) -> Binary {
    postcard::to_allocvec(value).unwrap_or_default().into()
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let (value, rest) = postcard::take_from_bytes(bytes).ok()?;
    rest.is_empty().then_some(value)
}
