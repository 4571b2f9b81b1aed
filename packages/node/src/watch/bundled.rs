//! What the watcher knows of Lookout's own validators, and of the feeds that they read.

use cosmwasm_std::{
    ContractResult, Empty, Querier, QuerierResult, QuerierWrapper, QueryRequest, StdError,
    StdResult, SystemResult, WasmQuery, from_json, to_json_binary,
};
use lookout_feeds::{Feed, FeedError, Observation};
use lookout_price_deviation::msg as price_deviation;
use lookout_stale_feed::msg as stale_feed;
use lookout_state_validator::response::ConfigResponse as StateConfig;
use serde::Deserialize;
use serde_json::Value;

use super::view::View;
use super::{Link, Result, WatchError};
use crate::chain::ChainError;

/// A bundled validator of a feed, known by the shape of its config.
#[derive(Deserialize)]
#[serde(untagged)]
pub(super) enum Bundled {
    PriceDeviation(price_deviation::ConfigResponse),
    StaleFeed(stale_feed::ConfigResponse),
}

impl Bundled {
    /// `None` for any other validator.
    pub fn find(view: &View<impl Link>) -> Result<Option<Self>> {
        Ok(config(view)?.and_then(|config| serde_json::from_value(config).ok()))
    }

    pub fn feed(&self) -> &Feed {
        match self {
            Self::PriceDeviation(config) => &config.feed,
            Self::StaleFeed(config) => &config.feed,
        }
    }
}

/// `None` for any other validator. One of a later version fails, or its watcher would see nothing and
/// look healthy.
pub(super) fn state_validator(view: &View<impl Link>) -> Result<Option<StateConfig>> {
    let is_one = |config: &Value| config["terms"]["chain_id"].is_string();
    let config = config(view)?.filter(is_one).map(serde_json::from_value);
    (config.transpose()).map_err(|error| WatchError::UnknownTerms(error.to_string()))
}

fn config(view: &View<impl Link>) -> Result<Option<Value>> {
    match view.ask_validator(&stale_feed::QueryMsg::Config {}) {
        Ok(config) => Ok(Some(config)),
        Err(WatchError::Chain(ChainError::Refused { .. })) => Ok(None),
        Err(error) => Err(error),
    }
}

impl<L: Link> View<'_, L> {
    /// Reads a feed with the validators' own code.
    pub fn observe(&self, feed: &Feed) -> Result<Observation, FeedError> {
        feed.observe(&QuerierWrapper::new(self))
    }

    fn relay(&self, request: &[u8]) -> StdResult<Value> {
        let QueryRequest::<Empty>::Wasm(WasmQuery::Smart { contract_addr, msg }) =
            from_json(request)?
        else {
            return Err(StdError::msg("only contracts can be asked"));
        };
        let msg: Value = from_json(msg)?;
        let answer = self.link.query(&contract_addr, &msg, self.height);
        answer.map_err(StdError::msg)
    }
}

impl<L: Link> Querier for View<'_, L> {
    fn raw_query(&self, request: &[u8]) -> QuerierResult {
        let answer = self.relay(request).and_then(|json| to_json_binary(&json));
        SystemResult::Ok(ContractResult::from(answer))
    }
}
