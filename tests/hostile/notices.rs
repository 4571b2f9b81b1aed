//! Whether the breaker hears of each proven round in time.

use std::collections::BTreeMap;

use lookout_api::limits::MAX_SUBSCRIBERS;

use crate::terms::Terms;

/// A watcher follows the notices of this many proven rounds.
const FOLLOWED: usize = 5;

pub struct Notices {
    /// Whether rounds can be proven faster than a node retries their notices. They then form a queue.
    is_busy: bool,
    proven: Vec<u64>,
    last_heard_at: u64,
    /// How many blocks a proven notice may take to reach the breaker, if its first call fails.
    delivery: u64,
    /// The proven rounds that the breaker has not shown, with the height of their proof.
    unheard: BTreeMap<u64, u64>,
    /// The heights of the errands that went ahead of any retry.
    errands: Vec<u64>,
}

impl Notices {
    pub fn new(terms: &Terms, is_busy: bool) -> Self {
        Self {
            is_busy,
            proven: Vec::new(),
            last_heard_at: 0,
            // In a window a watcher has one block in `nodes`, and may try the other subscribers first.
            delivery: terms.period + (MAX_SUBSCRIBERS * terms.nodes) as u64,
            unheard: BTreeMap::new(),
            errands: Vec::new(),
        }
    }

    pub fn raise(&mut self, round: u64, height: u64) {
        self.unheard.insert(round, height);
        self.proven.push(round);
    }

    /// Each notice that waits may take one block more.
    pub fn yield_to_errand(&mut self, height: u64) {
        self.errands.push(height);
    }

    /// Gives the blocks that the round's notice took.
    pub fn hear(&mut self, round: u64, height: u64) -> Result<u64, String> {
        let raised = self.unheard.remove(&round);
        let raised = raised.ok_or(format!("the breaker heard of round {round} out of turn"))?;
        self.last_heard_at = height;
        Ok(height - raised)
    }

    pub fn check(&self, height: u64) -> Result<(), String> {
        let is_late = |&(round, &raised): &(&u64, &u64)| {
            let is_followed = self
                .proven
                .iter()
                .rev()
                .take(FOLLOWED)
                .any(|it| it == round);
            let since = match self.is_busy {
                true if !is_followed => return false,
                true => raised.max(self.last_heard_at),
                false => raised,
            };
            let errands = self.errands.iter().filter(|it| **it > since).count();
            height >= since + self.delivery + errands as u64
        };
        match self.unheard.iter().find(is_late) {
            Some((round, raised)) => Err(format!(
                "the breaker has not heard of round {round}, which was proven at {raised}"
            )),
            None => Ok(()),
        }
    }
}
