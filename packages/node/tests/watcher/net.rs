//! A chain with a mempool, and watchers that are stepped after each of its blocks.

use std::cell::{RefCell, RefMut};
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use cosmwasm_std::{Addr, Order, Storage};
use cw_multi_test::Executor;
use lookout_api::ExecuteMsg;
use lookout_enclave::host::{self, Prover};
use lookout_enclave::mock_chain::MockChain;
use lookout_enclave::{LightBlock, StorageProof};
use lookout_node::chain::{ChainError, Fate, Simulation, Submitted};
use lookout_node::watch::{Concern, Link, Post, WatchConfig, WatchError, Watcher};
use lookout_tests::{Builder, Suite, node};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::TempDir;

/// What a simulation reports, unless a test says otherwise.
pub const SIMULATED_GAS: u64 = 100_000;
pub const FROM_CHAIN: &str = "evidence = { source = 'chain' }";
/// A source that always says that all is well.
pub const SILENCED: &str = "evidence = { source = 'command', command = ['true'] }";

#[derive(Clone, Debug)]
pub struct Tx {
    pub sender: Addr,
    pub msg: ExecuteMsg,
    pub sequence: u64,
    pub gas_limit: u64,
    pub timeout_height: u64,
}

pub struct Chain {
    pub suite: Suite,
    pub headers: MockChain,
    pub mempool: Vec<Tx>,
    /// Every transaction that got into a block, with its height and whether it succeeded.
    pub included: Vec<(u64, Tx, bool)>,
    pub sequences: HashMap<Addr, u64>,
    pub fee_balance: u128,
    /// Blocks take no transactions while this is set.
    pub is_congested: bool,
    /// `None` makes every simulation pass the endpoint's cap.
    pub simulated_gas: Option<u64>,
}

pub struct Account {
    chain: Rc<RefCell<Chain>>,
    address: Addr,
}

fn refused(log: impl ToString) -> ChainError {
    let log = log.to_string();
    ChainError::Refused { code: 5, log }
}

impl Prover for Account {
    fn light_block(&self, height: u64) -> host::Result<LightBlock> {
        let chain = self.chain.borrow();
        assert!(height <= chain.suite.height());
        chain.headers.light_block(height)
    }

    fn storage_proof(&self, key: &[u8], height: u64) -> host::Result<StorageProof> {
        self.chain.borrow().headers.storage_proof(key, height)
    }
}

impl Link for Account {
    fn prover(&self) -> &impl Prover {
        self
    }

    fn chain_id(&self) -> &str {
        "lookout-test"
    }

    fn address(&self) -> &str {
        self.address.as_str()
    }

    fn query<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
        height: u64,
    ) -> Result<T, ChainError> {
        let suite = &self.chain.borrow().suite;
        assert_eq!(height, suite.height());
        let querier = suite.app.wrap();
        querier.query_wasm_smart(contract, msg).map_err(refused)
    }

    fn fee_balance(&self) -> Result<u128, ChainError> {
        Ok(self.chain.borrow().fee_balance)
    }

    fn fee(&self, gas_limit: u64) -> u128 {
        gas_limit.into()
    }

    fn with_margin(&self, gas: u64) -> u64 {
        gas
    }

    fn simulate(&mut self, contract: &str, msg: &ExecuteMsg) -> Result<Simulation, ChainError> {
        let gas_used = (self.chain.borrow().simulated_gas).ok_or(refused("out of gas"))?;
        let app = &mut self.chain.borrow_mut().suite.app;
        let before: Vec<_> = app.storage().range(None, None, Order::Ascending).collect();
        let contract = Addr::unchecked(contract);
        let result = app.execute_contract(self.address.clone(), contract, msg, &[]);
        *app.storage_mut() = Default::default();
        for (key, value) in before {
            app.storage_mut().set(&key, &value);
        }
        Ok(Simulation {
            gas_used,
            events: result.map_err(refused)?.events,
        })
    }

    fn submit(
        &mut self,
        _: &str,
        msg: &ExecuteMsg,
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Submitted, ChainError> {
        let mut chain = self.chain.borrow_mut();
        let waiting = chain.mempool.iter().filter(|tx| tx.sender == self.address);
        let sequence = chain.sequences.get(&self.address).unwrap_or(&0) + waiting.count() as u64;
        chain.mempool.push(Tx {
            sender: self.address.clone(),
            msg: msg.clone(),
            sequence,
            gas_limit,
            timeout_height,
        });
        Ok(Submitted {
            hash: format!("{sequence:X}"),
            sequence,
            timeout_height,
            gas_limit,
            fee: gas_limit.into(),
            bytes: Vec::new(),
        })
    }

    fn rebroadcast(&mut self, sent: &Submitted) -> Result<(), ChainError> {
        let is_it = |tx: &Tx| tx.sender == self.address && tx.sequence == sent.sequence;
        let is_known = self.chain.borrow().mempool.iter().any(is_it);
        is_known.then_some(()).ok_or(refused("sequence mismatch"))
    }

    fn fate(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError> {
        let used = self.chain.borrow().sequences.get(&self.address).copied();
        Ok(match () {
            () if used > Some(tx.sequence) => Fate::Spent(None),
            () if height >= tx.timeout_height => Fate::Expired,
            () => Fate::Pending,
        })
    }
}

pub struct Net {
    chain: Rc<RefCell<Chain>>,
    pub watchers: BTreeMap<usize, Watcher<Account>>,
    pub home: TempDir,
}

impl Net {
    pub fn new(builder: Builder) -> Self {
        let suite = builder.build();
        let chain = Chain {
            headers: suite.headers(),
            suite,
            mempool: Vec::new(),
            included: Vec::new(),
            sequences: HashMap::new(),
            fee_balance: u128::MAX,
            is_congested: false,
            simulated_gas: Some(SIMULATED_GAS),
        };
        let mut net = Self {
            chain: Rc::new(RefCell::new(chain)),
            watchers: BTreeMap::new(),
            home: TempDir::new().unwrap(),
        };
        net.suite().go_to_height(lookout_tests::START - 10);
        net
    }

    pub fn chain(&mut self) -> RefMut<'_, Chain> {
        self.chain.borrow_mut()
    }

    pub fn suite(&mut self) -> RefMut<'_, Suite> {
        RefMut::map(self.chain(), |chain| &mut chain.suite)
    }

    /// Makes the validator show an incident that began long ago.
    pub fn break_feed(&mut self, id: &str) {
        let validator = &self.suite().validator;
        validator.show(Some(validator.incident(id)));
    }

    pub fn state_dir(&self, number: usize) -> PathBuf {
        self.home.path().join(number.to_string())
    }

    /// Starts a node's watcher, with `settings` as its `[watch]` table.
    pub fn watch(&mut self, number: usize, settings: &str) {
        self.try_watch(number, node(number), settings).unwrap();
    }

    pub fn try_watch(
        &mut self,
        number: usize,
        key: Addr,
        settings: &str,
    ) -> Result<(), WatchError> {
        let mut config: WatchConfig = toml::from_str(settings).unwrap();
        if !settings.contains("state_dir") {
            config.state_dir = number.to_string().into();
        }
        config.resolve_paths(self.home.path());
        let link = Account {
            chain: Rc::clone(&self.chain),
            address: key,
        };
        let (contract, height) = (self.chain.borrow().suite.contract.clone(), self.height());
        let post = Post::find(
            &link,
            contract.as_str(),
            Some(node(number).as_str()),
            height,
        )?;
        // Cargo sets this for every test, so it can stand for the variable that holds a key.
        let secrets = ["CARGO_PKG_NAME".into()];
        let watcher = Watcher::new(link, post, &config, &secrets, height)?;
        self.watchers.insert(number, watcher);
        Ok(())
    }

    pub fn kill(&mut self, number: usize) {
        self.watchers.remove(&number);
    }

    pub fn height(&self) -> u64 {
        self.chain.borrow().suite.height()
    }

    /// Lets the watchers act on the latest block.
    pub fn step(&mut self) {
        let height = self.height();
        (self.watchers.values_mut()).for_each(|watcher| watcher.step(height));
    }

    pub fn mine(&mut self) {
        let height = self.height() + 1;
        let mut chain = self.chain();
        chain.suite.go_to_height(height);
        let Chain { suite, headers, .. } = &mut *chain;
        suite.sign_block(headers);
        if !chain.is_congested {
            for tx in std::mem::take(&mut chain.mempool) {
                let is_ok = chain.suite.send(&tx.sender, &tx.msg).is_ok();
                *chain.sequences.entry(tx.sender.clone()).or_default() += 1;
                chain.included.push((height, tx, is_ok));
            }
        }
        chain.mempool.retain(|tx| height < tx.timeout_height);
    }

    /// Runs until the block `offset` after the first of `round` is made. The watchers have not
    /// seen it yet.
    pub fn run_to(&mut self, round: u64, offset: i64) {
        let last = self.suite().start_of(round).strict_add_signed(offset);
        while self.height() < last {
            self.step();
            self.mine();
        }
    }

    /// Steps the watchers, without a new block, until a background thread has caught up.
    pub fn step_until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        for _ in 0..6_000 {
            self.step();
            if is_done(self) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        panic!("waited in vain");
    }

    /// Each included message's name, and its height counted from round 0's first.
    pub fn history(&mut self) -> Vec<(String, i64)> {
        let name = |(height, tx, is_ok): &(u64, Tx, bool)| {
            assert!(is_ok, "{tx:?} failed at {height}");
            let json = serde_json::to_value(&tx.msg).unwrap();
            let name = json.as_object().unwrap().keys().next().unwrap().clone();
            (name, *height as i64 - lookout_tests::START as i64)
        };
        self.chain().included.iter().map(name).collect()
    }

    pub fn heights_of(&mut self, message: &str) -> Vec<i64> {
        let matching = self
            .history()
            .into_iter()
            .filter(|(name, _)| name == message);
        matching.map(|(_, height)| height).collect()
    }

    pub fn problem(&self, number: usize, concern: Concern) -> Option<String> {
        let mut report = self.watchers[&number].health().report();
        report.problems.remove(&concern)
    }

    /// A problem by the name that `/health` gives it.
    pub fn problem_named(&self, number: usize, name: &str) -> Option<String> {
        let report = serde_json::to_value(self.watchers[&number].health().report()).unwrap();
        report["problems"][name].as_str().map(Into::into)
    }

    pub fn run_for(&mut self, blocks: u64) {
        for _ in 0..blocks {
            self.step();
            self.mine();
        }
    }
}
