//! Answers the host, one connection at a time.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{FileTypeExt, PermissionsExt};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::time::Duration;

use crate::{Enclave, Platform, Refusal, wire};

/// How long either side waits for the other to read or write.
pub const PATIENCE: Duration = Duration::from_secs(5);

/// A connection between host and enclave.
pub trait Socket: Read + Write + Sized {
    /// Bounds each read and write by [`PATIENCE`].
    fn with_deadlines(self) -> io::Result<Self>;
}

impl Socket for UnixStream {
    fn with_deadlines(self) -> io::Result<Self> {
        self.set_read_timeout(Some(PATIENCE))?;
        self.set_write_timeout(Some(PATIENCE))?;
        Ok(self)
    }
}

#[cfg(target_os = "linux")]
impl Socket for vsock::VsockStream {
    fn with_deadlines(self) -> io::Result<Self> {
        self.set_read_timeout(Some(PATIENCE))?;
        self.set_write_timeout(Some(PATIENCE))?;
        Ok(self)
    }
}

/// Serves until the connections run out. One that breaks is the host's to try again: stopping here
/// would lose the key.
pub fn serve<S: Socket>(platform: impl Platform, connections: impl Iterator<Item = io::Result<S>>) {
    let mut enclave = Enclave::new(platform);
    for connection in connections {
        let _ = connection.and_then(|socket| answer(&mut enclave, socket.with_deadlines()?));
    }
}

fn answer(enclave: &mut Enclave<impl Platform>, mut socket: impl Socket) -> io::Result<()> {
    let reply = match wire::read(&mut socket) {
        Ok(request) => enclave.handle(request),
        Err(error) if error.kind() == ErrorKind::InvalidData => Err(Refusal::bad_request(error)),
        Err(error) => return Err(error),
    };
    wire::write(&mut socket, &reply)
}

/// Listens on a socket that only this user can reach, in place of one that a dead process left.
pub fn listen(path: &Path) -> io::Result<UnixListener> {
    let is_socket = fs::symlink_metadata(path).is_ok_and(|found| found.file_type().is_socket());
    let is_refused = |error: io::Error| error.kind() == ErrorKind::ConnectionRefused;
    if is_socket && UnixStream::connect(path).is_err_and(is_refused) {
        fs::remove_file(path)?;
    }
    let listener = UnixListener::bind(path)?;
    fs::set_permissions(path, Permissions::from_mode(0o600))?;
    Ok(listener)
}
