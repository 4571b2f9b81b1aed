//! The watcher's folder: small JSON files that survive a crash at any moment.
//!
//! No duty waits for the disk. What cannot be written is kept in memory, until it can.
//!
//! | File | Holds | Written by |
//! | --- | --- | --- |
//! | `opening-ROUND.json` | A vote, without which the node cannot reveal. It is secret until then. | `duty/opening.rs` |
//! | `opening-ROUND-COMMITMENT.json` | A vote that was set aside, and is revealed if it lands after all | `duty/opening.rs` |
//! | `evidence.json` | The samples that prove an incident | `evidence/candidates.rs` |
//! | `payroll.json` | Until when the last message to the payroll can land | `chores/wages/last_sent.rs` |
//! | `news.json` | The last rounds that were announced | `monitor/news.rs` |
//! | `unhealthy` | Nothing. It exists while a `recovered` is owed. | `monitor/bulletin.rs` |
//! | `identity.json`, `lock` | Whose folder it is, and that one watcher uses it | This module |
//!
//! A restarted watcher may send again what was on its way, which costs a fee and nothing else. A second
//! watcher with a folder of its own cannot reveal what the first has committed.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs::{self, DirBuilder, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tracing::warn;

use super::{Result, WatchError};
use crate::sync::lock;

const VERSION: u32 = 1;
/// Well above a full set of candidates with the largest evidence.
const MAX_FILE_BYTES: u64 = 4 << 20;
const IDENTITY: &str = "identity.json";

/// Whose folder it is. An opening is worthless to any other node, and a reused name would hide it.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Identity {
    pub chain_id: String,
    pub contract: String,
    pub node: String,
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

#[derive(Deserialize)]
struct AnyContent {}

pub(super) struct StateDir {
    dir: PathBuf,
    /// Held while the watcher runs. The system lets it go however the process ends.
    _lock: File,
    /// By name.
    unwritten: Mutex<BTreeMap<String, Vec<u8>>>,
}

/// Why a file gave no content.
enum Flaw {
    Damaged(String),
    OtherVersion(u32),
}

impl StateDir {
    pub fn open(dir: &Path, identity: &Identity) -> Result<Self> {
        let made = DirBuilder::new().recursive(true).mode(0o700).create(dir);
        let path = dir.join("lock");
        // A disk that has turned read-only still has the file.
        let lock = (made.and_then(|()| create_private(&path)))
            .or_else(|error| File::open(&path).or(Err(error)));
        let lock = lock.map_err(|error| unusable(dir, error))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => WatchError::StateInUse { path: dir.into() },
            TryLockError::Error(error) => unusable(dir, error),
        })?;
        let state = Self {
            dir: dir.into(),
            _lock: lock,
            unwritten: Mutex::default(),
        };
        state.claim_for(identity)?;
        Ok(state)
    }

    fn claim_for(&self, identity: &Identity) -> Result<()> {
        match self.read_unless_damaged::<Identity>(IDENTITY)? {
            None => {
                self.write(IDENTITY, identity);
                Ok(())
            }
            Some(owner) if owner == *identity => Ok(()),
            Some(owner) => Err(unusable(
                &self.dir,
                format_args!(
                    "it belongs to node {} of {} on {}; give this watcher a state_dir of its own",
                    owner.node, owner.contract, owner.chain_id
                ),
            )),
        }
    }

    pub fn path(&self) -> &Path {
        &self.dir
    }

    pub fn read<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        self.parse(name).map_err(|flaw| self.explain(name, flaw))
    }

    /// For a file that no duty needs. A damaged one is set aside, and counts as missing.
    pub fn read_unless_damaged<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        match self.parse(name) {
            Err(Flaw::Damaged(reason)) => {
                let (path, aside) = (
                    self.dir.join(name),
                    self.dir.join(format!("{name}.damaged")),
                );
                let is_kept = fs::rename(&path, aside).is_ok();
                warn!(file = %path.display(), reason, is_kept, "going on without a damaged file");
                Ok(None)
            }
            outcome => outcome.map_err(|flaw| self.explain(name, flaw)),
        }
    }

    /// Returns once the whole file is on disk, if the disk takes it; [`Self::flush`] tells if not.
    pub fn write(&self, name: &str, content: &impl Serialize) {
        let version = VERSION;
        let json = serde_json::to_vec_pretty(&Versioned { version, content });
        let json = json.expect("the state is plain data");
        lock(&self.unwritten).insert(name.into(), json);
        let _ = self.flush();
    }

    /// Writes what is only in memory, and fails while something stays so.
    pub fn flush(&self) -> Result<()> {
        let mut outcome = Ok(());
        lock(&self.unwritten).retain(|name, json| {
            let Err(error) = self.replace(name, json) else {
                return false;
            };
            let reason =
                format!("{error}; the watcher goes on, and a restart would lose this file");
            outcome = Err(unusable(&self.dir.join(name), reason));
            true
        });
        outcome
    }

    /// Removes the files whose names `is_spent` picks. One that stays does no harm.
    pub fn prune(&self, is_spent: impl Fn(&str) -> bool) {
        lock(&self.unwritten).retain(|name, _| !is_spent(name));
        for entry in fs::read_dir(&self.dir).into_iter().flatten().flatten() {
            if entry.file_name().to_str().is_some_and(&is_spent) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn parse<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, Flaw> {
        let bytes = match self.bytes(name) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|error| Flaw::Damaged(error.to_string()))?,
        };
        let damaged = |error| Flaw::Damaged(format!("it is damaged: {error}"));
        let Versioned::<AnyContent> { version, .. } =
            serde_json::from_slice(&bytes).map_err(damaged)?;
        if version != VERSION {
            return Err(Flaw::OtherVersion(version));
        }
        let file: Versioned<T> = serde_json::from_slice(&bytes).map_err(damaged)?;
        Ok(Some(file.content))
    }

    fn bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        if let Some(json) = lock(&self.unwritten).get(name) {
            return Ok(json.clone());
        }
        let mut bytes = Vec::new();
        (File::open(self.dir.join(name))?.take(MAX_FILE_BYTES)).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// A crash leaves the old file or the new one.
    fn replace(&self, name: &str, json: &[u8]) -> io::Result<()> {
        let draft = self.dir.join("draft");
        let mut file = create_private(&draft)?;
        file.write_all(json)?;
        file.sync_all()?;
        fs::rename(&draft, self.dir.join(name))?;
        File::open(&self.dir)?.sync_all()
    }

    fn explain(&self, name: &str, flaw: Flaw) -> WatchError {
        let reason = match flaw {
            Flaw::Damaged(reason) => reason,
            Flaw::OtherVersion(it) => {
                format!("it has version {it}, and this watcher reads {VERSION}")
            }
        };
        unusable(&self.dir.join(name), reason)
    }
}

/// An empty file whose presence is its content, so it cannot be damaged and takes hardly any room. It is
/// apart from [`StateDir`]'s files: it shares no lock with a duty, and a failure does not show in health.
pub(super) struct Marker {
    dir: PathBuf,
    name: &'static str,
}

impl Marker {
    pub fn new(dir: &Path, name: &'static str) -> Self {
        let dir = dir.into();
        Self { dir, name }
    }

    pub fn is_set(&self) -> bool {
        self.dir.join(self.name).exists()
    }

    pub fn set(&self, is_set: bool) -> io::Result<()> {
        let path = self.dir.join(self.name);
        match is_set {
            _ if is_set == self.is_set() => return Ok(()),
            true => drop(create_private(&path)?),
            false => fs::remove_file(path)?,
        }
        File::open(&self.dir)?.sync_all()
    }
}

fn create_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options.write(true).create(true).truncate(true).mode(0o600);
    options.open(path)
}

fn unusable(path: &Path, reason: impl Display) -> WatchError {
    WatchError::State {
        path: path.into(),
        reason: reason.to_string(),
    }
}
