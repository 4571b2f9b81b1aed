//! Which feed to read, and reading it.

use std::fmt;

use cosmwasm_schema::cw_serde;
use cosmwasm_schema::serde::{Serialize, de::DeserializeOwned};
use cosmwasm_std::{Api, HexBinary, QuerierWrapper};

use crate::{Clocks, Observation, Price, Reading, band, pyth};

/// One price in one feed contract.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum Feed {
    /// A contract that answers `get_reference_data`, as Band's and Ojo's do.
    Band {
        /// The contract that is asked for the price.
        address: String,
        /// The symbol that is priced, such as `BTC`.
        base: String,
        /// The symbol that it is priced in, such as `USD`. It must differ from `base`.
        quote: String,
    },
    /// A contract that answers `price_feed`, as Pyth's does. Pyth no longer supports CosmWasm, so
    /// its own contracts may be frozen.
    Pyth {
        /// The contract that is asked for the price.
        address: String,
        /// Pyth's id for the price: 64 hex digits, without `0x`.
        id: HexBinary,
    },
}

/// A [`Feed`] that has passed [`Feed::check`].
#[cw_serde]
pub struct CheckedFeed(Feed);

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum FeedError {
    #[error("the feed's address {address:?} is not valid: {reason}")]
    BadAddress { address: String, reason: String },
    #[error("a pair needs two different symbols, and these are {base:?} and {quote:?}")]
    BadPair { base: String, quote: String },
    #[error("a Pyth id has {} bytes, and this one has {_0}", pyth::ID_BYTES)]
    BadId(usize),
    #[error("cannot read {feed}: {reason}")]
    Unreadable { feed: Feed, reason: String },
    #[error("the feed's publish time {0} lies before 1970")]
    NegativeTime(i64),
}

impl Feed {
    /// Checks what can be checked without asking the feed.
    pub fn check(self, api: &dyn Api) -> Result<CheckedFeed, FeedError> {
        if let Err(reason) = api.addr_validate(self.address()) {
            return Err(FeedError::BadAddress {
                address: self.address().to_owned(),
                reason: reason.to_string(),
            });
        }
        match self {
            Self::Band { base, quote, .. }
                if base.is_empty() || quote.is_empty() || base == quote =>
            {
                Err(FeedError::BadPair { base, quote })
            }
            Self::Pyth { id, .. } if id.len() != pyth::ID_BYTES => Err(FeedError::BadId(id.len())),
            _ => Ok(CheckedFeed(self)),
        }
    }

    /// Asks the feed for its price and its clocks.
    pub fn observe(&self, querier: &QuerierWrapper) -> Result<Observation, FeedError> {
        match self.clone() {
            Self::Band { base, quote, .. } => {
                let symbol_pair = (base, quote);
                let query = band::QueryMsg::GetReferenceData { symbol_pair };
                let data: band::ReferenceData = self.ask(querier, &query)?;
                Ok(data.into())
            }
            Self::Pyth { id, .. } => {
                let query = pyth::QueryMsg::PriceFeed { id };
                let answer: pyth::PriceFeedResponse = self.ask(querier, &query)?;
                let Reading { price, updated_at } = answer.price_feed.price.try_into()?;
                let clocks = Clocks::one(updated_at);
                Ok(Observation { price, clocks })
            }
        }
    }

    fn ask<T: DeserializeOwned>(
        &self,
        querier: &QuerierWrapper,
        query: &impl Serialize,
    ) -> Result<T, FeedError> {
        let answer = querier.query_wasm_smart(self.address(), query);
        answer.map_err(|reason| FeedError::Unreadable {
            feed: self.clone(),
            reason: reason.to_string(),
        })
    }

    fn address(&self) -> &str {
        let (Self::Band { address, .. } | Self::Pyth { address, .. }) = self;
        address
    }
}

impl fmt::Display for Feed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Band { base, quote, .. } => write!(f, "{base}/{quote}")?,
            Self::Pyth { id, .. } => write!(f, "price {id}")?,
        }
        write!(f, " at {}", self.address())
    }
}

impl CheckedFeed {
    /// Asks the feed for its price and its clocks.
    pub fn observe(&self, querier: &QuerierWrapper) -> Result<Observation, FeedError> {
        self.0.observe(querier)
    }

    /// Asks the feed for its latest update. To tell since when a price has stood, use
    /// [`Self::observe`].
    pub fn read(&self, querier: &QuerierWrapper) -> Result<Reading, FeedError> {
        self.observe(querier).map(Into::into)
    }
}

impl From<CheckedFeed> for Feed {
    fn from(CheckedFeed(feed): CheckedFeed) -> Self {
        feed
    }
}

impl TryFrom<pyth::Price> for Reading {
    type Error = FeedError;

    fn try_from(price: pyth::Price) -> Result<Self, FeedError> {
        let updated_at = u64::try_from(price.publish_time);
        Ok(Self {
            price: Price {
                mantissa: price.price.into(),
                exponent: price.expo,
            },
            updated_at: updated_at.map_err(|_| FeedError::NegativeTime(price.publish_time))?,
        })
    }
}
