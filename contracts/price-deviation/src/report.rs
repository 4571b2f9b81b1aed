//! What the trusted signers said. Nothing here depends on the time or the feed.

use cosmwasm_std::{Api, Uint256};
use lookout_feeds::Median;
use lookout_redstone::{FeedId, PayloadError, Signer, parse};

use crate::config::Config;

/// The price that a threshold of distinct trusted signers gave at one moment.
pub struct Report {
    pub median: Median,
    pub timestamp_ms: u64,
}

#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error(transparent)]
    Payload(#[from] PayloadError),
    #[error("signer {0} gives the price more than once")]
    RepeatedSigner(Signer),
    #[error("the prices must be of one moment, and these are of {0} ms and {1} ms")]
    MixedTimes(u64, u64),
    #[error("{found} trusted signers give a price for {feed}, and it takes {threshold}")]
    TooFewSigners {
        found: usize,
        feed: FeedId,
        threshold: u32,
    },
}

/// One trusted signer's word on the price.
struct Quote {
    signer: Signer,
    value: Uint256,
    timestamp_ms: u64,
}

impl Report {
    pub fn authenticate(evidence: &[u8], config: &Config, api: &dyn Api) -> Result<Self, Flaw> {
        let quotes = trusted_quotes(evidence, config, api)?;
        let too_few = || Flaw::TooFewSigners {
            found: quotes.len(),
            feed: config.report_feed(),
            threshold: config.threshold,
        };
        if quotes.len() < config.threshold as usize {
            return Err(too_few());
        }
        let values = quotes.iter().map(|quote| quote.value).collect();
        Ok(Self {
            median: Median::of(values).ok_or_else(too_few)?,
            timestamp_ms: quotes.first().ok_or_else(too_few)?.timestamp_ms,
        })
    }
}

fn trusted_quotes(evidence: &[u8], config: &Config, api: &dyn Api) -> Result<Vec<Quote>, Flaw> {
    let feed = config.report_feed();
    let mut quotes = Vec::new();
    for package in parse(evidence)? {
        // Zero is the absence of a price, and no deviation can be measured from it.
        let prices = package.points.iter();
        let mut prices = prices
            .filter(|point| point.feed == feed && !point.value.is_zero())
            .peekable();
        // Recovery costs gas, so a package about other feeds is not even checked.
        if prices.peek().is_none() {
            continue;
        }
        let signer = package.signer(api)?;
        if !config.trusts(signer) {
            continue;
        }
        for point in prices {
            let quote = Quote {
                signer,
                value: point.value,
                timestamp_ms: package.timestamp_ms,
            };
            quotes
                .iter()
                .try_for_each(|earlier| quote.may_join(earlier))?;
            quotes.push(quote);
        }
    }
    Ok(quotes)
}

impl Quote {
    /// Quotes picked from different moments could have a median that the signers never had.
    fn may_join(&self, earlier: &Self) -> Result<(), Flaw> {
        if self.signer == earlier.signer {
            return Err(Flaw::RepeatedSigner(self.signer));
        }
        if self.timestamp_ms != earlier.timestamp_ms {
            return Err(Flaw::MixedTimes(earlier.timestamp_ms, self.timestamp_ms));
        }
        Ok(())
    }
}
