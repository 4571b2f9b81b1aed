//! The blocks that the contract trusts, as they are stored. None is ever changed or removed.

use cosmwasm_std::{HexBinary, Storage};
use cw_storage_plus::{Item, Map};
use lookout_api::limits::{DEFAULT_PAGE, MAX_PAGE};
use lookout_light::{Header, Trusted, Validator};
use serde::{Deserialize, Serialize};

use crate::error::{ContractError, Result, RouteError};
use crate::evidence::{decode, encode};
use crate::response::Anchor;

const ANCHORS: Map<u32, Anchor> = Map::new("anchors");
/// Each anchor's number, by its header's hash.
const NUMBERS: Map<&[u8], u32> = Map::new("numbers");
const INDEX: Item<Index> = Item::new("index");
/// Each validator set once, by its hash. Its keys and powers are in postcard's format, which costs
/// half of what JSON would, so the map only gives the storage key.
const SETS: Map<&[u8], ()> = Map::new("sets");

const BAD_SET: ContractError = ContractError::Corrupt("an anchor's validators");

#[derive(Default, Serialize, Deserialize)]
pub struct Index {
    pub count: u32,
    /// The number of the anchor with the latest time.
    pub latest: u32,
}

pub fn index(storage: &dyn Storage) -> Result<Index> {
    Ok(INDEX.may_load(storage)?.unwrap_or_default())
}

pub fn get(storage: &dyn Storage, number: u32) -> Result<Anchor> {
    let anchor = ANCHORS.may_load(storage, number)?;
    Ok(anchor.ok_or(RouteError::NoSuchAnchor(number))?)
}

pub fn has(storage: &dyn Storage, header: &Header) -> bool {
    NUMBERS.has(storage, header.hash().as_bytes())
}

pub fn page(
    storage: &dyn Storage,
    start_after: Option<u32>,
    limit: Option<u32>,
) -> Result<Vec<Anchor>> {
    let first = start_after.map_or(0, |number| number.saturating_add(1));
    let numbers = first..index(storage)?.count;
    let limit = limit.unwrap_or(DEFAULT_PAGE).min(MAX_PAGE) as usize;
    numbers.take(limit).map(|it| get(storage, it)).collect()
}

pub fn validators(storage: &dyn Storage, anchor: &Anchor) -> Result<Vec<Validator>> {
    let stored = storage.get(&SETS.key(&anchor.next_validators_hash));
    let set: Vec<([u8; 32], u64)> = stored.and_then(|bytes| decode(&bytes)).ok_or(BAD_SET)?;
    let validators = set
        .iter()
        .map(|(key, power)| Validator::ed25519(key, *power));
    validators.collect::<Result<_, _>>().map_err(|_| BAD_SET)
}

pub fn trusted(storage: &dyn Storage, chain_id: &str, anchor: &Anchor) -> Result<Trusted> {
    (anchor.trust(chain_id, &validators(storage, anchor)?)).map_err(|_| BAD_SET)
}

/// `trusted` is that of `header`.
pub fn add(storage: &mut dyn Storage, header: &Header, trusted: &Trusted) -> Result<Anchor> {
    let Index { count, latest } = index(storage)?;
    let anchor = Anchor {
        number: count,
        height: trusted.height(),
        time: trusted.time(),
        hash: HexBinary::from(header.hash().as_bytes()),
        next_validators_hash: trusted.validators_hash().into(),
    };
    let is_latest = count == 0 || anchor.time > get(storage, latest)?.time;
    let index = Index {
        count: (count.checked_add(1)).ok_or(ContractError::Corrupt("too many anchors"))?,
        latest: if is_latest { count } else { latest },
    };
    save_set(storage, trusted)?;
    ANCHORS.save(storage, count, &anchor)?;
    NUMBERS.save(storage, &anchor.hash, &count)?;
    INDEX.save(storage, &index)?;
    Ok(anchor)
}

fn save_set(storage: &mut dyn Storage, trusted: &Trusted) -> Result<()> {
    let key = SETS.key(&trusted.validators_hash());
    if storage.get(&key).is_none() {
        let validators = trusted.validators();
        let set: Result<Vec<_>, _> = validators.iter().map(Validator::to_ed25519).collect();
        storage.set(&key, &encode(&set.map_err(|_| BAD_SET)?));
    }
    Ok(())
}
