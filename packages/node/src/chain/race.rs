//! Putting one question to several endpoints, so that none of them can hold up the answer.

use std::collections::VecDeque;

use super::field::{Field, Outcome, Until};
use super::{ChainError, Rpc};

/// While one endpoint stalls, how often the others are asked again. They may only have lacked the block.
const SECOND_CHANCES: usize = 6;

impl Rpc {
    /// The first good answer. The leading endpoint is asked, and the next whenever those so far have
    /// failed or are late. A refusal that is doubted stands only if no other endpoint does better in time.
    pub(super) fn race<T: Send + 'static>(
        &self,
        work: impl Fn(&Self) -> Outcome<T> + Send + Sync + 'static,
    ) -> Outcome<T> {
        let ranked = self.ranked();
        if let [index] = ranked[..] {
            return work(&self.only(index));
        }
        let mut race = Race::new(self, Field::new(self, work), &ranked);
        loop {
            race.ask_more();
            match race.field.next(race.patience()) {
                Some((index, Err(error))) if self.doubts(&error) => {
                    race.errors.push((index, error))
                }
                Some((index, outcome)) => {
                    let reasons = Vec::from_iter(race.errors.iter().map(|(_, it)| it.to_string()));
                    self.switch(ranked[0], index, &reasons.join("; "));
                    return outcome;
                }
                None if race.goes_on() => {}
                None => return Err(cause_of(race.errors.into_iter().map(|(_, it)| it))),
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

    fn doubts(&self, error: &ChainError) -> bool {
        self.is_wary() || is_silence(error) || matches!(error, ChainError::Rpc { .. })
    }
}

struct Race<T> {
    field: Field<T>,
    unasked: VecDeque<usize>,
    /// By endpoint.
    errors: Vec<(usize, ChainError)>,
    chances: usize,
}

impl<T: Send + 'static> Race<T> {
    fn new(rpc: &Rpc, field: Field<T>, ranked: &[usize]) -> Self {
        Self {
            field,
            unasked: ranked.iter().copied().collect(),
            errors: Vec::new(),
            chances: SECOND_CHANCES * usize::from(rpc.is_wary() && !rpc.is_brief()),
        }
    }

    /// One more endpoint or, after a refusal, all the rest.
    fn ask_more(&mut self) {
        let count = match self.is_refused() {
            _ if self.field.time_left().is_zero() => 0,
            true => self.unasked.len(),
            false => self.unasked.len().min(1),
        };
        (self.unasked.drain(..count)).for_each(|index| self.field.ask(index));
    }

    fn patience(&self) -> Until {
        let has_recourse =
            !self.unasked.is_empty() || (self.chances > 0 && !self.errors.is_empty());
        match self.is_refused() {
            true => Until::Overdue,
            false if has_recourse => Until::Late,
            false => Until::TimedOut,
        }
    }

    /// After a wait in vain.
    fn goes_on(&mut self) -> bool {
        if self.is_refused() || !self.field.is_waiting() {
            return false;
        }
        if self.unasked.is_empty() {
            self.chances = self.chances.saturating_sub(1);
            let errors = std::mem::take(&mut self.errors);
            self.field.restart_clocks();
            errors
                .into_iter()
                .for_each(|(index, _)| self.field.ask(index));
        }
        true
    }

    fn is_refused(&self) -> bool {
        !self.errors.iter().all(|(_, error)| is_silence(error))
    }
}

/// Whether the endpoint gave no answer, as opposed to a refusal.
fn is_silence(error: &ChainError) -> bool {
    matches!(error, ChainError::Unreachable { .. })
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
    if all.is_empty() {
        all.push("none answered in time".into());
    }
    ChainError::Unreachable { failures: all }
}

/// The answer that scores highest, or else why there is none.
pub(super) fn best_of<T, K: Ord>(outcomes: Vec<Outcome<T>>, score: impl Fn(&T) -> K) -> Outcome<T> {
    let (answers, errors): (Vec<_>, Vec<_>) = outcomes.into_iter().partition(Result::is_ok);
    let best = answers.into_iter().flatten().max_by_key(score);
    best.ok_or_else(|| cause_of(errors.into_iter().filter_map(Result::err)))
}

#[cfg(test)]
mod tests;
