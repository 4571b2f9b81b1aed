//! Finding what one of Lookout's own contracts would refuse in its `msg`, by running its code in process.

use std::fmt::Display;

use anyhow::{Result, anyhow};
use cosmwasm_std::testing::{MockApi, message_info, mock_dependencies, mock_env};
use cosmwasm_std::{
    ContractResult, DepsMut, Env, MessageInfo, Response, SystemResult, to_json_binary,
};
use lookout_node::config::Document;
use lookout_toolkit::identity::{lookout_name, mentions_exactly};
use lookout_toolkit::template::{OWNER, PROTOCOL, Template};
use lookout_toolkit::text::printable;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, from_value, json, to_value};

/// How every `StdError` starts.
const STD_ERROR_PREAMBLE: &str = "kind: Other, error: ";

type Instantiate<M, E> = fn(DepsMut, Env, MessageInfo, M) -> Result<Response, E>;

/// The contracts of Lookout whose instantiate message a deploy file spells out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bundled {
    StaleFeed,
    PriceDeviation,
    NitroVerifier,
    CircuitBreaker,
}

impl Bundled {
    pub const ALL: [Self; 4] = [
        Self::StaleFeed,
        Self::PriceDeviation,
        Self::NitroVerifier,
        Self::CircuitBreaker,
    ];

    pub fn of_wasm(wasm: &[u8]) -> Option<Self> {
        (Self::ALL.into_iter()).find(|it| mentions_exactly(wasm, it.cw2_name()))
    }

    pub fn cw2_name(self) -> &'static str {
        match self {
            Self::StaleFeed => "crates.io:lookout-stale-feed",
            Self::PriceDeviation => "crates.io:lookout-price-deviation",
            Self::NitroVerifier => "crates.io:lookout-nitro-verifier",
            Self::CircuitBreaker => "crates.io:lookout-circuit-breaker",
        }
    }

    /// The `msg` of the top-level `table`, read as this contract's own type. A mistake then has its
    /// line and key, and a number may be in quotes as anywhere else in the file.
    pub fn read(self, document: &Document, table: Table) -> Result<Template> {
        match self {
            Self::StaleFeed => table.read::<lookout_stale_feed::msg::InstantiateMsg>(document),
            Self::PriceDeviation => {
                table.read::<lookout_price_deviation::msg::InstantiateMsg>(document)
            }
            Self::NitroVerifier => {
                table.read::<lookout_nitro_verifier::msg::InstantiateMsg>(document)
            }
            Self::CircuitBreaker => {
                table.read::<lookout_circuit_breaker::msg::InstantiateMsg>(document)
            }
        }
    }

    pub fn check(self, msg: &Template, prefix: &str) -> Result<()> {
        let outcome = match self {
            Self::StaleFeed => try_out(lookout_stale_feed::contract::instantiate, msg, prefix),
            Self::PriceDeviation => {
                try_out(lookout_price_deviation::contract::instantiate, msg, prefix)
            }
            Self::NitroVerifier => {
                try_out(lookout_nitro_verifier::contract::instantiate, msg, prefix)
            }
            Self::CircuitBreaker => {
                try_out(lookout_circuit_breaker::contract::instantiate, msg, prefix)
            }
        };
        let name = lookout_name(self.cw2_name()).unwrap_or_default();
        let tidy = |why: String| printable(&why.replace(STD_ERROR_PREAMBLE, ""));
        outcome.map_err(|why| anyhow!("{name} would refuse its `msg`: {}", tidy(why)))
    }
}

/// The top-level tables that have a `msg`.
#[derive(Clone, Copy)]
pub enum Table {
    Validator,
    Verifier,
}

impl Table {
    fn read<M: DeserializeOwned + Serialize>(self, document: &Document) -> Result<Template> {
        #[derive(Deserialize)]
        struct Keys<M> {
            msg: M,
        }
        #[derive(Deserialize)]
        struct WithValidator<M> {
            validator: Keys<M>,
        }
        #[derive(Deserialize)]
        struct WithVerifier<M> {
            verifier: Keys<M>,
        }
        let Keys::<M> { msg } = match self {
            Self::Validator => document.parse::<WithValidator<M>>()?.validator,
            Self::Verifier => document.parse::<WithVerifier<M>>()?.verifier,
        };
        Ok(Template(to_value(msg)?))
    }
}

/// On a chain where every address is a feed that has every price.
fn try_out<M: DeserializeOwned, E: Display>(
    instantiate: Instantiate<M, E>,
    msg: &Template,
    prefix: &str,
) -> Result<(), String> {
    let mut deps = mock_dependencies();
    // The mock wants a prefix that lives for ever, and a command makes only a few of them.
    deps.api = MockApi::default().with_prefix(prefix.to_owned().leak());
    let price = |_: &_| SystemResult::Ok(ContractResult::from(to_json_binary(&any_price())));
    deps.querier.update_wasm(price);
    let anyone = deps.api.addr_make("anyone");
    let msg = msg.fill(&[(OWNER, anyone.as_str()), (PROTOCOL, anyone.as_str())]);
    let msg = from_value(msg).map_err(|error| error.to_string())?;
    let outcome = instantiate(deps.as_mut(), mock_env(), message_info(&anyone, &[]), msg);
    outcome.map(drop).map_err(|error| error.to_string())
}

/// In Band's shape and in Pyth's at once, as each ignores the other's fields.
fn any_price() -> Value {
    let price = json!({ "price": "1", "conf": "0", "expo": 0, "publish_time": 1 });
    json!({
        "rate": "1", "last_updated_base": 1, "last_updated_quote": 1,
        "price_feed": { "id": "00", "price": price },
    })
}
