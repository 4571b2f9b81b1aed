//! The heights of new blocks, as an endpoint announces them over a WebSocket.

use std::io::ErrorKind;
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use serde_json::{Value, json};
use tungstenite::{Error, Message, Utf8Bytes, WebSocket};

/// Only ends a run whose chain has halted.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Heads(WebSocket<TcpStream>);

impl Heads {
    pub fn subscribe(endpoint: SocketAddr) -> Self {
        let stream = TcpStream::connect(endpoint).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let url = format!("ws://{endpoint}/websocket");
        let (mut socket, _) = tungstenite::client(url, stream).unwrap();
        let params = json!({ "query": "tm.event='NewBlockHeader'" });
        let request = json!({ "jsonrpc": "2.0", "id": 0, "method": "subscribe", "params": params });
        socket.send(Message::text(request.to_string())).unwrap();
        Self(socket)
    }

    /// The oldest height that has not been taken yet.
    pub fn receive(&mut self) -> u64 {
        loop {
            if let Some(height) = announced_height(&self.read_text()) {
                return height;
            }
        }
    }

    pub fn wait_for(&mut self, height: u64) {
        while self.receive() < height {}
    }

    fn read_text(&mut self) -> Utf8Bytes {
        loop {
            match self.0.read() {
                Ok(Message::Text(text)) => return text,
                Ok(_) => {}
                // A read with a timeout ends so when the process is suspended and resumed.
                Err(Error::Io(error)) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => panic!("the subscription broke: {error}"),
            }
        }
    }
}

/// `None` for the reply that confirms the subscription.
fn announced_height(text: &str) -> Option<u64> {
    let message: Value = serde_json::from_str(text).unwrap();
    assert!(message["error"].is_null(), "the subscription ended: {text}");
    let height = message["result"]["data"]["value"]["header"]["height"].as_str()?;
    Some(height.parse().unwrap())
}
