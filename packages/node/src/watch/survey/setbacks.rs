//! Breaches that no evidence can be made of, for now.

use std::collections::BTreeMap;

use cosmwasm_std::Timestamp;
use lookout_state_validator::Dating;

struct Setback {
    /// The first and the last header, each with the time until which its evidence would count.
    ends: [(u64, Timestamp); 2],
    reason: String,
}

/// By id and stretch of time, as their proofs would be kept.
#[derive(Default)]
pub struct Setbacks(BTreeMap<(String, u64), Setback>);

impl Setbacks {
    pub fn add(&mut self, stretch: u64, height: u64, dating: &Dating, reason: String) {
        let end = (height, dating.counts_until);
        let key = (dating.incident.id.clone(), stretch);
        let [first, last] = self.0.get(&key).map_or([end; 2], |known| known.ends);
        let ends = [first.min(end), last.max(end)];
        self.0.insert(key, Setback { ends, reason });
    }

    /// Drops those of the id that a proof under this header comes before.
    pub fn overcome(&mut self, id: &str, height: u64) {
        (self.0).retain(|(each, _), setback| each != id || setback.ends[0].0 < height);
    }

    pub fn forget(&mut self, now: Timestamp) {
        self.0.retain(|_, Setback { ends, .. }| {
            if ends[0].1 < now {
                ends[0] = ends[1];
            }
            ends[0].1 >= now
        });
    }

    /// The headers that are worth another try, from the lowest.
    pub fn heights(&self) -> Vec<u64> {
        let ends = self.0.values().flat_map(|setback| setback.ends);
        let mut heights = Vec::from_iter(ends.map(|(height, _)| height));
        heights.sort_unstable();
        heights.dedup();
        heights
    }

    pub fn problem(&self) -> Option<String> {
        let ((id, _), Setback { ends, reason }) = self.0.first_key_value()?;
        let height = ends[0].0;
        Some(format!(
            "{id} holds under header {height}, and cannot be proven: {reason}"
        ))
    }
}
