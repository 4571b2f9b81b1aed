//! A RedStone gateway on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;

use cosmwasm_std::Binary;
use lookout_redstone::testing::TestKey;
use serde_json::{Value, json};

#[derive(Clone)]
pub struct Request {
    pub target: String,
    pub key: Option<String>,
}

/// A status, which further lines of the head may follow, and a body.
pub type Reply = (&'static str, String);

pub struct Gateway {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl Gateway {
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::<Mutex<Vec<_>>>::default();
        let log = Arc::clone(&requests);
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let request = Request::read(BufReader::new(&stream));
                let (status, body) = answer(&request);
                log.lock().unwrap().push(request);
                let reply = format!("HTTP/1.1 {status}\r\nconnection: close\r\n\r\n{body}");
                let _ = stream.write_all(reply.as_bytes());
            }
        });
        Self { url, requests }
    }

    pub fn listing(reply: Value) -> Self {
        let body = reply.to_string();
        Self::start(move |_| ("200 OK", body.clone()))
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }
}

impl Request {
    fn read(stream: impl BufRead) -> Self {
        let lines = stream.lines().map(Result::unwrap);
        let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
        let key = head.iter().find_map(|it| it.strip_prefix("x-api-key: "));
        Self {
            target: head[0].split(' ').nth(1).unwrap().into(),
            key: key.map(Into::into),
        }
    }
}

/// A package as gateways list it. Its points are sorted, and their prices whole.
pub fn package(key: u8, seconds: u64, points: &[(&str, u128)]) -> Value {
    let values = Vec::from_iter(points.iter().map(|&(feed, price)| (feed, price.into())));
    let signed = TestKey(key).package(seconds * 1000, &values);
    let point = |(feed, price): &(_, _)| json!({"dataFeedId": feed, "value": price, "decimals": 0});
    json!({
        "timestampMilliseconds": seconds * 1000,
        "signature": Binary::from(&signed[signed.len() - 65..]),
        "isSignatureValid": true,
        "dataPoints": Vec::from_iter(points.iter().map(point)),
        "dataServiceId": "redstone-primary-prod",
        "dataPackageId": points[0].0,
        "signerAddress": format!("0x{}", TestKey(key).signer()),
    })
}

/// The packages of ETH by the signers from 1 on.
pub fn quotes(seconds: u64, prices: &[u128]) -> Vec<Value> {
    let quote = |(key, price): (u8, &u128)| package(key, seconds, &[("ETH", *price)]);
    (1..).zip(prices).map(quote).collect()
}
