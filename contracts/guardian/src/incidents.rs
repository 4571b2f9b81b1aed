//! What is recorded of each incident, and when it may act again.

use cosmwasm_std::{BlockInfo, Storage};
use cw_storage_plus::{Item, Map};
use lookout_api::validator::{Incident, Onset};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::response::{Dismissal, Run, Source};
use crate::terms::Terms;

const RECORDS: Map<&str, Record> = Map::new("incidents");
/// The id that acted last.
const LATEST: Item<String> = Item::new("latest");

/// Why a proven incident starts no run.
#[derive(Debug, thiserror::Error)]
pub enum Obstacle {
    #[error("no action is for its id")]
    NoAction,
    #[error("the owner has dismissed it")]
    Dismissed,
    #[error("it began less than the grace of {blocks} blocks ago")]
    Grace { blocks: u32 },
    #[error("it acted at height {acted}, and can act again from height {from}")]
    Cooldown { acted: u64, from: u64 },
    #[error("it acted at height {acted}, and only a later onset acts again")]
    Spent { acted: u64 },
}

#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    pub last_run: Option<Run>,
    pub dismissal: Option<Dismissal>,
}

impl Record {
    pub fn load(storage: &dyn Storage, id: &str) -> Result<Self> {
        Ok(RECORDS.may_load(storage, id)?.unwrap_or_default())
    }

    pub fn latest_id(storage: &dyn Storage) -> Result<Option<String>> {
        Ok(LATEST.may_load(storage)?)
    }

    /// What the past holds against a new run at `height`. An onset that has acted does so again only
    /// if the incident `is_current`: shown to stand now, and not only to have happened.
    pub fn obstacle(
        &self,
        terms: &Terms,
        incident: &Incident,
        is_current: bool,
        height: u64,
    ) -> Option<Obstacle> {
        if self.dismisses(incident.onset) {
            return Some(Obstacle::Dismissed);
        }
        let run = (self.last_run).filter(|run| !is_later(incident.onset, run.onset))?;
        let acted = run.height;
        let from = acted.saturating_add(terms.cooldown_blocks.into());
        if !is_current {
            return Some(Obstacle::Spent { acted });
        }
        (height < from).then_some(Obstacle::Cooldown { acted, from })
    }

    /// The last run, unless it has been dismissed.
    pub fn standing_run(&self) -> Option<Run> {
        self.last_run.filter(|run| !self.dismisses(run.onset))
    }

    fn dismisses(&self, onset: Onset) -> bool {
        self.dismissal.is_some_and(|dismissal| match onset {
            Onset::Height(onset) => onset <= dismissal.height,
            Onset::Time(onset) => onset <= dismissal.time,
        })
    }

    /// The onset on record never moves back, or two pieces of evidence could take turns to act.
    pub fn note_run(
        mut self,
        storage: &mut dyn Storage,
        incident: &Incident,
        source: Source,
        height: u64,
    ) -> Result<()> {
        let onset = match self.last_run {
            Some(run) if !is_later(incident.onset, run.onset) => run.onset,
            _ => incident.onset,
        };
        self.last_run = Some(Run {
            height,
            onset,
            source,
        });
        LATEST.save(storage, &incident.id)?;
        Ok(RECORDS.save(storage, &incident.id, &self)?)
    }

    /// Covers the onsets up to this block, and one that has acted though it is dated ahead of it.
    pub fn dismiss(mut self, storage: &mut dyn Storage, id: &str, block: &BlockInfo) -> Result<()> {
        let (mut height, mut time) = (block.height, block.time);
        match self.last_run.map(|run| run.onset) {
            Some(Onset::Height(onset)) => height = height.max(onset),
            Some(Onset::Time(onset)) => time = time.max(onset),
            None => {}
        }
        self.dismissal = Some(Dismissal { height, time });
        Ok(RECORDS.save(storage, id, &self)?)
    }
}

/// A height and a time cannot be compared, and to act once too often is the smaller harm.
fn is_later(onset: Onset, than: Onset) -> bool {
    match (onset, than) {
        (Onset::Height(onset), Onset::Height(than)) => onset > than,
        (Onset::Time(onset), Onset::Time(than)) => onset > than,
        _ => true,
    }
}
