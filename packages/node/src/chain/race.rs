//! Putting one question to several endpoints, so that none of them can hold up the answer.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::{ChainError, Rpc};

/// An endpoint is late once it has taken twice its usual time, and this much more.
const LATE: Duration = Duration::from_millis(100);
/// An endpoint cannot make the watcher wait longer than this by being slow all the time.
const ALWAYS_LATE: Duration = Duration::from_millis(500);
/// As [`LATE`], for a command, which has no window to make.
const LATE_FOR_A_COMMAND: Duration = Duration::from_secs(1);

type Outcome<T> = Result<T, ChainError>;
/// With the endpoint's index.
type Finish<T> = (usize, Outcome<T>);
type Work<T> = dyn Fn(&Rpc) -> Outcome<T> + Send + Sync;

/// Requests that are under way side by side. One that is given up on ends at its own timeout.
pub(super) struct Field<T> {
    rpc: Rpc,
    work: Arc<Work<T>>,
    /// Each endpoint that has not answered, and when it is late.
    pending: Vec<(usize, Instant)>,
    channel: (Sender<Finish<T>>, Receiver<Finish<T>>),
}

impl<T: Send + 'static> Field<T> {
    /// `work` is given a client of one endpoint.
    pub fn new(rpc: &Rpc, work: impl Fn(&Rpc) -> Outcome<T> + Send + Sync + 'static) -> Self {
        Self {
            rpc: rpc.clone(),
            work: Arc::new(work),
            pending: Vec::new(),
            channel: mpsc::channel(),
        }
    }

    pub fn ask(&mut self, index: usize) {
        let (one, work) = (self.rpc.only(index), Arc::clone(&self.work));
        let results = self.channel.0.clone();
        self.pending.push((index, self.late_at(index)));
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

    /// Counts the time of those that have not answered from now.
    pub fn restart_clocks(&mut self) {
        let late = |&(index, _): &(usize, Instant)| (index, self.late_at(index));
        self.pending = self.pending.iter().map(late).collect();
    }

    /// The outcomes up to the first that `is_decisive`. Once an endpoint has answered at all, those
    /// that are late are not waited for.
    pub fn gather(&mut self, is_decisive: impl Fn(&Outcome<T>) -> bool) -> Vec<Outcome<T>> {
        let mut outcomes: Vec<Outcome<T>> = Vec::new();
        while !outcomes.last().is_some_and(&is_decisive) {
            let has_answer = outcomes.iter().any(|each| !is_silence(each));
            match self.next(has_answer) {
                Some((_, outcome)) => outcomes.push(outcome),
                None => break,
            }
        }
        outcomes
    }

    /// `None` if none is pending or, when `is_impatient`, all are late.
    fn next(&mut self, is_impatient: bool) -> Option<Finish<T>> {
        let late_at = self.pending.iter().map(|(_, at)| *at).max()?;
        let results = &self.channel.1;
        let (index, outcome) = match is_impatient {
            true => (results.recv_timeout(late_at.saturating_duration_since(Instant::now()))).ok(),
            false => results.recv().ok(),
        }?;
        self.pending.retain(|(each, _)| *each != index);
        Some((index, outcome))
    }

    fn late_at(&self, index: usize) -> Instant {
        let usual = self.rpc.only(index).usual();
        let time = match self.rpc.is_wary() {
            true => (2 * usual + LATE).min(ALWAYS_LATE),
            false => 2 * usual + LATE_FOR_A_COMMAND,
        };
        Instant::now() + time
    }
}

/// Whether the endpoint gave no answer, as opposed to a refusal.
fn is_silence<T>(outcome: &Outcome<T>) -> bool {
    matches!(outcome, Err(ChainError::Unreachable { .. }))
}

/// The first refusal, or else why each endpoint was silent.
pub(super) fn cause_of(errors: impl IntoIterator<Item = ChainError>) -> ChainError {
    let mut all = Vec::new();
    for error in errors {
        match error {
            ChainError::Unreachable { failures } => all.extend(failures),
            refusal => return refusal,
        }
    }
    ChainError::Unreachable { failures: all }
}

/// The answer that scores highest, or else why there is none.
pub(super) fn best_of<T, K: Ord>(outcomes: Vec<Outcome<T>>, score: impl Fn(&T) -> K) -> Outcome<T> {
    let (answers, errors): (Vec<_>, Vec<_>) = outcomes.into_iter().partition(Result::is_ok);
    let best = answers.into_iter().flatten().max_by_key(score);
    best.ok_or_else(|| cause_of(errors.into_iter().filter_map(Result::err)))
}

impl Rpc {
    /// The first good answer. The leading endpoint is asked, and the next whenever those so far have
    /// failed or are late. A refusal that is doubted stands only if no other endpoint does better in time.
    pub(crate) fn race<T: Send + 'static>(
        &self,
        work: impl Fn(&Self) -> Outcome<T> + Send + Sync + 'static,
    ) -> Outcome<T> {
        let ranked = self.ranked();
        if let [index] = ranked[..] {
            return work(&self.only(index));
        }
        let (mut field, mut errors) = (Field::new(self, work), Vec::new());
        let (mut waiting, start) = (ranked.iter().copied(), Instant::now());
        let mut is_refused = false;
        loop {
            // A contract may be the cause of a brief request's delay, and would stall each in turn.
            let count = match self.time_limit() {
                Some(limit) if start.elapsed() >= limit => 0,
                _ if is_refused => usize::MAX,
                _ => 1,
            };
            (waiting.by_ref().take(count)).for_each(|index| field.ask(index));
            let can_hedge = waiting.len() > 0 && !self.is_brief();
            match field.next(is_refused || can_hedge) {
                Some((_, outcome)) if self.doubts(&outcome) => {
                    is_refused |= !is_silence(&outcome);
                    errors.extend(outcome.err());
                }
                Some((index, outcome)) => {
                    let reasons = Vec::from_iter(errors.iter().map(ToString::to_string));
                    self.switch(ranked[0], index, &reasons.join("; "));
                    return outcome;
                }
                None if can_hedge && !is_refused => {}
                None => return Err(cause_of(errors)),
            }
        }
    }

    /// Asks all at once; see [`Field::gather`].
    pub(super) fn canvass<T: Send + 'static>(
        &self,
        work: impl Fn(&Self) -> Outcome<T> + Send + Sync + 'static,
        is_decisive: impl Fn(&Outcome<T>) -> bool,
    ) -> Vec<Outcome<T>> {
        let mut field = Field::new(self, work);
        field.ask_all();
        field.gather(is_decisive)
    }

    fn doubts<T>(&self, outcome: &Outcome<T>) -> bool {
        match outcome {
            Ok(_) => false,
            Err(ChainError::Unreachable { .. } | ChainError::Rpc { .. }) => true,
            Err(_) => self.is_wary(),
        }
    }
}
