//! Serves `/health` and `/metrics`.
//!
//! Requests are taken one at a time, each within a size and a deadline, so no client can use up the
//! watcher's memory or threads.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::thread;
use std::time::{Duration, Instant};

use super::{Health, Metrics};
use crate::watch::{Result, WatchError};

const MAX_REQUEST_BYTES: usize = 8 * 1024;
const PATIENCE: Duration = Duration::from_secs(2);
const JSON: &str = "application/json";
const TEXT: &str = "text/plain; charset=utf-8";
const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

pub(in crate::watch) struct Server {
    pub health: Health,
    pub metrics: Metrics,
}

impl Server {
    /// Serves until the process ends. Returns the address, which tells the port if it was 0.
    pub fn start(self, address: SocketAddr) -> Result<SocketAddr> {
        let failed = |reason| WatchError::Listen { address, reason };
        let listener = TcpListener::bind(address).map_err(failed)?;
        let bound = listener.local_addr().map_err(failed)?;
        thread::spawn(move || {
            for stream in listener.incoming() {
                match stream {
                    // A client that hangs up or talks nonsense is its own problem.
                    Ok(stream) => drop(self.serve(stream)),
                    Err(_) => thread::sleep(PATIENCE),
                }
            }
        });
        Ok(bound)
    }

    fn serve(&self, mut stream: TcpStream) -> io::Result<()> {
        let (method, target) = read_request(&mut stream)?;
        let path = target.split('?').next().unwrap_or_default();
        let (status, kind, body) = match (method.as_str(), path) {
            ("GET" | "HEAD", "/health") => {
                let report = self.health.report();
                let status = match report.healthy {
                    true => "200 OK",
                    false => "503 Service Unavailable",
                };
                (status, JSON, serde_json::to_string(&report)? + "\n")
            }
            ("GET" | "HEAD", "/metrics") => {
                let text = self.metrics.render(self.health.report().healthy);
                ("200 OK", OPEN_METRICS, text)
            }
            _ => ("404 Not Found", TEXT, "GET /health or /metrics\n".into()),
        };
        let length = body.len();
        let body = if method == "HEAD" { "" } else { &body };
        let response = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\n\
             Connection: close\r\n\r\n{body}"
        );
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.write_all(response.as_bytes())
    }
}

/// The method and the target.
fn read_request(stream: &mut TcpStream) -> io::Result<(String, String)> {
    let deadline = Instant::now() + PATIENCE;
    let (mut buffer, mut filled) = ([0; MAX_REQUEST_BYTES], 0);
    loop {
        // Setting a timeout of zero fails, which ends a request that has run out of time.
        stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())))?;
        filled += match stream.read(&mut buffer[filled..])? {
            0 => return Err(ErrorKind::UnexpectedEof.into()),
            read => read,
        };
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut request = httparse::Request::new(&mut headers);
        let progress = request.parse(&buffer[..filled]).map_err(io::Error::other)?;
        if progress.is_complete() {
            let owned = |part: Option<&str>| part.unwrap_or_default().to_owned();
            return Ok((owned(request.method), owned(request.path)));
        }
    }
}
