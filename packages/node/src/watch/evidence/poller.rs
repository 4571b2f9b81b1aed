//! Asking a source outside the chain, again and again.

use std::collections::VecDeque;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use cosmwasm_std::Binary;
use tracing::warn;

use super::answer::{Answer, merge};
use super::fetch::Origin;
use super::{Fetcher, Samples};
use crate::sync::lock;

/// How many samples wait for the next block at most.
const BACKLOG: usize = 64;

/// A source may answer several times in a block, and any answer may be the one that counts.
#[derive(Default)]
struct Inbox {
    earlier: VecDeque<Binary>,
    last: Option<Answer>,
    is_read: bool,
}

impl Inbox {
    fn put(&mut self, answer: Answer) {
        if self.last.as_ref() == Some(&answer) {
            return;
        }
        if let (Some(unread), false) = (self.last.replace(answer), self.is_read) {
            self.earlier.extend(unread.evidence);
        }
        if self.earlier.len() > BACKLOG {
            self.earlier.pop_front();
        }
        self.is_read = false;
    }

    fn take(&mut self) -> Samples {
        self.is_read = true;
        let latest = self.last.clone().and_then(|answer| answer.evidence);
        Samples {
            evidence: self.earlier.drain(..).chain(latest).collect(),
            last: self.last.clone().map(|answer| answer.outcome),
        }
    }
}

/// Fetches on a thread for each origin, until it is dropped.
pub(in crate::watch) struct Poller(Vec<Worker>);

struct Worker {
    inbox: Arc<Mutex<Inbox>>,
    stop: mpsc::Sender<()>,
    thread: JoinHandle<()>,
}

impl Poller {
    pub fn start(Fetcher { origins, interval }: Fetcher) -> Self {
        let has_spares = origins.len() > 1;
        let origins = (origins.into_iter()).map(|it| if has_spares { logged(it) } else { it });
        Self(origins.map(|it| Worker::start(it, interval)).collect())
    }

    pub fn take(&self) -> Samples {
        merge(Vec::from_iter(
            self.0.iter().map(|it| lock(&it.inbox).take()),
        ))
    }
}

impl Drop for Poller {
    /// Waits out a fetch under way, which has a deadline, so that no command is left running.
    fn drop(&mut self) {
        for worker in &self.0 {
            let _ = worker.stop.send(());
        }
        for worker in self.0.drain(..) {
            let _ = worker.thread.join();
        }
    }
}

impl Worker {
    fn start(mut origin: Origin, interval: Duration) -> Self {
        let inbox = Arc::<Mutex<Inbox>>::default();
        let (stop, stopped) = mpsc::channel();
        let shared = Arc::clone(&inbox);
        let thread = thread::spawn(move || {
            loop {
                let answer = origin();
                lock(&shared).put(answer);
                if stopped.recv_timeout(interval) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
            }
        });
        Self {
            inbox,
            stop,
            thread,
        }
    }
}

/// Logs each new problem, since health shows none while another origin works.
fn logged(mut origin: Origin) -> Origin {
    let mut before = Ok(());
    Box::new(move || {
        let answer = origin();
        if let (Err(reason), true) = (&answer.outcome, answer.outcome != before) {
            warn!(reason, "a gateway fails");
        }
        before = answer.outcome.clone();
        answer
    })
}
