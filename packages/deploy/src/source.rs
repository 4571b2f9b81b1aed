//! Where each contract of a deployment comes from.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use lookout_node::chain::Rpc;
use lookout_toolkit::address;
use lookout_toolkit::identity::{lookout_name, mentions};
use lookout_toolkit::input::read_at_most;
use lookout_verify::Part;

use crate::file::Origin;

/// Above what any chain stores; most stop at 800 KB.
const MAX_WASM_BYTES: u64 = 4 << 20;
/// The magic number, and version 1.
const WASM_HEADER: &[u8] = b"\0asm\x01\0\0\0";
/// wasmd's limit.
const MAX_LABEL_BYTES: usize = 128;

/// The files of a release that a deploy file can name.
const RELEASED: [&str; 10] = [
    "circuit-breaker",
    "commit-reveal",
    "guardian",
    "lockstep",
    "nitro-verifier",
    "payroll",
    "price-deviation",
    "sequential",
    "stale-feed",
    "state-validator",
];

pub enum Source {
    Existing(String),
    New { code: Code, label: String },
}

pub enum Code {
    Stored(u64),
    File {
        path: PathBuf,
        wasm: Vec<u8>,
    },
    /// A file that is not there. The rest of the deploy file can be checked without it.
    Missing(PathBuf),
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

    /// For before anything is sent.
    pub fn require_file(&self) -> Result<()> {
        (self.missing_file()).map_or(Ok(()), |path| bail!(explain_missing(&[path])))
    }

    /// `admin` is the file's migration admin, which only a new contract gets.
    pub fn as_fact(&self, admin: Option<&str>) -> Part {
        (self.address()).map_or_else(|| Part::planned(admin.map(Into::into)), Part::at)
    }

    pub fn code(&self) -> Option<&Code> {
        match self {
            Self::Existing(_) => None,
            Self::New { code, .. } => Some(code),
        }
    }

    pub fn wasm(&self) -> Option<&[u8]> {
        match self.code()? {
            Code::File { wasm, .. } => Some(wasm),
            Code::Stored(_) | Code::Missing(_) => None,
        }
    }

    pub fn missing_file(&self) -> Option<&Path> {
        match self.code()? {
            Code::Missing(path) => Some(path),
            Code::Stored(_) | Code::File { .. } => None,
        }
    }

    /// Whether this is a Wasm file of the contract whose cw2 name is `name`. A missing file is taken
    /// to be what it is called.
    pub fn holds(&self, name: &str) -> bool {
        match self.missing_file().and_then(released_name) {
            Some(released) => lookout_name(name) == Some(released),
            None => self.wasm().is_some_and(|wasm| mentions(wasm, name)),
        }
    }

    /// Refuses stored code that is not the contract whose cw2 name is `name`. Another one might ignore
    /// the keys of its message, and keep the coins that come with it.
    pub fn require_stored(&self, rpc: &Rpc, table: &str, name: &str) -> Result<()> {
        let Some(&Code::Stored(code_id)) = self.code() else {
            return Ok(());
        };
        let flaw = match rpc.code(code_id) {
            Ok(code) if mentions(&code.wasm, name) => return Ok(()),
            Ok(_) => format!(
                "is not the contract {}",
                name.trim_start_matches("crates.io:")
            ),
            Err(error) => format!("cannot be read: {error}"),
        };
        bail!(
            "{table}: code {code_id} {flaw}. Mend its `code_id`, or pass --force to use it as it is."
        )
    }

    /// Refuses a Wasm file that is not the contract whose cw2 name is `name`, as `asker` has it.
    pub fn require_contract(&self, name: &str, asker: &str) -> Result<()> {
        let path = match self.code() {
            Some(Code::File { path, .. }) => path,
            Some(Code::Missing(path)) if released_name(path).is_some() => path,
            _ => return Ok(()),
        };
        ensure!(
            self.holds(name),
            "{} is not the contract {}, which {asker} asks for",
            path.display(),
            name.trim_start_matches("crates.io:")
        );
        Ok(())
    }
}

/// The contract of a release that `path` is named after.
pub fn released_name(path: &Path) -> Option<&'static str> {
    let stem = path.file_name()?.to_str()?.strip_suffix(".wasm")?;
    RELEASED.into_iter().find(|name| *name == stem)
}

/// Says that the files are not there, and how to get them.
pub fn explain_missing(paths: &[&Path]) -> String {
    let names = Vec::from_iter(paths.iter().map(|path| path.display().to_string()));
    let remedy = match paths.iter().all(|path| released_name(path).is_some()) {
        true => {
            "Take Lookout's Wasm from the artifacts folder of a release archive, or build it in a \
             checkout with scripts/wasm.sh."
        }
        false => "Build that contract, or mend the path, which is relative to the deploy file.",
    };
    format!("there is no file {}. {remedy}", names.join(" or "))
}

impl Code {
    fn read(path: PathBuf) -> Result<Self> {
        if path.try_exists().is_ok_and(|exists| !exists) {
            return Ok(Self::Missing(path));
        }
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
                Code::Missing(path) => write!(f, "new, from {}, which is missing", path.display()),
            },
        }
    }
}
