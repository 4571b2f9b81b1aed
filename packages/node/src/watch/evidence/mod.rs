//! Getting evidence, and choosing what to send.

mod candidates;
mod command;
mod fetch;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use cosmwasm_std::Binary;

pub(super) use self::candidates::{Candidates, Choice};
pub(super) use self::fetch::Fetcher;
use super::view::View;
use super::{Link, Result, WatchError};

/// What a source said last.
#[derive(Clone)]
pub(super) enum Sample {
    /// It has not answered yet.
    Awaited,
    AllWell,
    Evidence(Binary),
}

impl From<Option<Binary>> for Sample {
    fn from(evidence: Option<Binary>) -> Self {
        evidence.map_or(Self::AllWell, Self::Evidence)
    }
}

pub(super) enum Source {
    Chain,
    Outside(Poller),
}

impl Source {
    /// Never waits for an outside source: a slow one must not cost the node its window.
    pub fn sample(&self, view: &View<impl Link>) -> Result<Sample> {
        match self {
            Self::Chain => Ok(view.evidence_on_chain()?.into()),
            Self::Outside(poller) => {
                let latest = poller.latest.lock().unwrap_or_else(PoisonError::into_inner);
                latest.clone().map_err(WatchError::Evidence)
            }
        }
    }
}

/// Fetches on a thread of its own until it is dropped.
pub(super) struct Poller {
    latest: Arc<Mutex<Result<Sample, String>>>,
    stop: mpsc::Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Poller {
    pub fn start(fetcher: Fetcher) -> Self {
        let latest = Arc::new(Mutex::new(Ok(Sample::Awaited)));
        let (stop, stopped) = mpsc::channel();
        let shared = Arc::clone(&latest);
        let thread = thread::spawn(move || {
            loop {
                let sample = fetcher.fetch().map(Sample::from);
                *shared.lock().unwrap_or_else(PoisonError::into_inner) = sample;
                if stopped.recv_timeout(fetcher.interval()) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
            }
        });
        Self {
            latest,
            stop,
            thread: Some(thread),
        }
    }
}

impl Drop for Poller {
    /// Waits out a fetch under way, which has a deadline, so that no command is left running.
    fn drop(&mut self) {
        let _ = self.stop.send(());
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
