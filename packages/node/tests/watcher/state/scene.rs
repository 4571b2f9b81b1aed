//! A protocol with a state validator, and a watched chain that makes a block with each of its own.

use cosmwasm_std::{Addr, Timestamp};
use cw_multi_test::Executor;
use lookout_api::ExecuteMsg;
use lookout_api::validator::{Incident, Onset};
use lookout_condition::Condition;
use lookout_light::mock::{MockChain, Stores};
use lookout_light::{Hop, LightBlock, Trusted};
use lookout_node::facts::Archives;
use lookout_node::watch::{Concern, Inspection, Post, inspect_state_validator};
use lookout_state_validator::evidence::{Breach, Evidence, Route};
use lookout_state_validator::msg;
use lookout_state_validator::response::ClientResponse;
use lookout_tests::{
    Builder, DENOM, Protocol, Target, Watch, Watched, account, balance_floor, balance_key, node,
    stranger,
};
use serde_json::json;

use super::past::{Endpoint, Past};
use crate::net::{FROM_CHAIN, Net};

/// Its time, which on the own chain is its height too.
pub const CHECKPOINT: u64 = 980;
pub const OWN: &str = "lookout-test";
pub const OTHER: &str = "other-1";
/// By how much the other chain's heights exceed the own chain's.
const AHEAD: u64 = 50_000;
/// What each vault holds at first, and what puts it under its [`floor`].
pub const FULL: u128 = 1_000;
pub const DRAINED: u128 = 1;
pub const MAX_EVIDENCE_BYTES: usize = 4_096;
/// Pays for an alert, and is less than the ten that are kept in reserve.
pub const FEW_FEES: u128 = 1_000_000;

/// The condition, named after a vault, that it has lost half.
pub fn floor(vault: &str) -> Condition {
    balance_floor(vault, &account(vault), FULL / 2)
}

pub fn vault_key(vault: &str) -> Vec<u8> {
    balance_key(&account(vault), DENOM)
}

/// The vaults `a` and `b` are full.
pub fn sound_stores() -> Stores {
    let full = ["a", "b"].map(|vault| (vault_key(vault), FULL.to_string().into()));
    let wasm = [(vec![0xff], vec![1])];
    [("bank".into(), full.into()), ("wasm".into(), wasm.into())].into()
}

/// A chain whose one block is signed by the true validators, and has a state that never was.
pub fn forged_at(height: u64) -> MockChain {
    let (mut chain, mut stores) = (MockChain::new(OWN), sound_stores());
    stores.insert("forged".into(), [(vec![1], vec![1])].into());
    chain.record(height, Timestamp::from_seconds(height), stores);
    chain
}

pub struct Plan {
    pub builder: Builder,
    pub watch: Watch,
    pub chain_id: &'static str,
    pub is_checkpoint_false: bool,
}

impl Plan {
    /// One lockstep node, and the [`floor`] of vault `a` on the own chain. An onset step is 2 s.
    pub fn new() -> Self {
        let mut watch = Watch::new(vec![floor("a")]);
        watch.timing.onset_step_seconds = 2;
        Self {
            builder: Protocol::Lockstep.with_nodes(1),
            watch,
            chain_id: OWN,
            is_checkpoint_false: false,
        }
    }

    pub fn on(self, chain_id: &'static str) -> Self {
        Self { chain_id, ..self }
    }

    pub fn nodes(self, protocol: Protocol, count: usize) -> Self {
        let builder = protocol.with_nodes(count);
        Self { builder, ..self }
    }

    pub fn conditions(mut self, conditions: Vec<Condition>) -> Self {
        self.watch.conditions = conditions;
        self
    }

    pub fn period(mut self, seconds: u32) -> Self {
        self.watch.timing.period_seconds = seconds;
        self
    }

    pub fn max_age(mut self, seconds: u32) -> Self {
        self.watch.timing.max_age_seconds = seconds;
        self
    }

    /// Evidence counts for 60 s, and an anchor is trusted for 180.
    pub fn short_trust(mut self) -> Self {
        self.watch.timing.trusting_period_seconds = 180;
        self.max_age(60)
    }

    pub fn build(self) -> Scene {
        let ahead = if self.chain_id == OWN { 0 } else { AHEAD };
        let start = || {
            let mut past = Past::new(MockChain::new(self.chain_id), sound_stores());
            past.record(CHECKPOINT + ahead, CHECKPOINT);
            past
        };
        let trusted = match self.is_checkpoint_false {
            true => forged_at(CHECKPOINT),
            false => start().chain,
        };
        let watched = Watched::new(trusted, self.watch);
        let builder = (self.builder).set("params.max_evidence_bytes", MAX_EVIDENCE_BYTES);
        let mut net = Net::around(builder.build_with(|app| watched.deploy(app).unwrap()));
        let mut past = start();
        (CHECKPOINT + 1..=net.height()).for_each(|second| past.record(second + ahead, second));
        let endpoint = Endpoint::new(past);
        let archives = Archives::new(endpoint.clone());
        net.chain().archives.insert(self.chain_id.into(), archives);
        net.chain().simulates_any_message = true;
        net.chain().block_gas = Some(10_000_000);
        Scene {
            net,
            endpoint,
            ahead,
        }
    }
}

pub struct Scene {
    pub net: Net,
    /// What watchers read, unless they have a `[watched_chain]`.
    pub endpoint: Endpoint,
    ahead: u64,
}

/// Making blocks.
impl Scene {
    /// The next header seals it.
    pub fn store(&mut self, store: &str, key: Vec<u8>, value: impl ToString) {
        let mut past = self.endpoint.past();
        let entries = past.stores.get_mut(store).unwrap();
        entries.insert(key, value.to_string().into());
    }

    pub fn set(&mut self, vault: &str, balance: impl ToString) {
        self.store("bank", vault_key(vault), balance);
    }

    /// Makes the next block, under whose header alone the vault is drained.
    pub fn dip(&mut self, vault: &str) {
        self.set(vault, DRAINED);
        self.run_to(self.net.height() + 1);
        self.set(vault, FULL);
    }

    /// Makes blocks up to `height`, and steps no watcher.
    pub fn skip_to(&mut self, height: u64) {
        while self.net.height() < height {
            self.net.mine();
            let second = self.net.height();
            self.endpoint.past().record(second + self.ahead, second);
        }
    }

    /// The watchers are stepped after each block, and at least once.
    pub fn run_to(&mut self, height: u64) {
        self.net.step();
        while self.net.height() < height {
            self.skip_to(self.net.height() + 1);
            self.net.step();
        }
    }

    pub fn watch(&mut self, number: usize) {
        self.net.watch(number, FROM_CHAIN);
    }

    pub fn guard(&mut self) -> Target {
        self.net.suite().guard_a_target(json!({})).1
    }
}

/// The light client of the own chain.
impl Scene {
    pub fn validator(&mut self) -> Addr {
        Addr::unchecked(self.net.suite().config().params.validator)
    }

    pub fn ask<T: serde::de::DeserializeOwned>(&mut self, query: &msg::QueryMsg) -> T {
        let validator = self.validator();
        let suite = self.net.suite();
        suite.app.wrap().query_wasm_smart(validator, query).unwrap()
    }

    pub fn client(&mut self) -> ClientResponse {
        self.ask(&msg::QueryMsg::LightClient {})
    }

    pub fn block(&self, height: u64) -> LightBlock {
        self.endpoint.past().chain.light_block(height).unwrap()
    }

    /// A stranger sends it.
    pub fn send(&mut self, msg: &msg::ExecuteMsg) {
        let validator = self.validator();
        let sent = (self.net.suite().app).execute_contract(stranger(), validator, msg, &[]);
        sent.unwrap();
    }

    pub fn advance(&mut self, route: &Route) {
        let route = route.encode();
        self.send(&msg::ExecuteMsg::Advance { route });
    }
}

/// From anchor 0, which is the first of the blocks, along the others.
pub fn route(blocks: &[LightBlock]) -> Route {
    let hop = |pair: &[LightBlock]| {
        let from = Trusted::new(&pair[0].signed_header.header, &pair[0].next_validators);
        Hop::pack(&pair[1], &from.unwrap()).unwrap()
    };
    Route::new(0, blocks.windows(2).map(hop).collect())
}

/// What came of it.
impl Scene {
    /// Each alerted round and its incident, oldest first.
    pub fn incidents(&mut self) -> Vec<(u64, Incident)> {
        let alerts = self.net.suite().alerts().into_iter();
        let mut all = Vec::from_iter(alerts.map(|it| (it.round, it.incident.unwrap())));
        all.sort_by_key(|(round, _)| *round);
        all
    }

    /// As `ID in ROUND`.
    pub fn alerts(&mut self) -> Vec<String> {
        let name = |(round, it): (u64, Incident)| format!("{} in {round}", it.id);
        self.incidents().into_iter().map(name).collect()
    }

    pub fn onsets(&mut self) -> Vec<Onset> {
        self.incidents()
            .into_iter()
            .map(|(_, it)| it.onset)
            .collect()
    }

    /// The evidence of the first `alert` message.
    pub fn first_breach(&mut self) -> Breach {
        let chain = self.net.chain();
        let evidence = chain.included.iter().find_map(|(_, tx, _)| match &tx.msg {
            ExecuteMsg::Alert { evidence, .. } => Evidence::decode(evidence),
            _ => None,
        });
        match evidence {
            Some(Evidence::Breach(breach)) => breach,
            other => panic!("{other:?} is no breach"),
        }
    }

    /// Steps without a new block until node 1 has a problem, which must have these words.
    #[track_caller]
    pub fn expect_problem(&mut self, concern: Concern, words: &str) {
        (self.net).step_until(|net| net.problem(1, concern).is_some());
        assert_says(self.net.problem(1, concern), words);
    }

    /// Steps without a new block until node 1 is healthy. What has failed is tried again after a pause.
    pub fn await_health(&mut self) {
        (self.net).step_until(|net| net.watchers[&1].health().report().healthy);
    }

    #[track_caller]
    pub fn assert_healthy(&self) {
        let report = self.net.watchers[&1].health().report();
        assert!(report.healthy, "{:?}", report.problems);
    }

    pub fn warning(&self) -> Option<String> {
        let mut report = self.net.watchers[&1].health().report();
        report.warnings.remove(&Concern::LightClient)
    }

    pub fn inspect(&mut self) -> Inspection {
        let (mut link, height) = (self.net.link(node(1)), self.net.height());
        let contract = self.net.suite().contract.clone();
        let post = Post::find(&link, contract.as_str(), None, height).unwrap();
        let settings = (None, &self.net.options);
        let found = inspect_state_validator(&mut link, &post, settings, &[], height);
        found.unwrap().unwrap()
    }
}

#[track_caller]
pub fn assert_says(texts: impl IntoIterator<Item = String>, words: &str) {
    let texts = Vec::from_iter(texts);
    let is_said = texts.iter().any(|text| text.contains(words));
    assert!(is_said, "{words:?} is not in {texts:?}");
}
