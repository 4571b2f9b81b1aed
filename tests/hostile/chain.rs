//! A chain whose blocks take transactions in order of arrival, until the gas that they ask for is full.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::fmt::Debug;
use std::rc::Rc;
use std::time::Duration;

use cosmwasm_std::{Addr, BlockInfo, Coin, Empty, Event, Order, Storage, Timestamp};
use cw_multi_test::{App, Contract, Executor};
use lookout_enclave::mock_chain::MockChain;
use lookout_node::chain::Receipt;
use lookout_tests::owner;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::gas::{Gauge, Manner, Metered};

pub const CHAIN_ID: &str = "lookout-test";
pub const BLOCK_GAS: u64 = 10_000_000;
const FIRST_HEIGHT: u64 = 100;
const FIRST_SECOND: u64 = 1_700_000_000;

type Answer = Result<Value, String>;

#[derive(Clone, Debug)]
pub struct Tx {
    pub sender: Addr,
    pub contract: Addr,
    pub msg: Value,
    pub manner: Manner,
    /// `None` for a hostile party, which asks for just the gas that it needs. It does not buy whole
    /// blocks: that is censorship, which no watcher can withstand.
    pub ticket: Option<Ticket>,
}

/// What a watcher signs besides its message.
#[derive(Clone, Copy, Debug)]
pub struct Ticket {
    pub sequence: u64,
    pub gas_limit: u64,
    pub timeout_height: u64,
}

impl Ticket {
    fn holds(self, height: u64, next_sequence: u64) -> bool {
        height <= self.timeout_height && self.sequence == next_sequence
    }
}

pub struct Outcome {
    pub result: Result<Vec<Event>, String>,
    pub gas_used: u64,
    pub has_burned: bool,
}

pub struct Chain {
    pub app: App,
    pub headers: MockChain,
    pub mempool: VecDeque<Tx>,
    /// By sender, in order of sequence.
    receipts: HashMap<Addr, Vec<Receipt>>,
    gauge: Rc<RefCell<Gauge>>,
    /// The gas that the current block has left.
    room: u64,
    /// By contract and query, until the state changes. Watchers mostly ask the same things.
    answers: RefCell<HashMap<(String, String), Answer>>,
}

impl Chain {
    pub fn new() -> Self {
        let mut chain = Self {
            app: App::default(),
            headers: MockChain::new(CHAIN_ID),
            mempool: VecDeque::new(),
            receipts: HashMap::new(),
            gauge: Rc::default(),
            room: 0,
            answers: RefCell::default(),
        };
        chain.enter(FIRST_HEIGHT, Timestamp::from_seconds(FIRST_SECOND));
        chain
    }

    pub fn height(&self) -> u64 {
        self.app.block_info().height
    }

    pub fn second(&self) -> u64 {
        self.app.block_info().time.seconds()
    }

    pub fn time(&self) -> Timestamp {
        self.app.block_info().time
    }

    pub fn deploy(&mut self, contract: Box<dyn Contract<Empty>>, msg: &impl Serialize) -> Addr {
        let gauge = Rc::clone(&self.gauge);
        let code = self.app.store_code(Box::new(Metered { contract, gauge }));
        let made = (self.app).instantiate_contract(code, owner(), msg, &[], "contract", None);
        made.unwrap()
    }

    pub fn try_query<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
    ) -> Result<T, String> {
        let question = (contract.into(), serde_json::to_string(msg).unwrap());
        let mut answers = self.answers.borrow_mut();
        let answer = answers.entry(question).or_insert_with(|| {
            let answer = self.app.wrap().query_wasm_smart(contract, msg);
            answer.map_err(|error| error.to_string())
        });
        T::deserialize(answer.as_ref()?).map_err(|error| error.to_string())
    }

    pub fn query<T: DeserializeOwned>(&self, contract: &Addr, msg: &impl Serialize) -> T {
        self.try_query(contract.as_str(), msg).unwrap()
    }

    /// Runs a message that must succeed, at once and without taking room in a block.
    pub fn force(
        &mut self,
        sender: &Addr,
        contract: &Addr,
        msg: &(impl Serialize + Debug),
        funds: &[Coin],
    ) {
        self.gauge.replace(Gauge::new(Manner::Plain, u64::MAX, 0));
        self.answers.take();
        let sent = (self.app).execute_contract(sender.clone(), contract.clone(), msg, funds);
        sent.unwrap();
    }

    pub fn simulate(&mut self, tx: &Tx) -> Outcome {
        let storage = self.app.storage();
        let before = Vec::from_iter(storage.range(None, None, Order::Ascending));
        let outcome = self.run(tx);
        *self.app.storage_mut() = Default::default();
        for (key, value) in before {
            self.app.storage_mut().set(&key, &value);
        }
        outcome
    }

    pub fn receipts(&self, sender: &Addr) -> &[Receipt] {
        self.receipts.get(sender).map_or(&[], Vec::as_slice)
    }

    pub fn open_block(&mut self, after_ms: u64) {
        let block = self.app.block_info();
        self.enter(
            block.height + 1,
            block.time.plus_nanos(after_ms * 1_000_000),
        );
    }

    /// Runs the oldest transaction. As in CometBFT, one that does not fit ends the block.
    pub fn include_next(&mut self) -> Option<(Tx, Outcome)> {
        let asked = self.mempool.front()?.ticket.map(|ticket| ticket.gas_limit);
        if asked.unwrap_or(1) > self.room {
            return None;
        }
        let tx = self.mempool.pop_front()?;
        let sequence = self.receipts(&tx.sender).len() as u64;
        let is_valid = tx.ticket.is_none_or(|it| it.holds(self.height(), sequence));
        self.answers.take();
        let outcome = match is_valid {
            true => self.run(&tx),
            false => Outcome {
                result: Err("it has expired, or follows one that has".into()),
                gas_used: 0,
                has_burned: false,
            },
        };
        self.room = self.room.saturating_sub(asked.unwrap_or(outcome.gas_used));
        if let Some(ticket) = tx.ticket.filter(|_| is_valid) {
            let receipt = Receipt {
                hash: ticket.sequence.to_string(),
                height: self.height(),
                code: outcome.result.is_err().into(),
                log: outcome.result.clone().err().unwrap_or_default(),
                gas_used: outcome.gas_used,
                fee: ticket.gas_limit.into(),
                events: Vec::new(),
            };
            (self.receipts.entry(tx.sender.clone()).or_default()).push(receipt);
        }
        Some((tx, outcome))
    }

    /// Evicts what has expired, and what was signed to follow it. A mempool judges by the block just
    /// made, so it keeps a transaction one block too long.
    pub fn close_block(&mut self) {
        let mut expected = HashMap::new();
        for tx in std::mem::take(&mut self.mempool) {
            if let Some(ticket) = tx.ticket {
                let used = self.receipts(&tx.sender).len() as u64;
                let next = expected.entry(tx.sender.clone()).or_insert(used);
                if !ticket.holds(self.height(), *next) {
                    continue;
                }
                *next += 1;
            }
            self.mempool.push_back(tx);
        }
    }

    fn enter(&mut self, height: u64, time: Timestamp) {
        self.app.set_block(BlockInfo {
            height,
            time,
            chain_id: CHAIN_ID.into(),
        });
        (self.headers).record(height, Duration::from_nanos(time.nanos()), [].into());
        self.answers.take();
        self.room = BLOCK_GAS;
    }

    fn run(&mut self, tx: &Tx) -> Outcome {
        let limit = tx.ticket.map_or(u64::MAX, |ticket| ticket.gas_limit);
        let bytes = serde_json::to_vec(&tx.msg).unwrap().len();
        self.gauge.replace(Gauge::new(tx.manner, limit, bytes));
        let (sender, contract) = (tx.sender.clone(), tx.contract.clone());
        let result = self.app.execute_contract(sender, contract, &tx.msg, &[]);
        let gauge = self.gauge.take();
        Outcome {
            result: (result.map(|response| response.events)).map_err(|error| error.to_string()),
            gas_used: gauge.used.min(limit),
            has_burned: gauge.has_burned,
        }
    }
}
