//! Messages for the node's runner. Each is logged, and posted to the receivers that want it.

mod chat;
mod courier;
mod message;
mod pagerduty;
mod receiver;
mod request;
#[cfg(test)]
mod tests;
mod trial;
mod webhook;

use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use tracing::warn;

use self::courier::{Courier, Patience, TIMEOUT};
pub(in crate::watch) use self::message::Message;
pub use self::receiver::Receiver;
pub use self::trial::{Trial, test_receivers};
use super::Metrics;
use crate::watch::state::Identity;
use crate::watch::{WatchConfig, WatchOptions};

const QUEUE: usize = 64;

/// Posts to each receiver on a thread of its own: a slow one must not cost the node its window, nor
/// hold up another.
pub(in crate::watch) struct Webhook {
    lines: Vec<Line>,
    metrics: Metrics,
    /// Disconnects when the last thread ends. The lock only makes it `Sync`.
    finished: Mutex<mpsc::Receiver<()>>,
}

/// The messages that wait for one receiver, in order.
struct Line {
    courier: Arc<Courier>,
    queue: mpsc::SyncSender<Message>,
}

impl Webhook {
    pub fn new(
        config: &WatchConfig,
        options: &WatchOptions,
        from: Identity,
        metrics: Metrics,
    ) -> Self {
        let (running, finished) = mpsc::channel();
        let couriers = Courier::all(Some(config), options, from).into_iter();
        let lines = couriers.map(|each| Line::open(each, metrics.clone(), running.clone()));
        Self {
            lines: lines.collect(),
            metrics,
            finished: Mutex::new(finished),
        }
    }

    /// Never waits.
    pub fn announce(&self, message: &Message) {
        warn!(text = message.text(), "news");
        for Line { courier, queue } in &self.lines {
            if courier.receiver.wants(message.event()) && queue.try_send(message.clone()).is_err() {
                give_up(&self.metrics, courier, "too many messages are waiting");
            }
        }
    }
}

impl Drop for Webhook {
    /// Gives the messages that are waiting one timeout to leave.
    fn drop(&mut self) {
        self.lines.clear();
        if let Ok(finished) = self.finished.get_mut() {
            let _ = finished.recv_timeout(TIMEOUT);
        }
    }
}

impl Line {
    fn open(courier: Courier, metrics: Metrics, running: mpsc::Sender<()>) -> Self {
        let (queue, messages) = mpsc::sync_channel(QUEUE);
        let line = Self {
            courier: Arc::new(courier),
            queue,
        };
        let courier = Arc::clone(&line.courier);
        thread::spawn(move || {
            work_through(messages, &courier, &metrics);
            drop(running);
        });
        line
    }
}

fn work_through(messages: mpsc::Receiver<Message>, courier: &Courier, metrics: &Metrics) {
    // A secret that cannot be read does not stop the watcher, as no duty needs it.
    if let Err(reason) = courier.prepare(&Message::Test {}) {
        warn!(receiver = courier.name, reason, "receiver unusable");
    }
    let patience = Patience::with(&courier.receiver.service);
    for message in messages {
        if let Err(reason) = courier.deliver(&message, patience) {
            give_up(metrics, courier, &reason);
        }
    }
}

fn give_up(metrics: &Metrics, courier: &Courier, reason: &str) {
    metrics.webhook_failures.inc();
    warn!(receiver = courier.name, reason, "webhook message lost");
}
