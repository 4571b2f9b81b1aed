//! A TCP proxy on loopback that makes an endpoint seem far away, and counts the requests to it.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// Accepts connections until it is dropped. Those that are open last until either side hangs up.
pub struct DelayProxy {
    address: SocketAddr,
    route: Arc<Route>,
}

struct Route {
    endpoint: SocketAddr,
    round_trip: Duration,
    requests: AtomicU64,
    is_closed: AtomicBool,
}

impl DelayProxy {
    /// Bytes take half of `round_trip` each way, and a new connection takes all of it first.
    pub fn start(endpoint: SocketAddr, round_trip: Duration) -> Self {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let route = Arc::new(Route {
            endpoint,
            round_trip,
            requests: AtomicU64::default(),
            is_closed: AtomicBool::default(),
        });
        let proxy = Self {
            address: listener.local_addr().unwrap(),
            route: route.clone(),
        };
        thread::spawn(move || {
            let clients = listener.incoming().flatten();
            for client in clients.take_while(|_| !route.is_closed.load(Ordering::SeqCst)) {
                let route = route.clone();
                // The client learns of a failure as it would without a proxy: its connection ends.
                thread::spawn(move || route.carry(&client).ok());
            }
        });
        proxy
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    /// The HTTP requests so far. A WebSocket is one, whatever passes through it.
    pub fn requests(&self) -> u64 {
        self.route.requests.load(Ordering::SeqCst)
    }
}

impl Drop for DelayProxy {
    fn drop(&mut self) {
        self.route.is_closed.store(true, Ordering::SeqCst);
        // Wakes the thread that is blocked in `accept`.
        let _ = TcpStream::connect(self.address);
    }
}

impl Route {
    fn carry(&self, client: &TcpStream) -> io::Result<()> {
        // This stands for TCP's handshake. What the client sends meanwhile waits in the socket.
        thread::sleep(self.round_trip);
        let server = &TcpStream::connect(self.endpoint)?;
        client.set_nodelay(true)?;
        server.set_nodelay(true)?;
        let (requests, to_server) = Tap::on(client, self.round_trip / 2);
        let (replies, to_client) = Tap::on(server, self.round_trip / 2);
        thread::scope(|scope| {
            scope.spawn(|| deliver(to_server, server));
            scope.spawn(|| deliver(to_client, client));
            scope.spawn(|| drain(replies));
            self.count(BufReader::new(requests))
        })
    }

    fn count(&self, mut requests: impl BufRead) -> io::Result<()> {
        while let Some(body_bytes) = read_head(&mut requests)? {
            self.requests.fetch_add(1, Ordering::SeqCst);
            drain(requests.by_ref().take(body_bytes))?;
        }
        Ok(())
    }
}

/// Bytes on their way.
struct Packet {
    due: Instant,
    bytes: Vec<u8>,
}

/// Reads a socket, and sends on all that it reads. Reading never waits for delivery, so packets
/// travel side by side as they do on a wire.
struct Tap<'a> {
    socket: &'a TcpStream,
    delay: Duration,
    wire: Sender<Packet>,
}

impl<'a> Tap<'a> {
    fn on(socket: &'a TcpStream, delay: Duration) -> (Self, Receiver<Packet>) {
        let (wire, far_end) = mpsc::channel();
        let tap = Self {
            socket,
            delay,
            wire,
        };
        (tap, far_end)
    }
}

impl Read for Tap<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.socket.read(buffer)?;
        // At the end of the stream the packet is empty, and delays the hang-up that follows it.
        let packet = Packet {
            due: Instant::now() + self.delay,
            bytes: buffer[..length].to_vec(),
        };
        self.wire.send(packet).map_err(io::Error::other)?;
        Ok(length)
    }
}

fn deliver(wire: Receiver<Packet>, mut socket: &TcpStream) -> io::Result<()> {
    for Packet { due, bytes } in wire {
        thread::sleep(due.saturating_duration_since(Instant::now()));
        socket.write_all(&bytes)?;
    }
    socket.shutdown(Shutdown::Write)
}

fn drain(mut stream: impl Read) -> io::Result<u64> {
    io::copy(&mut stream, &mut io::sink())
}

/// Reads a request's head, and gives the length of its body; `None` if the stream ends first.
fn read_head(stream: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut body_bytes = 0;
    for line in stream.lines() {
        let line = line?.to_ascii_lowercase();
        match line.split_once(':') {
            Some(("content-length", value)) => {
                body_bytes = value.trim().parse().map_err(io::Error::other)?;
            }
            // Nothing after an upgrade is HTTP.
            Some(("upgrade", _)) => body_bytes = u64::MAX,
            None if line.is_empty() => return Ok(Some(body_bytes)),
            _ => {}
        }
    }
    Ok(None)
}
