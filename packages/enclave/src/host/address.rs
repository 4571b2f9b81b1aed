//! Where an enclave listens.

use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::str::FromStr;
use std::{fmt, io};

use serde::Deserialize;

use super::{Channel, HostError, Result};
use crate::Refusal;
use crate::server::Socket;
use crate::wire::{self, Reply, Request};

/// Written `vsock:CID:PORT` for a Nitro enclave, and `unix:PATH` for the development one.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum Address {
    Vsock { cid: u32, port: u32 },
    Unix(PathBuf),
}

impl Channel for Address {
    fn ask(&mut self, request: Request) -> Result<Reply> {
        let reply = match self {
            Self::Unix(path) => exchange(UnixStream::connect(path), &request),
            #[cfg(target_os = "linux")]
            Self::Vsock { cid, port } => exchange(
                vsock::VsockStream::connect_with_cid_port(*cid, *port),
                &request,
            ),
            #[cfg(not(target_os = "linux"))]
            Self::Vsock { .. } => Err(io::Error::other("vsock needs Linux")),
        };
        let address = self.clone();
        Ok(reply.map_err(|reason| HostError::Unreachable { address, reason })??)
    }
}

fn exchange(
    socket: io::Result<impl Socket>,
    request: &Request,
) -> io::Result<Result<Reply, Refusal>> {
    let mut socket = socket?.with_deadlines()?;
    wire::write(&mut socket, request)?;
    wire::read(&mut socket)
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
