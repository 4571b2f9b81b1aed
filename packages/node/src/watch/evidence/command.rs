//! Running an evidence command, within a deadline and a size.

use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

/// How much of a failing command's standard error is reported.
const COMPLAINT_BYTES: u64 = 300;
const EXIT_POLL: Duration = Duration::from_millis(2);

pub fn prepare(program: &str, args: &[String], dir: &Path, secrets: &[String]) -> Command {
    let mut command = Command::new(program);
    command.args(args).current_dir(dir);
    for name in secrets {
        command.env_remove(name);
    }
    command
}

/// The standard output of a command that succeeds in time.
pub fn output(mut command: Command, timeout: Duration, limit: usize) -> Result<Vec<u8>, String> {
    let program = command.get_program().display().to_string();
    let deadline = Instant::now() + timeout;
    // In a group of its own, so that whatever it starts can be ended with it.
    let mut child = (command.process_group(0).stdin(Stdio::null()))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    let stdout = read_start(child.stdout.take(), limit as u64 + 1);
    let stderr = read_start(child.stderr.take(), COMPLAINT_BYTES);

    let late = || format!("{program} took more than {} ms", timeout.as_millis());
    let finished = match stdout.recv_timeout(left(deadline)) {
        Ok(bytes) if bytes.len() > limit => Err(format!("{program} wrote more than {limit} bytes")),
        Ok(bytes) => exit_status(&mut child, deadline).map_or(Err(late()), |end| Ok((end, bytes))),
        Err(_) => Err(late()),
    };
    let (status, bytes) = finished.inspect_err(|_| end_group(&mut child))?;
    if status.success() {
        return Ok(bytes);
    }
    let complaint = stderr.recv_timeout(left(deadline)).unwrap_or_default();
    let complaint = String::from_utf8_lossy(complaint.trim_ascii());
    Err(format!("{program} failed ({status}): {complaint}"))
}

/// Sends the first `limit` bytes, and discards the rest so that the writer is never blocked.
fn read_start(pipe: Option<impl Read + Send + 'static>, limit: u64) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let (mut pipe, mut bytes) = (pipe?, Vec::new());
        pipe.by_ref().take(limit).read_to_end(&mut bytes).ok()?;
        sender.send(bytes).ok()?;
        io::copy(&mut pipe, &mut io::sink()).ok()
    });
    receiver
}

fn exit_status(child: &mut Child, deadline: Instant) -> Option<ExitStatus> {
    loop {
        match child.try_wait().ok()? {
            None if !left(deadline).is_zero() => thread::sleep(EXIT_POLL),
            status => return status,
        }
    }
}

/// The child has not been waited for, so its id still names its group.
fn end_group(child: &mut Child) {
    let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    let _ = child.kill();
    let _ = child.wait();
}

fn left(deadline: Instant) -> Duration {
    deadline.saturating_duration_since(Instant::now())
}
