//! Requests to several endpoints that are under way side by side.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::{ChainError, Rpc};

/// An endpoint is late once it has taken twice its usual time, and this much more.
const LATE: Duration = Duration::from_millis(100);
/// An endpoint cannot put that off beyond this by being slow all the time.
const ALWAYS_LATE: Duration = Duration::from_millis(500);
/// In place of [`LATE`], where nothing is gained by not waiting.
const OVERDUE: Duration = Duration::from_secs(1);

pub(super) type Outcome<T> = Result<T, ChainError>;
/// With the endpoint's index.
type Finish<T> = (usize, Outcome<T>);
type Work<T> = dyn Fn(&Rpc) -> Outcome<T> + Send + Sync;

/// For how long the endpoints that have not answered are waited for.
#[derive(Clone, Copy)]
pub(super) enum Until {
    Late,
    /// For the watcher, one that is known to be failing only until it is late.
    Overdue,
    TimedOut,
}

/// A request that is given up on ends at its own timeout.
pub(super) struct Field<T> {
    rpc: Rpc,
    work: Arc<Work<T>>,
    /// Each endpoint that has not answered, and since when.
    pending: Vec<(usize, Instant)>,
    /// For a brief request.
    deadline: Option<Instant>,
    channel: (Sender<Finish<T>>, Receiver<Finish<T>>),
}

impl<T: Send + 'static> Field<T> {
    /// `work` is given a client of one endpoint.
    pub fn new(rpc: &Rpc, work: impl Fn(&Rpc) -> Outcome<T> + Send + Sync + 'static) -> Self {
        Self {
            rpc: rpc.clone(),
            work: Arc::new(work),
            pending: Vec::new(),
            deadline: rpc.time_limit().map(|limit| Instant::now() + limit),
            channel: mpsc::channel(),
        }
    }

    pub fn ask(&mut self, index: usize) {
        let (one, work) = (self.rpc.only(index), Arc::clone(&self.work));
        let results = self.channel.0.clone();
        self.pending.push((index, Instant::now()));
        thread::spawn(move || {
            // Without an outcome, the caller could wait for ever.
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&one))).unwrap_or_else(|_| {
                let reason = format!("{}: its reply could not be read", one.endpoint());
                Err(ChainError::unreachable(reason))
            });
            drop(results.send((index, outcome)));
        });
    }

    pub fn ask_all(&mut self) {
        (self.rpc.ranked().into_iter()).for_each(|index| self.ask(index));
    }

    pub fn is_waiting(&self) -> bool {
        !self.pending.is_empty() && !self.time_left().is_zero()
    }

    /// Counts the time of those that have not answered from now.
    pub fn restart_clocks(&mut self) {
        (self.pending.iter_mut()).for_each(|(_, since)| *since = Instant::now());
    }

    /// The outcomes up to the first that `is_decisive`. The more is in hand, the less the rest are waited for.
    pub fn gather(&mut self, is_decisive: impl Fn(&Outcome<T>) -> bool) -> Vec<Outcome<T>> {
        let mut outcomes: Vec<Outcome<T>> = Vec::new();
        while !outcomes.last().is_some_and(&is_decisive) {
            let until = match outcomes.iter().any(Result::is_ok) {
                true => Until::Late,
                false if outcomes.is_empty() => Until::TimedOut,
                false => Until::Overdue,
            };
            match self.next(until) {
                Some((_, outcome)) => outcomes.push(outcome),
                None => break,
            }
        }
        outcomes
    }

    /// `None` if none is pending, or the wait is over for all.
    pub fn next(&mut self, until: Until) -> Option<Finish<T>> {
        let left = |&(index, since): &(usize, Instant)| {
            self.patience(index, until).saturating_sub(since.elapsed())
        };
        let wait = self.pending.iter().map(left).max()?.min(self.time_left());
        let (index, outcome) = self.channel.1.recv_timeout(wait).ok()?;
        self.pending.retain(|(each, _)| *each != index);
        Some((index, outcome))
    }

    pub fn time_left(&self) -> Duration {
        (self.deadline).map_or(Duration::MAX, |at| {
            at.saturating_duration_since(Instant::now())
        })
    }

    /// A command has no window to make, so it is a step more patient than the watcher.
    fn patience(&self, index: usize, until: Until) -> Duration {
        let one = self.rpc.only(index);
        let (late, overdue) = (
            (2 * one.usual() + LATE).min(ALWAYS_LATE),
            2 * one.usual() + OVERDUE,
        );
        match (until, one.is_wary()) {
            (Until::Late, true) => late,
            (Until::Overdue, true) if one.lead().is_failing() => late,
            (Until::Overdue, true) | (Until::Late, false) => overdue,
            (Until::Overdue, false) if one.lead().is_failing() => overdue,
            (Until::Overdue, false) | (Until::TimedOut, _) => Duration::MAX,
        }
    }
}
