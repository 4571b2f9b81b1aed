//! Where in a chain's stores each reading is kept.

use std::fmt;

use cosmwasm_std::storage_keys::namespace_with_key;
use cosmwasm_std::to_hex;

use crate::limits::MAX_KEY_BYTES;
use crate::{Condition, Invalid, KeyPart, Source};

const BANK: &str = "bank";
const SUPPLY: u8 = 0x00;
const BALANCE: u8 = 0x02;

const WASM: &str = "wasm";
const CONTRACT_INFO: u8 = 0x02;
const CONTRACT_STORAGE: u8 = 0x03;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Place {
    pub store: String,
    pub key: Vec<u8>,
}

impl Place {
    fn new(store: &str, parts: &[&[u8]]) -> Result<Self, Invalid> {
        let key = parts.concat();
        if !(1..=MAX_KEY_BYTES).contains(&key.len()) {
            return Err(Invalid::KeySize(key.len()));
        }
        let store = store.into();
        Ok(Self { store, key })
    }

    fn in_contract(contract: &str, key: &[u8]) -> Result<Self, Invalid> {
        Self::new(WASM, &[&[CONTRACT_STORAGE], &raw(contract)?, key])
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "key {} of store {}", to_hex(&self.key), self.store)
    }
}

impl Source {
    /// `None` for a RedStone price.
    pub fn place(&self) -> Result<Option<Place>, Invalid> {
        let place = match self {
            Self::Balance { address, denom } => {
                let bytes = raw(address)?;
                let length = u8::try_from(bytes.len()).map_err(|_| not_an_address(address))?;
                Place::new(BANK, &[&[BALANCE, length], &bytes, denom.as_bytes()])
            }
            Self::Supply { denom } => Place::new(BANK, &[&[SUPPLY], denom.as_bytes()]),
            Self::Item { contract, item, .. } => Place::in_contract(contract, item.as_bytes()),
            Self::Entry {
                contract, map, key, ..
            } => Place::in_contract(contract, &entry_key(map, key)?),
            Self::CodeId { contract } | Self::Admin { contract } => {
                Place::new(WASM, &[&[CONTRACT_INFO], &raw(contract)?])
            }
            Self::Raw { store, key, .. } => Place::new(store, &[key]),
            Self::Redstone { .. } => return Ok(None),
        };
        place.map(Some)
    }
}

impl Condition {
    /// Where its readings are kept, each place once and in the order of the readings. Evidence
    /// gives its proofs in this order.
    pub fn places(&self) -> Vec<Place> {
        let mut places = Vec::new();
        for reading in &self.readings {
            let place = reading.source.place().ok().flatten();
            places.extend(place.filter(|place| !places.contains(place)));
        }
        places
    }
}

/// Every part but the last stands behind its length.
fn entry_key(map: &str, parts: &[KeyPart]) -> Result<Vec<u8>, Invalid> {
    let (last, others) = parts.split_last().ok_or(Invalid::NoKey)?;
    let others = others.iter().map(KeyPart::to_bytes);
    let namespace = Vec::from_iter([map.into()].into_iter().chain(others));
    if let Some(long) = namespace.iter().find(|part| part.len() > MAX_KEY_BYTES) {
        return Err(Invalid::KeySize(long.len()));
    }
    let namespace = Vec::from_iter(namespace.iter().map(Vec::as_slice));
    Ok(namespace_with_key(&namespace, &last.to_bytes()))
}

impl KeyPart {
    /// Without the length that stands before it in a tuple.
    pub fn to_bytes(&self) -> Vec<u8> {
        match self {
            Self::Text(text) => text.as_bytes().into(),
            Self::Bytes(bytes) => bytes.to_vec(),
            Self::U8(number) => number.to_be_bytes().into(),
            Self::U16(number) => number.to_be_bytes().into(),
            Self::U32(number) => number.to_be_bytes().into(),
            Self::U64(number) => number.to_be_bytes().into(),
            Self::U128(number) => number.to_be_bytes().into(),
        }
    }
}

fn raw(address: &str) -> Result<Vec<u8>, Invalid> {
    let decoded = bech32::decode(address).ok().map(|(_, bytes)| bytes);
    (decoded.filter(|bytes| !bytes.is_empty())).ok_or_else(|| not_an_address(address))
}

fn not_an_address(address: &str) -> Invalid {
    Invalid::Address(address.into())
}
