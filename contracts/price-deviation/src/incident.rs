//! An incident's id, which spells out the feed update that was wrong.
//!
//! A feed keeps no history. Once it is corrected, the id is the only record of what it said.

use lookout_feeds::{Observation, Price};

const PREFIX: &str = "deviation:";

/// A price that the feed gave.
#[derive(Clone, Copy)]
pub struct Update {
    pub price: Price,
    /// Unix seconds. A report from before then is about another price.
    pub since: u64,
}

impl From<Observation> for Update {
    /// A cross pair's rate changes with either symbol, so it dates from the newer of them.
    fn from(feed: Observation) -> Self {
        Self {
            price: feed.price,
            since: feed.clocks.newer,
        }
    }
}

impl Update {
    /// At most 121 characters: a time has 20, a mantissa 78 and an exponent 11.
    pub fn id(self) -> String {
        let Price { mantissa, exponent } = self.price;
        format!("{PREFIX}{}:{mantissa}e{exponent}", self.since)
    }

    pub fn from_id(id: &str) -> Option<Self> {
        let (since, price) = id.strip_prefix(PREFIX)?.split_once(':')?;
        let (mantissa, exponent) = price.split_once('e')?;
        Some(Self {
            price: Price {
                mantissa: mantissa.parse().ok()?,
                exponent: exponent.parse().ok()?,
            },
            since: since.parse().ok()?,
        })
    }
}
