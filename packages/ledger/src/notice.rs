//! Nobody is slashed for what they could not have seen before the round opened.

use cosmwasm_std::Timestamp;
use lookout_api::validator::{Incident, Onset};
use lookout_game::Round;

use crate::{Error, Ledger, Result};

const NANOS_PER_MS: u64 = 1_000_000;

impl Ledger<'_> {
    pub(crate) fn require_notice(&self, round: Round, incident: &Incident) -> Result<()> {
        let (cutoff, cutoff_time) = (self.cutoff_height(round)?, self.cutoff_time(round)?);
        let id = incident.id.clone();
        match incident.onset {
            Onset::Height(onset) if onset > cutoff => Err(Error::OnsetHeightTooRecent {
                id,
                onset,
                round,
                cutoff,
            }),
            Onset::Time(onset) if onset > cutoff_time => Err(Error::OnsetTimeTooRecent {
                id,
                onset,
                round,
                cutoff: cutoff_time,
            }),
            Onset::Height(_) | Onset::Time(_) => Ok(()),
        }
    }

    /// Holds the cutoff time for the rest of `round`. The bound moves from block to block, and must
    /// not do so between one member's choice and another's.
    pub fn fix_cutoff(&mut self, round: Round) -> Result<()> {
        self.books.cutoff = Some((round, self.cutoff_time(round)?));
        Ok(())
    }

    /// The last height at which an incident can begin and still count in `round`.
    pub fn cutoff_height(&self, round: Round) -> Result<u64> {
        let notice = self.config.params.notice_blocks.into();
        Ok(self.clock().start_of(round)?.saturating_sub(notice))
    }

    fn cutoff_time(&self, round: Round) -> Result<Timestamp> {
        match self.books.cutoff {
            Some((fixed_for, time)) if fixed_for == round => Ok(time),
            _ => Ok(self.earliest_time_of(self.cutoff_height(round)?)),
        }
    }

    /// A contract cannot read a past block's time, so this assumes that every block since took as
    /// long as a block can. Saturating only makes the bound earlier.
    ///
    /// Faster blocks make the bound early, most of all for a late sequential slot, so in an incident's
    /// first round a briber may need only the early slots. A halt makes it late: in the round that spans
    /// one, or opens within the notice after it, an incident that began during the halt counts.
    fn earliest_time_of(&self, height: u64) -> Timestamp {
        let block = &self.env.block;
        let longest = (block.height.saturating_sub(height))
            .saturating_mul(self.config.params.max_block_time_ms.into())
            .saturating_mul(NANOS_PER_MS);
        Timestamp::from_nanos(block.time.nanos().saturating_sub(longest))
    }
}
