//! Where a secret is, never the secret itself.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::InvalidValue;
use crate::text::resembles_secret;

#[derive(Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "SourceTable")]
pub enum KeySource {
    File(PathBuf),
    Env(String),
}

impl KeySource {
    /// Makes a relative path start at `base`, the config file's folder.
    pub fn resolve_paths(&mut self, base: &Path) {
        if let Self::File(path) = self {
            *path = base.join(&path);
        }
    }

    pub(super) fn variable(&self) -> Option<&str> {
        match self {
            Self::Env(name) => Some(name),
            Self::File(_) => None,
        }
    }

    /// Refuses a secret that was pasted in place of its location.
    pub(crate) fn check(&self) -> Result<(), InvalidValue> {
        match self {
            Self::File(path) if !is_path(&path.to_string_lossy()) => Err(InvalidValue::expected(
                "the path of a file that holds the key, not the key itself",
            )),
            Self::Env(name) if !is_variable(name) => Err(InvalidValue::expected(
                "the name of an environment variable, such as LOOKOUT_KEY, not the key itself",
            )),
            _ => Ok(()),
        }
    }
}

fn is_path(path: &str) -> bool {
    !path.is_empty() && !resembles_secret(path)
}

fn is_variable(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !resembles_secret(name)
}

impl fmt::Display for KeySource {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            _ if self.check().is_err() => f.write_str("<hidden>"),
            Self::File(path) => write!(f, "the key file {}", path.display()),
            Self::Env(name) => write!(f, "the environment variable {name}"),
        }
    }
}

impl fmt::Debug for KeySource {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `file` or `env`")]
struct SourceTable {
    #[serde(default, deserialize_with = "file")]
    file: Option<KeySource>,
    #[serde(default, deserialize_with = "env")]
    env: Option<KeySource>,
}

pub(super) fn file<'de, D: Deserializer<'de>>(input: D) -> Result<Option<KeySource>, D::Error> {
    checked(KeySource::File(PathBuf::deserialize(input)?))
}

pub(super) fn env<'de, D: Deserializer<'de>>(input: D) -> Result<Option<KeySource>, D::Error> {
    checked(KeySource::Env(String::deserialize(input)?))
}

fn checked<E: Error>(source: KeySource) -> Result<Option<KeySource>, E> {
    source.check().map_err(E::custom)?;
    Ok(Some(source))
}

impl TryFrom<SourceTable> for KeySource {
    type Error = InvalidValue;

    fn try_from(table: SourceTable) -> Result<Self, InvalidValue> {
        one_of(table.file, table.env)
    }
}

pub(super) fn one_of(
    file: Option<KeySource>,
    env: Option<KeySource>,
) -> Result<KeySource, InvalidValue> {
    (file.xor(env)).ok_or_else(|| InvalidValue::expected("exactly one of `file` and `env`"))
}
