//! Which validator it is, and how its feed stands.

use std::cell::Cell;

use anyhow::Result;
use cosmwasm_std::{
    ContractResult, Empty, Querier, QuerierResult, QuerierWrapper, QueryRequest, StdError,
    StdResult, SystemResult, WasmQuery, from_json, to_json_binary,
};
use lookout_api::validator::{EvidenceResponse, ValidatorQuery, Verdict};
use lookout_feeds::{Clocks, Feed, FeedError};
use lookout_node::chain::{ChainError, Rpc};
use lookout_state_validator::msg::QueryMsg;
use lookout_state_validator::response::ConfigResponse as StateConfig;
use serde::Deserialize;
use serde_json::Value;

use super::parts::Reader;
use crate::part::Role;
use crate::watch::{FeedFacts, PriceDeviation, StaleFeed, StateWatch, Watch};

impl Reader<'_> {
    /// A validator that exists is taken at its own word, whatever `watch` held.
    pub(super) fn read_watch(&mut self, validator: Option<&str>, watch: &mut Watch) {
        if let Some(address) = validator {
            let found = self.note("what the validator watches", self.identify(address));
            *watch = found.unwrap_or(Watch::Unread);
        }
        match (watch, validator) {
            (
                Watch::StaleFeed(StaleFeed { feed, .. })
                | Watch::PriceDeviation(PriceDeviation { feed, .. }),
                _,
            ) => self.read_feed(feed),
            (Watch::State(state), Some(address)) => self.read_state(address, state),
            (Watch::Custom { incident }, Some(address)) => {
                let found = self.own_incident(address);
                *incident = self.note("whether an incident stands", found).flatten();
            }
            _ => {}
        }
    }

    fn identify(&self, address: &str) -> Result<Watch> {
        let config = self.rpc.query_contract(address, &QueryMsg::Config {}, None);
        let config: Value = unless_unanswered(config)?.unwrap_or_default();
        let Ok(StateConfig {
            terms, conditions, ..
        }) = StateConfig::deserialize(&config)
        else {
            return Ok(Watch::of_json(&config));
        };
        let state = StateWatch::new(terms.chain_id, terms.is_own_chain, terms.timing, conditions);
        Ok(Watch::of_state(state))
    }

    /// A validator need not have evidence of its own.
    fn own_incident(&self, address: &str) -> Result<Option<String>> {
        let answer = (self.rpc).query_contract(address, &ValidatorQuery::Evidence {}, None);
        let answer: Option<EvidenceResponse> = unless_unanswered(answer)?;
        let Some(evidence) = answer.and_then(|it| it.evidence) else {
            return Ok(None);
        };
        let proven = None;
        let query = ValidatorQuery::ValidateAlert { evidence, proven };
        Ok(match self.rpc.query_contract(address, &query, None)? {
            Verdict::Incident(incident) => Some(incident.id),
            Verdict::Refused { .. } | Verdict::Lapsed { .. } => None,
        })
    }

    fn read_feed(&mut self, feed: &mut FeedFacts) {
        self.read_part(Role::Feed, &mut feed.part);
        feed.clocks = self.note("the feed's last update", observe(&self.rpc, &feed.feed));
    }
}

/// `None` if the contract is at fault, and an error if the endpoint is.
fn unless_unanswered<T>(answer: Result<T, ChainError>) -> Result<Option<T>, ChainError> {
    match answer {
        Err(error) if is_contracts_fault(&error) => Ok(None),
        answer => answer.map(Some),
    }
}

fn is_contracts_fault(error: &ChainError) -> bool {
    matches!(
        error,
        ChainError::Refused { .. } | ChainError::Decode { .. }
    )
}

/// Reads a feed with the validators' own code. The inner error is the feed's.
fn observe(rpc: &Rpc, feed: &Feed) -> Result<Result<Clocks, String>, ChainError> {
    let failure = Cell::new(None);
    let relay = Relay { rpc, failure };
    let observed = feed.observe(&QuerierWrapper::new(&relay));
    let flaw = match (observed, relay.failure.take()) {
        (Ok(seen), _) => return Ok(Ok(seen.clocks)),
        (_, Some(error)) if !is_contracts_fault(&error) => return Err(error),
        (_, Some(error)) => error.to_string(),
        (Err(FeedError::Unreadable { .. }), None) => "its answer has another shape".into(),
        (Err(error), None) => error.to_string(),
    };
    Ok(Err(flaw))
}

struct Relay<'a> {
    rpc: &'a Rpc,
    /// A querier passes an error on only as text, which does not say who is at fault.
    failure: Cell<Option<ChainError>>,
}

impl Relay<'_> {
    fn ask(&self, request: &[u8]) -> StdResult<Value> {
        let QueryRequest::<Empty>::Wasm(WasmQuery::Smart { contract_addr, msg }) =
            from_json(request)?
        else {
            return Err(StdError::msg("a feed is a contract"));
        };
        let answer = (self.rpc).query_contract(&contract_addr, &from_json::<Value>(msg)?, None);
        answer.map_err(|error| {
            self.failure.set(Some(error));
            StdError::msg("the query failed")
        })
    }
}

impl Querier for Relay<'_> {
    fn raw_query(&self, request: &[u8]) -> QuerierResult {
        let bytes = self.ask(request).and_then(|it| to_json_binary(&it));
        SystemResult::Ok(ContractResult::from(bytes))
    }
}
