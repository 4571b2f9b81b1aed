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
                thread::spawn(move || serve(&client, &*handle).ok());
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
    match handle(read_message(client)?.1) {
        Reply::Answer(status, body) => {
            let length = body.len();
            let head = format!(
                "HTTP/1.1 {status} Test\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n"
            );
            client.write_all(&[head.into_bytes(), body].concat())?;
        }
        Reply::HangUp => {}
        Reply::Stall(on_hang_up) => {
            io::copy(&mut client, &mut io::sink())?;
            on_hang_up();
        }
    }
    Ok(())
}

/// The first line and the body of a request or a response.
fn read_message(stream: &TcpStream) -> io::Result<(String, Vec<u8>)> {
    let mut reader = BufReader::new(stream);
    let mut lines = reader.by_ref().lines();
    let first = lines.next().ok_or(io::ErrorKind::UnexpectedEof)??;
    let mut length = 0;
    for line in lines {
        let line = line?;
        let Some((name, value)) = line.split_once(':') else {
            break;
        };
        if name.eq_ignore_ascii_case("content-length") {
            length = value.trim().parse().map_err(io::Error::other)?;
        }
    }
    let mut body = vec![0; length];
    reader.read_exact(&mut body)?;
    Ok((first, body))
}

/// The status and the body of a GET, whatever the status.
pub fn get(address: SocketAddr, path: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(READ_TIMEOUT)).unwrap();
    let request = format!("GET {path} HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\r\n");
    stream.write_all(request.as_bytes()).unwrap();
    let (first, body) = read_message(&stream).unwrap();
    let status = first.split(' ').nth(1).unwrap().parse().unwrap();
    (status, String::from_utf8(body).unwrap())
}
