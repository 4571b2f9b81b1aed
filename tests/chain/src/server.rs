//! Just enough HTTP on loopback to play a webhook, an evidence source or a faulty endpoint.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

const READ_TIMEOUT: Duration = Duration::from_secs(60);

pub enum Reply {
    Answer(u16, Vec<u8>),
    /// Closes the connection without a word.
    HangUp,
    /// Says nothing until the client hangs up, and then calls this.
    Stall(Box<dyn FnOnce()>),
}

/// Listens on a free port until it is dropped.
pub struct Server {
    address: SocketAddr,
    stopped: Arc<AtomicBool>,
}

impl Server {
    /// `handle` gets each request's body, on a thread of its own.
    pub fn start(handle: impl Fn(Vec<u8>) -> Reply + Send + Sync + 'static) -> Self {
        Self::accept(move |client| serve(client, &handle))
    }

    /// `handle` gets each connection, on a thread of its own.
    pub(crate) fn accept(
        handle: impl Fn(&TcpStream) -> io::Result<()> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let server = Self {
            address: listener.local_addr().unwrap(),
            stopped: Arc::default(),
        };
        let (handle, stopped) = (Arc::new(handle), server.stopped.clone());
        thread::spawn(move || {
            let clients = listener.incoming().flatten();
            for client in clients.take_while(|_| !stopped.load(Ordering::SeqCst)) {
                let handle = handle.clone();
                // A client that vanishes in mid-request is what some tests set out to make.
                thread::spawn(move || handle(&client).ok());
            }
        });
        server
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stopped.store(true, Ordering::SeqCst);
        // Wakes the thread that is blocked in `accept`.
        let _ = TcpStream::connect(self.address);
    }
}

fn serve(mut client: &TcpStream, handle: &impl Fn(Vec<u8>) -> Reply) -> io::Result<()> {
    client.set_read_timeout(Some(READ_TIMEOUT))?;
    match handle(Message::read(client)?.body) {
        Reply::Answer(status, body) => answer(client, status, body)?,
        Reply::HangUp => {}
        Reply::Stall(on_hang_up) => {
            io::copy(&mut client, &mut io::sink())?;
            on_hang_up();
        }
    }
    Ok(())
}

pub(crate) fn answer(mut client: &TcpStream, status: u16, body: Vec<u8>) -> io::Result<()> {
    let length = body.len();
    let head =
        format!("HTTP/1.1 {status} Test\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n");
    client.write_all(&[head.into_bytes(), body].concat())
}

/// A request or a response.
pub(crate) struct Message {
    pub first_line: String,
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Message {
    /// The peer must wait for an answer before it sends another.
    pub fn read(stream: &TcpStream) -> io::Result<Self> {
        let mut reader = BufReader::new(stream);
        let mut lines = reader.by_ref().lines();
        let mut message = Self {
            first_line: lines.next().ok_or(io::ErrorKind::UnexpectedEof)??,
            headers: Vec::new(),
            body: Vec::new(),
        };
        for line in lines {
            let line = line?;
            let Some((name, value)) = line.split_once(':') else {
                break;
            };
            message.headers.push((name.into(), value.trim().into()));
        }
        let length = message.header("content-length").map_or(Ok(0), str::parse);
        message.body.resize(length.map_err(io::Error::other)?, 0);
        reader.read_exact(&mut message.body)?;
        Ok(message)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        let mut headers = self.headers.iter();
        let (_, value) = headers.find(|(each, _)| each.eq_ignore_ascii_case(name))?;
        Some(value)
    }
}

/// The status and the body of a GET, whatever the status.
pub fn get(address: SocketAddr, path: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(READ_TIMEOUT)).unwrap();
    let request = format!("GET {path} HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\r\n");
    stream.write_all(request.as_bytes()).unwrap();
    let reply = Message::read(&stream).unwrap();
    let status = reply.first_line.split(' ').nth(1).unwrap().parse().unwrap();
    (status, String::from_utf8(reply.body).unwrap())
}
