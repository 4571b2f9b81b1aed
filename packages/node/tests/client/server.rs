//! A loopback HTTP server that misbehaves on request.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

pub enum Answer {
    Body(String),
    Status(u16),
    /// Closes the connection without a word.
    HangUp,
    /// Sends `head`, then `chunk` again and again until the client leaves.
    Endless {
        head: &'static str,
        chunk: &'static [u8],
        pause_ms: u64,
    },
}

/// Answers each request by its body, and returns the server's URL.
pub fn serve(answer: impl Fn(&[u8]) -> Answer + Send + Sync + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let answer = Arc::new(answer);
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let answer = answer.clone();
            thread::spawn(move || reply(&stream, answer(&read_body(&stream)?)));
        }
    });
    url
}

/// A URL that refuses connections. Its port stays ours, as the near end of an open connection.
pub fn dead() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let stream = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let url = format!("http://{}", stream.local_addr().unwrap());
    std::mem::forget((listener, stream));
    url
}

fn read_body(stream: &TcpStream) -> io::Result<Vec<u8>> {
    let mut reader = BufReader::new(stream);
    let mut length = 0;
    for line in reader.by_ref().lines() {
        let line = line?.to_lowercase();
        if let Some(value) = line.strip_prefix("content-length:") {
            length = value.trim().parse().unwrap();
        } else if line.is_empty() {
            break;
        }
    }
    let mut body = vec![0; length];
    reader.read_exact(&mut body)?;
    Ok(body)
}

fn reply(mut stream: &TcpStream, answer: Answer) -> io::Result<()> {
    let (status, body) = match answer {
        Answer::Body(body) => (200, body),
        Answer::Status(status) => (status, String::new()),
        Answer::HangUp => return Ok(()),
        Answer::Endless {
            head,
            chunk,
            pause_ms,
        } => {
            stream.write_all(head.as_bytes())?;
            loop {
                stream.write_all(chunk)?;
                thread::sleep(Duration::from_millis(pause_ms));
            }
        }
    };
    let length = body.len();
    let head = format!("HTTP/1.1 {status} X\r\nconnection: close\r\ncontent-length: {length}");
    stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes())
}
