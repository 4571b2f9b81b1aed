//! Whether the breaker hears of each proven round in time.

use std::collections::BTreeMap;

use lookout_api::limits::MAX_SUBSCRIBERS;

use crate::terms::Terms;

pub struct Notices {
    /// How many blocks a proven notice may take to reach the breaker, if its first call fails.
    delivery: u64,
    /// The proven rounds that the breaker has not shown, with the height of their proof.
    unheard: BTreeMap<u64, u64>,
    /// The heights of the errands that went ahead of any retry.
    errands: Vec<u64>,
}

impl Notices {
    pub fn new(terms: &Terms) -> Self {
        Self {
            // In a window a watcher has one block in `nodes`, and may try the other subscribers first.
            delivery: terms.period + (MAX_SUBSCRIBERS * terms.nodes) as u64,
            unheard: BTreeMap::new(),
            errands: Vec::new(),
        }
    }

    pub fn raise(&mut self, round: u64, height: u64) {
        self.unheard.insert(round, height);
    }

    /// Each notice that waits may take one block more.
    pub fn yield_to_errand(&mut self, height: u64) {
        self.errands.push(height);
    }

    /// Gives the blocks that the round's notice took.
    pub fn hear(&mut self, round: u64, height: u64) -> Result<u64, String> {
        let raised = self.unheard.remove(&round);
        let raised = raised.ok_or(format!("the breaker heard of round {round} out of turn"))?;
        Ok(height - raised)
    }

    pub fn check(&self, height: u64) -> Result<(), String> {
        let is_late = |(_, raised): &(&u64, &u64)| {
            let errands = self.errands.iter().filter(|it| it > raised).count();
            height >= **raised + self.delivery + errands as u64
        };
        match self.unheard.iter().find(is_late) {
            Some((round, raised)) => Err(format!(
                "the breaker has not heard of round {round}, which was proven at {raised}"
            )),
            None => Ok(()),
        }
    }
}
