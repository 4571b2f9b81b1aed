//! Storage for the records that messages write.
//!
//! A written byte costs 30 gas, so these are kept in postcard's compact encoding under one-byte
//! prefixes. The encoding has no field names: the order of a record's fields is part of the stored
//! format. What only the owner writes (config, ownership, subscribers) is JSON.

use std::marker::PhantomData;

use cosmwasm_std::{Order, Storage};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Error, Result};

/// The first byte of every table's keys. None is a letter, so none collides with a named item.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Prefix {
    Books = 1,
    Roster = 2,
    Accounts = 3,
    Tenures = 4,
    Alerts = 5,
    Settlements = 6,
    PaidIncidents = 7,
    Undelivered = 8,
    Allowlist = 9,
    /// Commit-reveal's first unsettled round.
    Progress = 10,
    Evidence = 11,
    /// Attested commit-reveal's current checkpoint, and its nodes' enclaves.
    Checkpoint = 12,
    Enclaves = 13,
}

/// Records of one type, by key. A table of one record uses the empty key.
pub struct Table<T> {
    prefix: Prefix,
    records: PhantomData<T>,
}

impl<T: Serialize + DeserializeOwned> Table<T> {
    pub const fn new(prefix: Prefix) -> Self {
        Self {
            prefix,
            records: PhantomData,
        }
    }

    pub fn get(&self, storage: &dyn Storage, key: &[u8]) -> Result<Option<T>> {
        storage
            .get(&self.full_key(key))
            .as_deref()
            .map(decode)
            .transpose()
    }

    pub fn set(&self, storage: &mut dyn Storage, key: &[u8], record: &T) -> Result<()> {
        storage.set(&self.full_key(key), &encode(record)?);
        Ok(())
    }

    pub fn remove(&self, storage: &mut dyn Storage, key: &[u8]) {
        storage.remove(&self.full_key(key));
    }

    /// Keys and records from `start` up to, and not including, `end` or the end of the table.
    pub fn range<'a>(
        &self,
        storage: &'a dyn Storage,
        start: &[u8],
        end: Option<&[u8]>,
        order: Order,
    ) -> impl Iterator<Item = Result<(Vec<u8>, T)>> + use<'a, T> {
        let next_table = vec![(self.prefix as u8).saturating_add(1)];
        let end = end.map_or(next_table, |end| self.full_key(end));
        storage
            .range(Some(&self.full_key(start)), Some(&end), order)
            .map(|(key, record)| Ok((key.into_iter().skip(1).collect(), decode(&record)?)))
    }

    fn full_key(&self, key: &[u8]) -> Vec<u8> {
        [&[self.prefix as u8], key].concat()
    }
}

/// The first key of a page that starts after `last`.
pub(crate) fn key_after(last: Option<String>) -> Vec<u8> {
    last.map_or_else(Vec::new, |last| [last.as_bytes(), &[0]].concat())
}

pub(crate) fn encode<T: Serialize>(record: &T) -> Result<Vec<u8>> {
    postcard::to_allocvec(record).map_err(|_| Error::Corrupt("a record does not encode"))
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(|_| Error::Corrupt("a record does not decode"))
}

/// An address that was stored as the end of a key.
pub(crate) fn address_of(key: Vec<u8>) -> Result<cosmwasm_std::Addr> {
    let text = String::from_utf8(key).map_err(|_| Error::Corrupt("a key is not an address"))?;
    Ok(cosmwasm_std::Addr::unchecked(text))
}
