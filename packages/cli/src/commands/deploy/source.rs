//! Where each contract of a deployment comes from.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::file::Origin;
use crate::address;
use crate::input::read_at_most;

/// Above what any chain stores; most stop at 800 KB.
const MAX_WASM_BYTES: u64 = 4 << 20;
/// The magic number, and version 1.
const WASM_HEADER: &[u8] = b"\0asm\x01\0\0\0";
/// wasmd's limit.
const MAX_LABEL_BYTES: usize = 128;

pub enum Source {
    Existing(String),
    New { code: Code, label: String },
}

pub enum Code {
    Stored(u64),
    File { path: PathBuf, wasm: Vec<u8> },
}

impl Source {
    /// `base` is the deploy file's folder.
    pub fn load(origin: Origin, default_label: &str, base: &Path, prefix: &str) -> Result<Self> {
        let code = match (origin.address, origin.code, origin.code_id) {
            (Some(address), None, None) => {
                address::check("address", &address, prefix)?;
                return Ok(Self::Existing(address));
            }
            (None, Some(path), None) => Code::read(base.join(path))?,
            (None, None, Some(id)) => Code::Stored(id.get()),
            _ => bail!("give exactly one of `code`, `code_id` and `address`"),
        };
        let label = origin.label.unwrap_or_else(|| default_label.into());
        ensure!(
            (1..=MAX_LABEL_BYTES).contains(&label.len()) && label.trim() == label,
            "label {label:?} must be 1 to {MAX_LABEL_BYTES} bytes, with no space at either end"
        );
        Ok(Self::New { code, label })
    }

    pub fn address(&self) -> Option<&str> {
        match self {
            Self::Existing(address) => Some(address),
            Self::New { .. } => None,
        }
    }

    /// Whether this is a Wasm file of the contract whose cw2 name is `name`.
    pub fn holds(&self, name: &str) -> bool {
        matches!(self, Self::New { code: Code::File { wasm, .. }, .. }
            if wasm.windows(name.len()).any(|each| each == name.as_bytes()))
    }

    /// Refuses a Wasm file that is not the contract whose cw2 name is `name`, as `asker` has it.
    pub fn require_contract(&self, name: &str, asker: &str) -> Result<()> {
        if let Self::New { code, .. } = self
            && let Code::File { path, .. } = code
        {
            ensure!(
                self.holds(name),
                "{} is not the contract {}, which {asker} asks for",
                path.display(),
                name.trim_start_matches("crates.io:")
            );
        }
        Ok(())
    }
}

impl Code {
    fn read(path: PathBuf) -> Result<Self> {
        let wasm = read_at_most(&path, MAX_WASM_BYTES)?;
        let is_wasm = wasm.starts_with(WASM_HEADER);
        ensure!(is_wasm, "{} is not a Wasm file", path.display());
        Ok(Self::File { path, wasm })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Existing(address) => write!(f, "{address}, which exists"),
            Self::New { code, .. } => match code {
                Code::Stored(id) => write!(f, "new, from code {id}"),
                Code::File { path, .. } => write!(f, "new, from {}", path.display()),
            },
        }
    }
}
