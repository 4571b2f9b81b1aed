//! The actions that failed, and can be run again.

use std::collections::BTreeSet;

use cosmwasm_std::{Order, Storage};
use cw_storage_plus::{Bound, Map};
use lookout_api::limits::DEFAULT_PAGE;
use serde::{Deserialize, Serialize};

use crate::actions::Index;
use crate::error::Result;

/// By the actions' revision, the run's height and the incident's id. In that order, those that can
/// still be run are one range, however many have expired.
const FAILED: Map<(u64, u64, &str), BTreeSet<Index>> = Map::new("failed");

/// One run of one incident.
#[derive(Clone, Serialize, Deserialize)]
pub struct RunKey {
    pub revision: u64,
    pub height: u64,
    pub id: String,
}

impl RunKey {
    /// The latest runs with failures, from the height `since` on.
    pub fn latest(storage: &dyn Storage, revision: u64, since: u64) -> Result<Vec<Self>> {
        let oldest = Some(Bound::inclusive((since, "")));
        (FAILED.sub_prefix(revision))
            .keys(storage, oldest, None, Order::Descending)
            .take(DEFAULT_PAGE as usize)
            .map(|key| {
                let (height, id) = key?;
                Ok(Self {
                    revision,
                    height,
                    id,
                })
            })
            .collect()
    }

    pub fn failed(&self, storage: &dyn Storage) -> Result<BTreeSet<Index>> {
        Ok(FAILED.may_load(storage, self.key())?.unwrap_or_default())
    }

    pub fn add(&self, storage: &mut dyn Storage, action: Index) -> Result<()> {
        let mut failed = self.failed(storage)?;
        failed.insert(action);
        Ok(FAILED.save(storage, self.key(), &failed)?)
    }

    /// Says whether the action had failed.
    pub fn take(&self, storage: &mut dyn Storage, action: Index) -> Result<bool> {
        let mut failed = self.failed(storage)?;
        let had_failed = failed.remove(&action);
        match failed.is_empty() {
            true => self.clear(storage),
            false => FAILED.save(storage, self.key(), &failed)?,
        }
        Ok(had_failed)
    }

    pub fn clear(&self, storage: &mut dyn Storage) {
        FAILED.remove(storage, self.key());
    }

    fn key(&self) -> (u64, u64, &str) {
        (self.revision, self.height, &self.id)
    }
}
