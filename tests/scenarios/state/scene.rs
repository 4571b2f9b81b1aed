//! A state validator of a chain whose every block a test dictates.
//!
//! Block H is made at second H. The vault holds 500 until block 1009, and 99 from block 1010 on. The
//! condition `drained` is that it holds less than 100, and the checkpoint is block 1000.

use cosmwasm_std::{Addr, Binary, BlockInfo, Event, Timestamp};
use cw_multi_test::{App, Executor};
use lookout_api::validator::{Incident, Onset, Verdict};
use lookout_light::mock::{Entries, MockChain, Powers, Stores};
use lookout_light::{Header, LightBlock};
use lookout_state_validator::evidence::{Breach, Evidence, Route};
use lookout_state_validator::msg::{ExecuteMsg, QueryMsg};
use lookout_state_validator::response::ClientResponse;
use lookout_tests::{DENOM, Watch, Watched, account, balance_floor, balance_key, stranger};
use serde::de::DeserializeOwned;

/// The id of the contract's chain, and of another.
pub const OWN: &str = "own-1";
pub const OTHER: &str = "other-1";
pub const CHECKPOINT: u64 = 1000;

pub struct Scene {
    pub app: App,
    pub watched: Watched,
    pub validator: Addr,
}

pub fn vault_key() -> Vec<u8> {
    balance_key(&account("vault"), DENOM)
}

/// The store `twin` always has the vault's key at 1.
pub fn stores(held: Option<u32>) -> Stores {
    let mut bank = Entries::from([(vec![0], "1".into()), (vec![9], "1".into())]);
    bank.extend(held.map(|held| (vault_key(), held.to_string().into())));
    let twin = Entries::from([(vault_key(), "1".into())]);
    [("bank".into(), bank), ("twin".into(), twin)].into()
}

pub fn watch() -> Watch {
    Watch::new(vec![balance_floor("drained", &account("vault"), 100)])
}

pub fn watched(id: &str, watch: Watch) -> Watched {
    let mut chain = MockChain::new(id);
    chain.record(990, second(990), stores(Some(500)));
    chain.record(1011, second(1011), stores(Some(99)));
    (991..1011)
        .chain(1012..7000)
        .for_each(|it| chain.record_unchanged(it, second(it)));
    Watched {
        chain,
        watch,
        checkpoint: CHECKPOINT,
    }
}

pub fn equal(numbers: impl IntoIterator<Item = u8>) -> Powers {
    numbers.into_iter().map(|number| (number, 10)).collect()
}

pub fn second(second: u64) -> Timestamp {
    Timestamp::from_seconds(second)
}

pub fn incident(id: &str, onset: Onset) -> Verdict {
    Verdict::Incident(Incident {
        id: id.into(),
        onset,
    })
}

pub fn app_at(height: u64) -> App {
    let mut app = App::default();
    app.set_block(block(height));
    app
}

fn block(height: u64) -> BlockInfo {
    BlockInfo {
        height,
        time: second(height),
        chain_id: OWN.into(),
    }
}

impl Scene {
    /// At height 1100, watching the chain of this id.
    pub fn of(id: &str) -> Self {
        Self::new(watched(id, watch()))
    }

    pub fn new(watched: Watched) -> Self {
        let mut app = app_at(1100);
        let validator = watched.deploy(&mut app).unwrap();
        Self {
            app,
            watched,
            validator,
        }
    }

    pub fn at(&mut self, height: u64) -> &mut Self {
        self.app.set_block(block(height));
        self
    }

    pub fn query<T: DeserializeOwned>(&self, msg: QueryMsg) -> T {
        (self.app.wrap().query_wasm_smart(&self.validator, &msg)).unwrap()
    }

    pub fn client(&self) -> ClientResponse {
        self.query(QueryMsg::LightClient {})
    }

    pub fn judge_bytes(&self, evidence: Binary, proven: Option<Incident>) -> Verdict {
        self.query(QueryMsg::ValidateAlert { evidence, proven })
    }

    pub fn judge(&self, breach: Breach) -> Verdict {
        self.judge_bytes(Evidence::Breach(breach).encode(), None)
    }

    /// Of the state after block `height`.
    pub fn judge_block(&self, height: u64) -> Verdict {
        self.judge(self.watched.breach(0, height))
    }

    /// As [`Self::judge_block`], in a round that has proven this incident.
    pub fn judge_after(&self, height: u64, id: &str, onset: Onset) -> Verdict {
        let proven = Incident {
            id: id.into(),
            onset,
        };
        self.judge_bytes(self.watched.evidence(0, height), Some(proven))
    }

    /// Of the true state that a header of this height seals, under `block`.
    pub fn judge_under(&self, block: &LightBlock) -> Verdict {
        let height = block.signed_header.header.height.value() - 1;
        self.judge(self.watched.breach_by(self.route_to(block), 0, height))
    }

    /// Of the state that the last of these heights seals. The first is the anchor's.
    pub fn judge_along(&self, anchor: u32, heights: &[u64]) -> Verdict {
        let route = self.watched.route(anchor, heights);
        self.judge((self.watched).breach_by(route, 0, heights[heights.len() - 1] - 1))
    }

    pub fn route_to(&self, block: &LightBlock) -> Route {
        Route::new(0, vec![self.watched.hop(CHECKPOINT, block)])
    }

    /// The block of this height, with the votes that `votes` gives by the validator's number.
    pub fn voted(&self, height: u64, votes: impl Fn(u8) -> Option<Timestamp>) -> LightBlock {
        let chain = &self.watched.chain;
        chain.sign(chain.header(height).unwrap(), votes).unwrap()
    }

    /// A route to a header that the validators should never have signed.
    pub fn fork(&self, height: u64, alter: impl FnOnce(&mut Header)) -> Route {
        let mut header = self.watched.chain.header(height).unwrap();
        alter(&mut header);
        let block = self.watched.chain.sign(header, |_| Some(second(height)));
        self.route_to(&block.unwrap())
    }

    /// The contract's own events, or the cause of a refusal.
    pub fn send(&mut self, msg: &ExecuteMsg) -> Result<Vec<Event>, String> {
        let sent = (self.app).execute_contract(stranger(), self.validator.clone(), msg, &[]);
        let events = sent.map_err(|error| error.to_string())?.events;
        Ok(events.into_iter().skip(1).collect())
    }

    pub fn advance(&mut self, anchor: u32, heights: &[u64]) -> Result<Vec<Event>, String> {
        let route = self.watched.route(anchor, heights).encode();
        self.send(&ExecuteMsg::Advance { route })
    }

    pub fn event(&self, name: &str, attributes: &[(&str, &str)]) -> Event {
        let event = Event::new(name).add_attribute("_contract_address", &self.validator);
        event.add_attributes(attributes.iter().copied())
    }
}

pub trait Judged {
    fn is_refused(&self, words: &str);
    fn has_lapsed(&self, words: &str);
    fn counts(&self);
}

impl Judged for Verdict {
    #[track_caller]
    fn is_refused(&self, words: &str) {
        let is_so = matches!(self, Self::Refused { reason } if reason.contains(words));
        assert!(is_so, "{self:?}");
    }

    #[track_caller]
    fn has_lapsed(&self, words: &str) {
        let is_so = matches!(self, Self::Lapsed { reason } if reason.contains(words));
        assert!(is_so, "{self:?}");
    }

    #[track_caller]
    fn counts(&self) {
        assert!(matches!(self, Self::Incident(_)), "{self:?}");
    }
}
