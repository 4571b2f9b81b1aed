//! Watchers that are stepped after each block of a [`Chain`].

use std::cell::{RefCell, RefMut};
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use cosmwasm_std::Addr;
use cw_multi_test::Executor;
use lookout_node::watch::{Concern, Post, WatchConfig, WatchError, WatchOptions, Watcher};
use lookout_tests::{Builder, Suite, node};
use tempfile::TempDir;

pub use self::chain::{Aborter, Account, Chain, OtherTx, Tx};

mod chain;

/// What a simulation reports, unless a test says otherwise.
pub const SIMULATED_GAS: u64 = 100_000;
pub const FROM_CHAIN: &str = "evidence = { source = 'chain' }";
/// A source that always says that all is well.
pub const SILENCED: &str = "evidence = { source = 'command', command = ['true'] }";

pub struct Net {
    chain: Rc<RefCell<Chain>>,
    pub watchers: BTreeMap<usize, Watcher<Account>>,
    pub home: TempDir,
    /// For the watchers that are started from now on.
    pub options: WatchOptions,
}

impl Net {
    pub fn new(builder: Builder) -> Self {
        Self::around(builder.build())
    }

    pub fn around(suite: Suite) -> Self {
        let chain = Chain {
            headers: suite.headers(),
            archives: HashMap::new(),
            suite,
            mempool: Vec::new(),
            included: Vec::new(),
            other_mempool: Vec::new(),
            other_included: Vec::new(),
            block_gas: None,
            mute: None,
            unanswered: Vec::new(),
            delays: HashMap::new(),
            delayed: Vec::new(),
            lies: HashMap::new(),
            simulated: Vec::new(),
            sequences: HashMap::new(),
            fee_balance: u128::MAX,
            is_congested: false,
            simulates_any_message: false,
            aborter: None,
            is_disputed: false,
            forged_check: None,
            forged_client: None,
            lead_blocks: 0,
            last_wait: Default::default(),
            prepared: HashMap::new(),
            simulated_gas: Some(SIMULATED_GAS),
        };
        let mut net = Self {
            chain: Rc::new(RefCell::new(chain)),
            watchers: BTreeMap::new(),
            home: TempDir::new().unwrap(),
            options: WatchOptions::default(),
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
        let link = self.link(key);
        let (contract, height) = (self.chain.borrow().suite.contract.clone(), self.height());
        let post = Post::find(
            &link,
            contract.as_str(),
            Some(node(number).as_str()),
            height,
        )?;
        // Cargo sets this for every test, so it can stand for the variable that holds a key.
        let secrets = ["CARGO_PKG_NAME".into()];
        let watcher = Watcher::with_options(link, post, &config, &self.options, &secrets, height)?;
        self.watchers.insert(number, watcher);
        Ok(())
    }

    pub fn link(&self, address: Addr) -> Account {
        let chain = Rc::clone(&self.chain);
        Account { chain, address }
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
        let ready = Vec::from_iter(self.chain().prepared.keys().cloned());
        for address in ready {
            let chain = Rc::clone(&self.chain);
            Account { chain, address }.launch(false);
        }
        let height = self.height() + 1;
        let mut chain = self.chain();
        chain.suite.go_to_height(height);
        let Chain { suite, headers, .. } = &mut *chain;
        suite.sign_block(headers);
        if !chain.is_congested {
            let protocol = chain.suite.contract.clone();
            for tx in std::mem::take(&mut chain.mempool) {
                let is_ok = !chain.aborts(&tx.sender, &protocol, &tx.msg)
                    && chain.suite.send(&tx.sender, &tx.msg).is_ok();
                *chain.sequences.entry(tx.sender.clone()).or_default() += 1;
                chain.included.push((height, tx, is_ok));
            }
            for tx in std::mem::take(&mut chain.other_mempool) {
                let (sender, (to, msg)) = (tx.sender.clone(), tx.msg.clone());
                let is_ok = !chain.aborts(&sender, &to, &msg)
                    && (chain.suite.app.execute_contract(sender, to, &msg, &[])).is_ok();
                *chain.sequences.entry(tx.sender.clone()).or_default() += 1;
                chain.other_included.push((height, tx, is_ok));
            }
        }
        chain.mempool.retain(|tx| height < tx.timeout_height);
        (chain.other_mempool).retain(|tx| height < tx.timeout_height);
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

    /// A warning by the name that `/health` gives it.
    pub fn warning_named(&self, number: usize, name: &str) -> Option<String> {
        let report = serde_json::to_value(self.watchers[&number].health().report()).unwrap();
        report["warnings"][name].as_str().map(Into::into)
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
