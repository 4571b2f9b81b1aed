//! Where an enclave listens.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use serde::Deserialize;

/// Written `vsock:CID:PORT` for a Nitro enclave, and `unix:PATH` for the development one.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum Address {
    Vsock { cid: u32, port: u32 },
    Unix(PathBuf),
}

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let vsock = |rest: &str| {
            let (cid, port) = rest.split_once(':')?;
            let (cid, port) = (cid.parse().ok()?, port.parse().ok()?);
            Some(Self::Vsock { cid, port })
        };
        match text.split_once(':') {
            Some(("unix", path)) if !path.is_empty() => Some(Self::Unix(path.into())),
            Some(("vsock", rest)) => vsock(rest),
            _ => None,
        }
        .ok_or_else(|| format!("{text:?} is neither vsock:CID:PORT nor unix:PATH"))
    }
}

impl TryFrom<String> for Address {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Vsock { cid, port } => write!(f, "vsock:{cid}:{port}"),
            Self::Unix(path) => write!(f, "unix:{}", path.display()),
        }
    }
}
