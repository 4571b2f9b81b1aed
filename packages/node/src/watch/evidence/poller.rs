//! Asking a source outside the chain, again and again.

use std::collections::VecDeque;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use cosmwasm_std::Binary;

use super::{Fetcher, Samples};

/// How many samples wait for the next block at most.
const BACKLOG: usize = 64;

/// A source may answer several times in a block, and any answer may be the one that counts.
#[derive(Default)]
struct Inbox {
    earlier: VecDeque<Binary>,
    last: Option<Result<Option<Binary>, String>>,
    is_read: bool,
}

impl Inbox {
    fn put(&mut self, answer: Result<Option<Binary>, String>) {
        if self.last.as_ref() == Some(&answer) {
            return;
        }
        if let (Some(Ok(Some(unread))), false) = (self.last.replace(answer), self.is_read) {
            self.earlier.push_back(unread);
        }
        if self.earlier.len() > BACKLOG {
            self.earlier.pop_front();
        }
        self.is_read = false;
    }

    fn take(&mut self) -> Samples {
        self.is_read = true;
        let latest = self.last.clone().and_then(|answer| answer.ok()?);
        Samples {
            evidence: self.earlier.drain(..).chain(latest).collect(),
            last: self.last.clone().map(|answer| answer.map(drop)),
        }
    }
}

fn lock(inbox: &Mutex<Inbox>) -> MutexGuard<'_, Inbox> {
    inbox.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Fetches on a thread of its own until it is dropped.
pub(in crate::watch) struct Poller {
    inbox: Arc<Mutex<Inbox>>,
    stop: mpsc::Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Poller {
    pub fn start(fetcher: Fetcher) -> Self {
        let inbox = Arc::<Mutex<Inbox>>::default();
        let (stop, stopped) = mpsc::channel();
        let shared = Arc::clone(&inbox);
        let thread = thread::spawn(move || {
            loop {
                let answer = fetcher.fetch();
                lock(&shared).put(answer);
                if stopped.recv_timeout(fetcher.interval()) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
            }
        });
        Self {
            inbox,
            stop,
            thread: Some(thread),
        }
    }

    pub(super) fn take(&self) -> Samples {
        lock(&self.inbox).take()
    }
}

impl Drop for Poller {
    /// Waits out a fetch under way, which has a deadline, so that no command is left running.
    fn drop(&mut self) {
        let _ = self.stop.send(());
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
