//! Both outages of a cross pair, for the `stale-feed` validator.
//!
//! The validator names one at a time. The other may be the one that counts, and with little notice
//! there is no block left in which to wait for its turn.

use cosmwasm_std::Binary;
use lookout_api::validator::Verdict;
use lookout_feeds::Feed;

use crate::watch::bundled::Bundled;
use crate::watch::view::View;
use crate::watch::{Link, Result};

#[derive(Default)]
pub(super) enum Outages {
    #[default]
    Unknown,
    /// Another validator, or a feed with one clock.
    NotApplicable,
    Of(Feed),
}

impl Outages {
    /// The evidence of each symbol that is stale now.
    pub fn current(&mut self, view: &View<impl Link>) -> Result<Vec<Binary>> {
        if matches!(self, Self::Unknown) {
            *self = match Bundled::find(view)? {
                Some(Bundled::StaleFeed(config)) => Self::Of(config.feed),
                _ => Self::NotApplicable,
            };
        }
        let Self::Of(feed) = self else {
            return Ok(Vec::new());
        };
        // A feed that cannot be read proves nothing to the validator either.
        let Ok(clocks) = view.observe(feed).map(|observation| observation.clocks) else {
            return Ok(Vec::new());
        };
        if !clocks.is_cross {
            *self = Self::NotApplicable;
            return Ok(Vec::new());
        }
        let mut stale = Vec::new();
        for updated_at in [clocks.older, clocks.newer] {
            let evidence = Binary::from(updated_at.to_string().into_bytes());
            if matches!(view.verdict(&evidence, None)?, Verdict::Incident(_)) {
                stale.push(evidence);
            }
        }
        Ok(stale)
    }
}
