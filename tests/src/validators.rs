//! The bundled validators, over a Band feed whose answer a test dictates.

use std::cell::RefCell;
use std::rc::Rc;

use cosmwasm_std::{Addr, Binary, Empty};
use cw_multi_test::{App, Contract, ContractWrapper, Executor};
use lookout_redstone::testing::{TestKey, payload};
use serde_json::{Value, json};

use crate::mocks::Mock;
use crate::owner;

/// Band's update time for USD.
const ALWAYS_FRESH: u64 = u64::MAX;

/// Prices are whole, and times are Unix seconds. It must have a price before a validator is deployed.
#[derive(Clone, Default)]
pub struct MockBand(Rc<RefCell<Value>>);

impl MockBand {
    /// A price in USD.
    pub fn publish(&self, price: u128, updated: u64) {
        self.publish_cross(price, [updated, ALWAYS_FRESH]);
    }

    /// The price of one symbol in another, and when each was updated.
    pub fn publish_cross(&self, price: u128, [base, quote]: [u64; 2]) {
        self.0.replace(json!({
            "rate": (price * 10u128.pow(18)).to_string(),
            "last_updated_base": base,
            "last_updated_quote": quote,
        }));
    }

    pub(crate) fn answer(&self) -> Value {
        self.0.borrow().clone()
    }
}

#[derive(Clone, Copy)]
pub enum Validator {
    /// Three of the signers 1 to 5 prove a deviation of over 1%, for five minutes.
    PriceDeviation,
    /// An update is fresh for a minute.
    StaleFeed,
}

impl Validator {
    pub(crate) fn deploy(self, app: &mut App, feed: MockBand) -> Addr {
        let (code, mut msg) = self.code_and_terms();
        let address = Mock::Band(feed).deploy(app);
        msg["feed"] = json!({"band": {"address": address, "base": "ETH", "quote": "BTC"}});
        let code = app.store_code(code);
        app.instantiate_contract(code, owner(), &msg, &[], "validator", None)
            .unwrap()
    }

    fn code_and_terms(self) -> (Box<dyn Contract<Empty>>, Value) {
        match self {
            Self::PriceDeviation => {
                use lookout_price_deviation::contract::{execute, instantiate, query};
                let signers = [1, 2, 3, 4, 5].map(|key| TestKey(key).signer().to_string());
                let terms = json!({
                    "report_feed": "ETH", "report_decimals": 0, "signers": signers, "threshold": 3,
                    "max_deviation_bps": 100, "max_report_age_seconds": 300,
                });
                let code = ContractWrapper::new(execute, instantiate, query);
                (Box::new(code), terms)
            }
            Self::StaleFeed => {
                use lookout_stale_feed::contract::{execute, instantiate, query};
                let code = ContractWrapper::new(execute, instantiate, query);
                (Box::new(code), json!({"max_age_seconds": 60}))
            }
        }
    }
}

/// A RedStone report in which signer 1 gives the first price, signer 2 the second, and so on.
pub fn report(seconds: u64, prices: &[u128]) -> Binary {
    report_of(seconds, (1..).zip(prices.iter().copied()))
}

/// A RedStone report of these signers and their prices.
pub fn report_of(seconds: u64, quotes: impl IntoIterator<Item = (u8, u128)>) -> Binary {
    let sign =
        |(key, price): (u8, u128)| TestKey(key).package(seconds * 1000, &[("ETH", price.into())]);
    payload(&Vec::from_iter(quotes.into_iter().map(sign))).into()
}
