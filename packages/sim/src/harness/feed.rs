//! The feed that the nodes watch.

use cosmwasm_std::{Binary, Decimal};
use lookout_api::validator::{EvidenceResponse, ValidatorQuery};
use lookout_demo_feed::msg::ExecuteMsg;

use super::Harness;
use crate::SimError;
use crate::chain::BLOCK_SECONDS;
use crate::report::Fact;

pub const PRICE: Decimal = Decimal::one();
pub const MAX_AGE_SECONDS: u64 = 30;
pub const NOTICE_BLOCKS: u32 = 2;

/// The blocks from an update to the first block in which it is stale.
const FRESH_BLOCKS: u64 = MAX_AGE_SECONDS / BLOCK_SECONDS as u64 + 1;

impl Harness {
    /// A feed last updated this many blocks before a round opens is an incident in that round.
    pub const OUTAGE_BLOCKS: u64 = FRESH_BLOCKS + NOTICE_BLOCKS as u64 + 1;

    /// Publishes a price, which ends any outage.
    pub fn update_feed(&mut self) -> Result<(), SimError> {
        self.publish(None)
    }

    /// Publishes a price that is already stale: a new incident, which counts in a round that opens now.
    pub fn backdate_feed(&mut self) -> Result<(), SimError> {
        let age = Self::OUTAGE_BLOCKS * u64::from(BLOCK_SECONDS);
        self.publish(Some(self.chain.time().as_secs() - age))
    }

    fn publish(&mut self, updated_at: Option<u64>) -> Result<(), SimError> {
        let update = ExecuteMsg::SetPrice {
            price: PRICE,
            updated_at,
        };
        self.chain
            .execute(&self.operator, &self.contracts.feed, &update, 0)?;
        self.note(Fact::FeedUpdated);
        Ok(())
    }

    /// Makes blocks until the validator hands out evidence.
    pub fn wait_until_stale(&mut self) -> Result<(), SimError> {
        for _ in 0..=FRESH_BLOCKS {
            if self.evidence()?.is_some() {
                self.note(Fact::FeedStale);
                return Ok(());
            }
            self.advance_to(self.chain.height().saturating_add(1))?;
        }
        Err(SimError::Missing("a stale feed"))
    }

    pub(super) fn evidence(&self) -> Result<Option<Binary>, SimError> {
        let answer: EvidenceResponse = self
            .chain
            .query(&self.contracts.validator, &ValidatorQuery::Evidence {})?;
        Ok(answer.evidence)
    }
}
