//! What an endpoint's connections share.

use std::sync::{Mutex, MutexGuard};

use super::Fault;

/// What an endpoint offers, whatever its fault.
#[derive(Clone, Debug)]
pub struct Setup {
    pub websocket: bool,
    pub index: Index,
    /// The name and the value of a header without which it answers 401.
    pub credential: Option<(&'static str, String)>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            websocket: true,
            index: Index::Kv,
            credential: None,
        }
    }
}

/// CometBFT's `indexer` setting. Only `kv` can look a transaction up.
#[derive(Clone, Copy, Debug)]
pub enum Index {
    Kv,
    Null,
    Psql,
}

/// What an endpoint has been sent.
#[derive(Clone, Debug, Default)]
pub struct Traffic {
    /// HTTP requests of any kind, answered or not.
    pub requests: u64,
    /// Those of them that lacked the credential.
    pub unauthorized: u64,
    pub subscriptions: u64,
    /// The transactions that held an alert, oldest first.
    pub alerts: Vec<Vec<u8>>,
}

#[derive(Default)]
pub(super) struct State {
    pub fault: Fault,
    pub traffic: Traffic,
}

pub(super) struct Node {
    pub setup: Setup,
    state: Mutex<State>,
}

impl Node {
    pub fn new(setup: Setup) -> Self {
        let state = Mutex::default();
        Self { setup, state }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    /// Counts a request, and gives the fault that it meets.
    pub fn receive(&self) -> Fault {
        let mut state = self.state();
        state.traffic.requests += 1;
        match state.fault {
            Fault::Alternates(lag) if state.traffic.requests.is_multiple_of(2) => Fault::Lag(lag),
            fault => fault,
        }
    }

    /// The fault for a message that announces the height. A single lie is used up by it.
    pub fn announce(&self, fault: Fault) -> Fault {
        let mut state = self.state();
        match state.fault {
            Fault::WrongHeightOnce(offset) => {
                state.fault = Fault::None;
                Fault::WrongHeight(offset)
            }
            _ => fault,
        }
    }
}
