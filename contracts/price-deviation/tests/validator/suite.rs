//! The validator over a feed whose answer each test dictates.

use cosmwasm_std::testing::{
    MockApi, MockQuerier, MockStorage, message_info, mock_dependencies, mock_env,
};
use cosmwasm_std::{
    ContractResult, OwnedDeps, SystemResult, Timestamp, Uint256, from_json, to_json_binary,
};
use lookout_api::validator::{Incident, Verdict};
use lookout_feeds::Feed;
use lookout_price_deviation::ContractError;
use lookout_price_deviation::contract::{instantiate, query};
use lookout_price_deviation::msg::{InstantiateMsg, QueryMsg};
use lookout_redstone::testing::{TestKey, payload};
use serde_json::{Value, json};

/// When the feed was updated, when reports are made, and the block's time, unless a test says otherwise.
pub const UPDATED: u64 = 1_000;
pub const REPORTED: u64 = 1_100;
pub const NOW: u64 = 1_200;

/// Three of the keys 1 to 5, whole prices, 1% and five minutes.
pub fn terms() -> InstantiateMsg {
    InstantiateMsg {
        feed: Feed::Band {
            address: MockApi::default().addr_make("feed").into(),
            base: "ETH".into(),
            quote: "USD".into(),
        },
        report_feed: "ETH".into(),
        report_decimals: 0,
        signers: (1..=5)
            .map(|key| TestKey(key).signer().to_string())
            .collect(),
        threshold: 3,
        max_deviation_bps: 100,
        max_report_age_seconds: 300,
    }
}

pub fn quote(key: u8, seconds: u64, price: u128) -> Vec<u8> {
    TestKey(key).package(seconds * 1000, &[("ETH", price.into())])
}

/// Key 1 gives the first price, key 2 the second, and so on.
pub fn report(seconds: u64, prices: &[u128]) -> Vec<u8> {
    let quotes = prices
        .iter()
        .zip(1..)
        .map(|(price, key)| quote(key, seconds, *price));
    payload(&quotes.collect::<Vec<_>>())
}

pub struct Suite {
    pub deps: OwnedDeps<MockStorage, MockApi, MockQuerier>,
    pub now: u64,
    pub proven: Option<Incident>,
}

impl Suite {
    /// The feed says 10,000.
    pub fn new() -> Self {
        Self::with(terms()).unwrap()
    }

    pub fn with(terms: InstantiateMsg) -> Result<Self, ContractError> {
        let mut suite = Self {
            deps: mock_dependencies(),
            now: NOW,
            proven: None,
        };
        suite.update(UPDATED, 10_000);
        let info = message_info(&suite.deps.api.addr_make("operator"), &[]);
        instantiate(suite.deps.as_mut(), mock_env(), info, terms)?;
        Ok(suite)
    }

    pub fn update(&mut self, seconds: u64, price: u64) {
        let rate = u128::from(price) * 10u128.pow(18);
        self.publish(seconds, rate.into(), price.try_into().unwrap(), 0);
    }

    /// Answers in both shapes at once; each reader ignores the other's fields.
    pub fn publish(&mut self, seconds: u64, band_rate: Uint256, pyth_price: i64, expo: i32) {
        self.answer(json!({
            "rate": band_rate,
            "last_updated_base": seconds,
            "last_updated_quote": u64::MAX,
            "price_feed": {"id": "07", "price": {
                "price": pyth_price.to_string(),
                "conf": "0",
                "expo": expo,
                "publish_time": i64::try_from(seconds).unwrap_or(i64::MAX),
            }},
        }));
    }

    pub fn answer(&mut self, answer: Value) {
        let answer = to_json_binary(&answer).unwrap();
        self.deps
            .querier
            .update_wasm(move |_| SystemResult::Ok(ContractResult::Ok(answer.clone())));
    }

    pub fn ask(&self, evidence: &[u8]) -> Result<Verdict, ContractError> {
        let mut env = mock_env();
        env.block.time = Timestamp::from_seconds(self.now);
        let msg = QueryMsg::ValidateAlert {
            evidence: evidence.into(),
            proven: self.proven.clone(),
        };
        Ok(from_json(query(self.deps.as_ref(), env, msg)?)?)
    }

    #[track_caller]
    pub fn incident(&self, evidence: &[u8]) -> Incident {
        match self.ask(evidence).unwrap() {
            Verdict::Incident(incident) => incident,
            other => panic!("{other:?}"),
        }
    }

    #[track_caller]
    pub fn assert_refused(&self, evidence: &[u8], words: &str) {
        let verdict = self.ask(evidence).unwrap();
        assert!(
            matches!(&verdict, Verdict::Refused { reason } if reason.contains(words)),
            "{verdict:?}"
        );
    }

    #[track_caller]
    pub fn assert_lapsed(&self, evidence: &[u8], words: &str) {
        let verdict = self.ask(evidence).unwrap();
        assert!(
            matches!(&verdict, Verdict::Lapsed { reason } if reason.contains(words)),
            "{verdict:?}"
        );
    }
}
