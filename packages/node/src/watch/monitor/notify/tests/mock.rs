//! A loopback server that records what it is sent.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

pub struct Post {
    pub target: String,
    /// In lower case.
    pub headers: Vec<String>,
    pub body: Value,
    pub at: Instant,
}

/// The status, any header lines after it, and the body.
pub type Answer = (&'static str, String);

pub struct Mock {
    pub url: String,
    posts: mpsc::Receiver<(Post, Answer)>,
}

impl Mock {
    pub fn start(mut answer: impl FnMut(&Post) -> Answer + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let (record, posts) = mpsc::channel();
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let post = read(&stream);
                let (head, body) = answer(&post);
                let _ = record.send((post, (head, body.clone())));
                let framing = format!("connection: close\r\ncontent-length: {}", body.len());
                let _ = write!(stream, "HTTP/1.1 {head}\r\n{framing}\r\n\r\n{body}");
            }
        });
        Self { url, posts }
    }

    /// Refuses a post that breaks `rules`, as a service would.
    pub fn enforcing(rules: fn(&Post) -> Result<(), &'static str>) -> Self {
        Self::start(move |post| match rules(post) {
            Ok(()) => ("200 OK", "ok".into()),
            Err(rule) => ("400 Bad Request", rule.into()),
        })
    }

    pub fn next(&self) -> (Post, Answer) {
        self.posts.recv_timeout(Duration::from_secs(60)).unwrap()
    }

    #[track_caller]
    pub fn accepted(&self) -> Post {
        let (post, (head, reason)) = self.next();
        assert_eq!(head, "200 OK", "{reason}: {}", post.body);
        post
    }

    pub fn unread(&self) -> usize {
        self.posts.try_iter().count()
    }
}

fn read(stream: &TcpStream) -> Post {
    let mut reader = BufReader::new(stream);
    let mut lines = reader.by_ref().lines().map(Result::unwrap);
    let first = lines.next().unwrap();
    let headers = lines.take_while(|line| !line.is_empty());
    let headers = Vec::from_iter(headers.map(|line| line.to_lowercase()));
    assert!(headers.contains(&"content-type: application/json".into()));
    let length = |line: &String| line.strip_prefix("content-length: ")?.parse().ok();
    let mut body = vec![0; headers.iter().find_map(length).unwrap()];
    reader.read_exact(&mut body).unwrap();
    let target = first.strip_prefix("POST ").unwrap().split(' ').next();
    Post {
        target: target.unwrap().into(),
        headers,
        body: serde_json::from_slice(&body).unwrap(),
        at: Instant::now(),
    }
}
