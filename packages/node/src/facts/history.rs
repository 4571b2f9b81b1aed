//! Whether an endpoint still has the blocks whose evidence counts.

use std::ops::RangeInclusive;

use cosmwasm_std::Timestamp;
use lookout_condition::Condition;
use lookout_light::time_of;

use super::{Archives, FactError, Result};

impl Archives {
    /// Fails unless every one of `heights` that is at most `seconds` older than `now` can be read. An
    /// endpoint prunes from the oldest on, so only that one is tried.
    pub(crate) fn require_history(
        &self,
        conditions: &[Condition],
        heights: RangeInclusive<u64>,
        (now, seconds): (Timestamp, u64),
    ) -> Result<()> {
        let is_recent = |height| {
            let time = self.signed_header(height).map(|it| time_of(it.header.time));
            time.is_ok_and(|time| now.seconds().saturating_sub(time.seconds()) <= seconds)
        };
        let (mut low, mut high) = heights.clone().into_inner();
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = match is_recent(middle) {
                true => (low, middle),
                false => (middle + 1, high),
            };
        }
        let pruned = |height| {
            move |error: FactError| FactError::Pruned {
                height,
                seconds,
                reason: error.to_string(),
            }
        };
        // Without the header before it, there is no telling that this is the oldest.
        if low > *heights.start() {
            self.signed_header(low - 1).map_err(pruned(low - 1))?;
        }
        let mut oldest = self.read(conditions, low).map_err(pruned(low))?;
        match oldest.gaps.pop_first() {
            Some((_, error)) if oldest.proofs.is_empty() => Err(pruned(low)(error)),
            _ => Ok(()),
        }
    }
}
