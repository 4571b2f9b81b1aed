//! The watcher's folder: small JSON files that survive a crash at any moment.

use std::fmt::Display;
use std::fs::{self, DirBuilder, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Result, WatchError};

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
}

impl StateDir {
    pub fn open(dir: &Path, identity: &Identity) -> Result<Self> {
        let made = DirBuilder::new().recursive(true).mode(0o700).create(dir);
        let lock = made.and_then(|()| create_private(&dir.join("lock")));
        let lock = lock.map_err(|error| unusable(dir, error))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => WatchError::StateInUse { path: dir.into() },
            TryLockError::Error(error) => unusable(dir, error),
        })?;
        let state = Self {
            dir: dir.into(),
            _lock: lock,
        };
        state.claim_for(identity)?;
        Ok(state)
    }

    fn claim_for(&self, identity: &Identity) -> Result<()> {
        match self.read::<Identity>(IDENTITY)? {
            None => self.write(IDENTITY, identity),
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
        let path = self.dir.join(name);
        let mut bytes = Vec::new();
        match File::open(&path).and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes)) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|error| unusable(&path, error))?,
        };
        let damaged = |error| unusable(&path, format_args!("it is damaged: {error}"));
        let Versioned::<AnyContent> { version, .. } =
            serde_json::from_slice(&bytes).map_err(damaged)?;
        if version != VERSION {
            let reason = format!("it has version {version}, and this watcher reads {VERSION}");
            return Err(unusable(&path, reason));
        }
        let file: Versioned<T> = serde_json::from_slice(&bytes).map_err(damaged)?;
        Ok(Some(file.content))
    }

    /// Returns once the whole file is on disk. A crash leaves the old file or the new one.
    pub fn write(&self, name: &str, content: &impl Serialize) -> Result<()> {
        let (path, draft) = (self.dir.join(name), self.dir.join("draft"));
        let write = || -> io::Result<()> {
            let mut file = create_private(&draft)?;
            let version = VERSION;
            file.write_all(&serde_json::to_vec_pretty(&Versioned { version, content })?)?;
            file.sync_all()?;
            fs::rename(&draft, &path)?;
            File::open(&self.dir)?.sync_all()
        };
        write().map_err(|error| unusable(&path, error))
    }

    /// Removes the files whose names `is_spent` picks.
    pub fn prune(&self, is_spent: impl Fn(&str) -> bool) -> Result<()> {
        let prune = || -> io::Result<()> {
            for entry in fs::read_dir(&self.dir)? {
                let entry = entry?;
                if entry.file_name().to_str().is_some_and(&is_spent) {
                    fs::remove_file(entry.path())?;
                }
            }
            Ok(())
        };
        prune().map_err(|error| unusable(&self.dir, error))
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
