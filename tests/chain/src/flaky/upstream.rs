//! The real chain, as every endpoint sees it. They share one subscription.

use std::net::TcpStream;
use std::sync::{Condvar, LazyLock, Mutex};
use std::thread;
use std::time::Duration;

use lookout_node::http::Http;
use serde_json::{Value, json};
use tungstenite::WebSocket;

use super::rpc::{Answer, number};
use crate::chain::setting;

pub(super) const NEW_HEADERS: &str = "tm.event='NewBlockHeader'";
const TIMEOUT: Duration = Duration::from_secs(60);
const REPLY_LIMIT: usize = 16 << 20;

/// A `NewBlockHeader` event.
#[derive(Clone)]
pub(super) struct Event(pub Value);

impl Event {
    pub fn header(&mut self) -> &mut Value {
        &mut self.0["data"]["value"]["header"]
    }

    pub fn height(&self) -> u64 {
        number(&self.0["data"]["value"]["header"]["height"]).unwrap()
    }
}

static ARRIVAL: Condvar = Condvar::new();
static LATEST: LazyLock<Mutex<Event>> = LazyLock::new(|| {
    let mut events = subscribe();
    let first = events.next().unwrap();
    thread::spawn(|| events.for_each(publish));
    Mutex::new(first)
});

fn publish(event: Event) {
    *LATEST.lock().unwrap() = event;
    ARRIVAL.notify_all();
}

fn subscribe() -> impl Iterator<Item = Event> {
    let address = setting("LOOKOUT_RPC").replace("http://", "");
    let stream = TcpStream::connect(&address).unwrap();
    let (mut socket, _) = tungstenite::client(format!("ws://{address}/websocket"), stream).unwrap();
    let subscribe = request("subscribe", &json!({ "query": NEW_HEADERS }));
    socket.send(subscribe.into()).unwrap();
    std::iter::from_fn(move || next_event(&mut socket))
}

fn next_event(socket: &mut WebSocket<TcpStream>) -> Option<Event> {
    loop {
        let message = socket.read().ok()?.into_data();
        let mut reply: Value = serde_json::from_slice(&message).unwrap_or_default();
        if reply["result"]["data"].is_object() {
            return Some(Event(reply["result"].take()));
        }
    }
}

pub(super) fn tip() -> u64 {
    LATEST.lock().unwrap().height()
}

/// The latest event, if one above `height` comes within `patience`.
pub(super) fn event_after(height: u64, patience: Duration) -> Option<Event> {
    let is_old = |latest: &mut Event| latest.height() <= height;
    let waited = ARRIVAL.wait_timeout_while(LATEST.lock().unwrap(), patience, is_old);
    let (latest, outcome) = waited.unwrap();
    (!outcome.timed_out()).then(|| latest.clone())
}

pub(super) fn header(height: u64) -> Answer {
    let mut reply = ask("header", &json!({ "height": height.to_string() }))?;
    Ok(reply["header"].take())
}

pub(super) fn ask(method: &str, params: &Value) -> Answer {
    static HTTP: LazyLock<Http> = LazyLock::new(|| Http::new(TIMEOUT));
    let url = setting("LOOKOUT_RPC").parse().unwrap();
    let reply = HTTP.post_json(&url, request(method, params).as_bytes(), REPLY_LIMIT);
    let reply = reply.map_err(|error| error.to_string())?;
    let mut reply: Value = serde_json::from_slice(&reply).unwrap();
    match reply.get("error") {
        Some(error) => Err(error["data"].as_str().unwrap_or_default().into()),
        None => Ok(reply["result"].take()),
    }
}

fn request(method: &str, params: &Value) -> String {
    json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string()
}
