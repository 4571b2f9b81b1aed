//! An embedded chain with a mempool, and a watcher's account on it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use cosmwasm_std::{Addr, Event, Order, StdResult, Storage};
use cw_multi_test::Executor;
use lookout_api::{ExecuteMsg, ProtocolMsg};
use lookout_enclave::host::{self, Prover};
use lookout_enclave::mock_chain::MockChain;
use lookout_enclave::{LightBlock, StorageProof};
use lookout_game::Window;
use lookout_node::chain::{ChainError, Fate, Simulation, Submitted};
use lookout_node::facts::Archives;
use lookout_node::watch::Link;
use lookout_tests::Suite;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub struct Tx<M = ExecuteMsg> {
    pub sender: Addr,
    pub msg: M,
    pub sequence: u64,
    pub gas_limit: u64,
    pub timeout_height: u64,
}

/// A transaction for a contract other than the protocol, or one without notices.
pub type OtherTx = Tx<(Addr, Value)>;

pub struct Chain {
    pub suite: Suite,
    pub headers: MockChain,
    /// For a state validator, by chain id.
    pub archives: HashMap<String, Archives>,
    pub mempool: Vec<Tx>,
    /// Every transaction that got into a block, with its height and whether it succeeded.
    pub included: Vec<(u64, Tx, bool)>,
    /// A block runs these after those for the protocol.
    pub other_mempool: Vec<OtherTx>,
    pub other_included: Vec<(u64, OtherTx, bool)>,
    pub block_gas: Option<u64>,
    /// A contract whose answers never come.
    pub mute: Option<Addr>,
    /// The height of each question to it.
    pub unanswered: Vec<u64>,
    /// Contracts that take this long over each answer.
    pub delays: HashMap<Addr, Duration>,
    /// The height of each question to one of them.
    pub delayed: Vec<u64>,
    /// The endpoint's answers in place of a contract's, by its address and the query's name.
    pub lies: HashMap<(String, &'static str), Value>,
    /// Each message that was simulated, with the height.
    pub simulated: Vec<(u64, Value)>,
    pub sequences: HashMap<Addr, u64>,
    pub fee_balance: u128,
    /// Blocks take no transactions while this is set.
    pub is_congested: bool,
    /// `None` makes every simulation pass the endpoint's cap.
    pub simulated_gas: Option<u64>,
    /// If not, the protocol seems to be one that lacks `without_notices`.
    pub simulates_any_message: bool,
    pub aborter: Option<Aborter>,
    /// Whether the watchers' endpoints have given different answers.
    pub is_disputed: bool,
    /// The answer to the next `check_alert`, in place of the contract's.
    pub forged_check: Option<Value>,
    /// The answer to every `light_client`, in place of a state validator's.
    pub forged_client: Option<Value>,
    /// How far ahead watchers prepare their duties.
    pub lead_blocks: u64,
    /// How long the latest block took to come.
    pub last_wait: Duration,
    /// By account.
    pub prepared: HashMap<Addr, Prepared>,
}

#[derive(Clone)]
pub struct Prepared {
    msg: ProtocolMsg,
    gas_limit: u64,
    blocks: Window,
    patience: Duration,
    sent: Option<Submitted>,
}

/// A contract that fails every transaction that calls it, as one does that makes a real chain panic.
pub struct Aborter {
    pub address: Addr,
    /// Whether simulations pass.
    pub hides: bool,
}

impl Chain {
    /// Whether this message would call the aborter.
    pub fn aborts(&mut self, sender: &Addr, to: &Addr, msg: &impl Serialize) -> bool {
        let Some(aborter) = self.aborter.as_ref().map(|it| it.address.to_string()) else {
            return false;
        };
        let events = self.pretend(sender, to, msg).unwrap_or_default();
        let calls = events.iter().filter(|event| event.ty == "execute");
        (calls.flat_map(|call| &call.attributes)).any(|each| each.value == aborter)
    }

    fn delay(&mut self, contract: &str, height: u64) {
        if let Some(delay) = self.delays.get(&Addr::unchecked(contract)) {
            std::thread::sleep(*delay);
            self.delayed.push(height);
        }
    }

    /// A second endpoint shows up a forged check.
    fn forgery(&mut self, contract: &str, query: &impl Serialize) -> Option<Value> {
        let is_asked =
            |(to, name): &(String, &str)| to == contract && json!(query)[name].is_object();
        if let Some((_, lie)) = self.lies.iter().find(|(key, _)| is_asked(key)) {
            return Some(lie.clone());
        }
        if json!(query).get("light_client").is_some() {
            return self.forged_client.clone();
        }
        json!(query).get("check_alert")?;
        self.is_disputed |= self.forged_check.is_some();
        self.forged_check.take()
    }

    fn pretend(&mut self, sender: &Addr, to: &Addr, msg: &impl Serialize) -> StdResult<Vec<Event>> {
        let app = &mut self.suite.app;
        let before: Vec<_> = app.storage().range(None, None, Order::Ascending).collect();
        let result = app.execute_contract(sender.clone(), to.clone(), &json!(msg), &[]);
        *app.storage_mut() = Default::default();
        for (key, value) in before {
            app.storage_mut().set(&key, &value);
        }
        Ok(result?.events)
    }
}

pub struct Account {
    pub chain: Rc<RefCell<Chain>>,
    pub address: Addr,
}

fn refused(log: impl ToString) -> ChainError {
    let log = log.to_string();
    ChainError::Refused { code: 5, log }
}

impl Account {
    /// Sends what is prepared, if its block is the next or it `must` go.
    pub fn launch(&mut self, must: bool) -> Option<Submitted> {
        let mut prepared = self.chain.borrow_mut().prepared.remove(&self.address)?;
        let (contract, height) = {
            let suite = &self.chain.borrow().suite;
            (suite.contract.to_string(), suite.height())
        };
        let is_due = must || prepared.blocks.contains(height + 1);
        if prepared.sent.is_none() && is_due && self.chain.borrow().last_wait <= prepared.patience {
            let (gas, last) = (prepared.gas_limit, prepared.blocks.end - 1);
            prepared.sent = match &prepared.msg {
                ProtocolMsg::Plain(msg) => self.submit(&contract, msg, gas, last).ok(),
                msg => self.submit_other(&contract, msg, gas, last).ok(),
            };
        }
        let sent = prepared.sent.clone();
        (self.chain.borrow_mut().prepared).insert(self.address.clone(), prepared);
        sent
    }

    /// The sequences of its transactions in the mempool.
    fn waiting(&self) -> Vec<u64> {
        let chain = self.chain.borrow();
        let all = (chain.mempool.iter().map(|tx| (&tx.sender, tx.sequence)))
            .chain((chain.other_mempool.iter()).map(|tx| (&tx.sender, tx.sequence)));
        let own = all.filter(|(sender, _)| **sender == self.address);
        own.map(|(_, sequence)| sequence).collect()
    }

    fn pretend(&self, contract: &str, msg: &impl Serialize) -> Result<Simulation, ChainError> {
        let (mut chain, to) = (self.chain.borrow_mut(), Addr::unchecked(contract));
        let height = chain.suite.height();
        chain.simulated.push((height, json!(msg)));
        let gas_used = chain.simulated_gas.ok_or(refused("out of gas"))?;
        let is_open = chain.aborter.as_ref().is_some_and(|it| !it.hides);
        if is_open && chain.aborts(&self.address, &to, msg) {
            return Err(refused("recovered: integer overflow"));
        }
        let events = chain.pretend(&self.address, &to, msg).map_err(refused)?;
        Ok(Simulation { gas_used, events })
    }

    fn sign<M>(&self, msg: M, gas_limit: u64, timeout_height: u64) -> (Tx<M>, Submitted) {
        let used = self.chain.borrow().sequences.get(&self.address).copied();
        let sequence = used.unwrap_or(0) + self.waiting().len() as u64;
        let tx = Tx {
            sender: self.address.clone(),
            msg,
            sequence,
            gas_limit,
            timeout_height,
        };
        let submitted = Submitted {
            hash: format!("{sequence:X}"),
            sequence,
            timeout_height,
            gas_limit,
            fee: gas_limit.into(),
            bytes: Vec::new(),
        };
        (tx, submitted)
    }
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

    fn archives(&self, chain_id: &str) -> Option<Archives> {
        self.chain.borrow().archives.get(chain_id).cloned()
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
        self.chain.borrow_mut().delay(contract, height);
        if let Some(answer) = self.chain.borrow_mut().forgery(contract, msg) {
            return Ok(serde_json::from_value(answer).unwrap());
        }
        if self.chain.borrow().mute == Some(Addr::unchecked(contract)) {
            self.chain.borrow_mut().unanswered.push(height);
            let failures = vec!["no complete reply".into()];
            return Err(ChainError::Unreachable { failures });
        }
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

    fn fee_denom(&self) -> Option<&str> {
        Some(lookout_tests::DENOM)
    }

    fn with_margin(&self, gas: u64) -> u64 {
        gas
    }

    fn simulate(&mut self, contract: &str, msg: &ExecuteMsg) -> Result<Simulation, ChainError> {
        self.pretend(contract, msg)
    }

    fn simulate_other(
        &mut self,
        contract: &str,
        msg: &impl Serialize,
    ) -> Result<Simulation, ChainError> {
        if !self.chain.borrow().simulates_any_message {
            return Err(refused("unknown variant"));
        }
        self.pretend(contract, msg)
    }

    fn submit(
        &mut self,
        _: &str,
        msg: &ExecuteMsg,
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Submitted, ChainError> {
        let (tx, submitted) = self.sign(msg.clone(), gas_limit, timeout_height);
        self.chain.borrow_mut().mempool.push(tx);
        Ok(submitted)
    }

    fn submit_other(
        &mut self,
        contract: &str,
        msg: &impl Serialize,
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Submitted, ChainError> {
        let msg = (Addr::unchecked(contract), json!(msg));
        let (tx, submitted) = self.sign(msg, gas_limit, timeout_height);
        self.chain.borrow_mut().other_mempool.push(tx);
        Ok(submitted)
    }

    fn lead_blocks(&self) -> u64 {
        self.chain.borrow().lead_blocks
    }

    fn is_disputed(&self) -> bool {
        self.chain.borrow().is_disputed
    }

    fn prepare(
        &mut self,
        _: &str,
        msg: &ProtocolMsg,
        gas_limit: u64,
        blocks: Window,
        patience: Duration,
    ) -> Result<(), ChainError> {
        let prepared = Prepared {
            msg: msg.clone(),
            gas_limit,
            blocks,
            patience,
            sent: None,
        };
        let earlier = (self.chain.borrow_mut().prepared).insert(self.address.clone(), prepared);
        assert!(earlier.is_none());
        Ok(())
    }

    fn withdraw(&mut self) -> bool {
        let prepared = &mut self.chain.borrow_mut().prepared;
        prepared.retain(|account, it| *account != self.address || it.sent.is_some());
        !prepared.contains_key(&self.address)
    }

    fn release(&mut self) -> Result<Option<Submitted>, ChainError> {
        let sent = self.launch(true);
        self.chain.borrow_mut().prepared.remove(&self.address);
        Ok(sent)
    }

    fn block_gas_limit(&self) -> Result<Option<u64>, ChainError> {
        Ok(self.chain.borrow().block_gas)
    }

    fn rebroadcast(&mut self, sent: &Submitted) -> Result<(), ChainError> {
        let is_known = self.waiting().contains(&sent.sequence);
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
