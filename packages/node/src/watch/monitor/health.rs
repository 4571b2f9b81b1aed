//! Whether the node would alert now if it had to.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use serde::Serialize;
use tracing::{info, warn};

use crate::sync::lock;

/// A part of the work that can be out of order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Concern {
    /// No endpoint answers.
    Rpc,
    /// No new block has been worked through for too long.
    Blocks,
    /// The evidence source fails.
    Evidence,
    /// The validator fails on the source's evidence, or keeps refusing it.
    Validator,
    /// The enclave is out of reach, or not registered.
    Enclave,
    /// An alert, a commit or a reveal could not be sent.
    Duty,
    /// One was sent in this round or the last, and failed or never landed.
    Missed,
    /// The fate of a transaction could not be learned, or block after block leaves one out.
    Transactions,
    /// The node has no seat and is not a reporter either, or the key may not act for it.
    Seat,
    /// The key cannot pay for an alert.
    Fees,
    /// Settling, claiming, retrying, advancing or reporting failed.
    Chores,
    /// A subscriber has not taken an alert's notice. It lasts until the subscriber takes it or is removed,
    /// or later alerts push that one out of those that are followed.
    Notices,
    /// An enclave that restarts could not register, or soon could not.
    Checkpoint,
    /// The window cannot hold every node's message.
    Room,
    /// A guardian has not acted on an incident, or one of its actions keeps failing.
    Guardians,
    /// Blocks are heard of too late for the window.
    Lag,
    /// Requests take too long for the window or, as a warning, for a second try in it.
    Latency,
    /// No endpoint would take a transaction.
    Broadcast,
    /// The chain asks for more than `gas_price` or, as a problem, more than `max_gas_price`.
    GasPrice,
    /// An endpoint has new blocks below the leader's, so one of them lies or this machine's clock is
    /// behind. As a warning: two gave different answers about one block.
    Disagreement,
    /// One of several endpoints is out of order. It is only ever a warning.
    Endpoints,
    /// The state folder cannot be written.
    State,
    /// Blocks whose evidence counts with a state validator have not been examined. As a warning: a
    /// breach counts whose votes straddle an onset step.
    Scan,
    /// A state validator's condition cannot be evaluated, lacks a price, or could not be proven. As a
    /// warning: an unpaid breach makes it risky to take a seat now.
    Conditions,
    /// A state validator trusts a false block, is frozen or has expired. As a warning: it has not been
    /// advanced for long, or its checkpoint cannot be compared.
    LightClient,
    /// Checking in or collecting fails. It is only ever a warning.
    Payroll,
}

struct Record {
    problems: BTreeMap<Concern, String>,
    warnings: BTreeMap<Concern, String>,
    /// False while the way to the chain is being measured for the first time.
    is_examined: bool,
    /// The last block that was worked through, and when.
    block: Option<(u64, Instant)>,
}

/// Shared between the watcher and its HTTP listener.
#[derive(Clone)]
pub struct Health {
    record: Arc<Mutex<Record>>,
    stall: Duration,
}

#[derive(Serialize)]
pub struct Report {
    pub healthy: bool,
    pub height: Option<u64>,
    pub problems: BTreeMap<Concern, String>,
    /// What deserves a look, though an alert would land.
    pub warnings: BTreeMap<Concern, String>,
}

impl Health {
    pub(in crate::watch) fn new(stall: Duration) -> Self {
        let record = Record {
            problems: BTreeMap::new(),
            warnings: BTreeMap::new(),
            is_examined: true,
            block: None,
        };
        Self {
            record: Arc::new(Mutex::new(record)),
            stall,
        }
    }

    /// Records how a part of the work went. Logs only changes, as it is called in every block.
    pub(in crate::watch) fn note<T>(
        &self,
        concern: Concern,
        result: Result<T, impl Display>,
    ) -> Option<T> {
        let (value, problem) = match result {
            Ok(value) => (Some(value), None),
            Err(error) => (None, Some(error.to_string())),
        };
        if replace(&mut self.lock().problems, concern, problem.clone()) {
            match problem {
                Some(reason) => warn!(?concern, reason, "problem"),
                None => info!(?concern, "recovered"),
            }
        }
        value
    }

    pub(in crate::watch) fn caution(&self, concern: Concern, warning: Option<String>) {
        if replace(&mut self.lock().warnings, concern, warning.clone()) {
            warning.inspect(|reason| warn!(?concern, reason, "warning"));
        }
    }

    pub(in crate::watch) fn set_examined(&self, is_examined: bool) {
        self.lock().is_examined = is_examined;
    }

    /// How long ago the last block was worked through.
    pub(in crate::watch) fn idle_time(&self) -> Duration {
        (self.lock().block).map_or(Duration::ZERO, |(_, seen)| seen.elapsed())
    }

    pub(in crate::watch) fn note_block(&self, height: u64) {
        self.lock().block = Some((height, Instant::now()));
    }

    /// The age of the last block is judged here, so a watcher that hangs cannot look healthy.
    pub fn report(&self) -> Report {
        let record = self.lock();
        let mut problems = record.problems.clone();
        let stalled = match record.block {
            None => Some("no block has been seen yet".into()),
            Some(_) if !record.is_examined => Some("the endpoints are being measured".into()),
            Some((_, seen)) if seen.elapsed() <= self.stall => None,
            Some((_, seen)) => Some(format!("no new block for {} s", seen.elapsed().as_secs())),
        };
        problems.extend(stalled.map(|problem| (Concern::Blocks, problem)));
        Report {
            healthy: problems.is_empty(),
            height: record.block.map(|(height, _)| height),
            problems,
            warnings: record.warnings.clone(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Record> {
        lock(&self.record)
    }
}

/// Returns whether that is news. A sentence in which only the figures have changed is not.
fn replace(all: &mut BTreeMap<Concern, String>, concern: Concern, new: Option<String>) -> bool {
    let gist = |text: &String| text.replace(|c: char| c.is_ascii_digit(), "");
    let is_news = all.get(&concern).map(gist) != new.as_ref().map(gist);
    match new {
        Some(text) => all.insert(concern, text),
        None => all.remove(&concern),
    };
    is_news
}
