//! Carries a request to an enclave, and its reply back.

use std::io;
use std::os::unix::net::UnixStream;

use super::{Address, HostError, Result};
use crate::server::Socket;
use crate::wire::{self, Reply, Request};
use crate::{Enclave, Platform, Refusal};

/// A way to an enclave: an [`Address`], or the [`Enclave`] itself in a simulation.
pub trait Channel {
    fn ask(&mut self, request: Request) -> Result<Reply>;
}

impl<P: Platform> Channel for Enclave<P> {
    fn ask(&mut self, request: Request) -> Result<Reply> {
        Ok(self.handle(request)?)
    }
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
