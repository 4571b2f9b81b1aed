//! Having an endpoint announce its blocks over a WebSocket.

use std::time::{Duration, Instant, SystemTime};

use cosmrs::tendermint::{Time, serializers};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::Heads;
use super::sighting::age;
use crate::chain::Rpc;
use crate::http::Socket;

const REQUEST: &str = r#"{"jsonrpc":"2.0","id":1,"method":"subscribe","params":{"query":"tm.event='NewBlockHeader'"}}"#;
/// The pause before subscribing again. It doubles up to the second while that brings no steady blocks.
const PAUSES: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(60)];
/// A subscription that has lasted this long was sound, and one that is silent for as many blocks is dead.
const STEADY_BLOCKS: u32 = 20;

#[derive(Deserialize)]
struct Notice {
    error: Option<IgnoredAny>,
    #[serde(default)]
    result: Value,
}

#[derive(Deserialize)]
struct Header {
    #[serde(with = "serializers::from_str")]
    height: u64,
    time: Time,
}

impl Heads {
    /// Polling stands in while there is no subscription, so a failure here is nobody's fault.
    pub(super) fn keep_subscribed(&self, index: usize) {
        let (one, mut pause) = (self.rpc.only(index), PAUSES[0]);
        loop {
            let start = Instant::now();
            if let Some(socket) = one.subscribe() {
                self.listen(index, socket);
                self.note(index, |sighting, served| sighting.note_push(None, served));
                if start.elapsed() > self.interval() * STEADY_BLOCKS {
                    pause = PAUSES[0];
                }
            }
            if !self.sleep(pause) {
                return;
            }
            pause = (pause * 2).min(PAUSES[1]);
        }
    }

    /// Returns when the subscription has ended, or is no good.
    fn listen(&self, index: usize, mut socket: Socket) -> Option<()> {
        let mut last_block = Instant::now();
        loop {
            if let Some(text) = socket.receive().ok()?
                && let Some(Header { height, time }) = header_in(&text)?
            {
                last_block = Instant::now();
                self.note(index, |sighting, served| {
                    sighting.note_age(height, age(time, SystemTime::now()));
                    sighting.note_push(Some(height), served);
                });
            }
            let is_over = self.board.read(|board| {
                board.is_closed
                    || board.sightings[index].is_subscription_behind()
                    || last_block.elapsed() > board.interval() * STEADY_BLOCKS
            });
            (!is_over).then_some(())?;
        }
    }
}

impl Rpc {
    fn subscribe(&self) -> Option<Socket> {
        (!self.lead().is_paused()).then_some(())?;
        self.vet().ok()?;
        // A limit on sockets says nothing of requests, so its pause is not taken for them.
        let socket = Socket::open(&self.lead().url, "websocket", self.config().timeout());
        let mut socket = socket.ok()?;
        socket.send(REQUEST).ok().map(|()| socket)
    }
}

/// `None` for an error, and `Some(None)` for a notice of no block, as the first is.
fn header_in(text: &str) -> Option<Option<Header>> {
    let notice: Notice = serde_json::from_str(text).ok()?;
    let header = &notice.result["data"]["value"]["header"];
    (notice.error.is_none()).then(|| Header::deserialize(header).ok())
}
