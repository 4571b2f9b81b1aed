//! The [`Link`] that a running watcher uses.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use lookout_api::{ExecuteMsg, ProtocolMsg};
use lookout_enclave::host::Prover;
use lookout_game::Window;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Network;
use super::memo::Memo;
use super::question::Question;
use super::tip::Anchors;
use crate::chain::{
    ChainError, Dispatcher, Fate, Launch, Msg, Order, Patience, Receipt, Rpc, Simulation,
    Submitted, Waited, read_reply,
};
use crate::facts::Archives;
use crate::watch::view::View;
use crate::watch::{Link, Live, Post, Result, bundled};

/// ABCI's height for the latest block.
const LATEST: u64 = 0;
/// How many blocks ahead a duty is prepared through a quick endpoint.
const LEAD_BLOCKS: u64 = 3;
/// The most round trips that a step should take. A slow endpoint needs that much more lead.
const STEP_TRIPS: u32 = 10;
/// How many sent orders are kept. Far fewer are ever on their way at once.
const ORDERS: usize = 64;

pub(in crate::watch) struct Wire {
    pub network: Arc<Network>,
    live: Live,
    memo: RefCell<Memo>,
    waited: Waited,
    /// Whether the last transaction with a receipt ran out of gas.
    has_starved: bool,
    launch: Option<Launch>,
    /// With their timeout heights, by the hash that each was first known under.
    orders: HashMap<String, (u64, Order)>,
}

impl Wire {
    /// Returns once an endpoint has served a block. `reads_evidence` has the validator asked with each,
    /// unless it is a state validator.
    pub fn open(
        live: Live,
        (contract, node): (&str, Option<&str>),
        reads_evidence: bool,
        poll: Duration,
    ) -> Result<(Self, Post)> {
        let mut wire = Self {
            network: Arc::new(Network::new(&live.sender, contract, poll)?),
            live,
            memo: RefCell::default(),
            waited: Waited::default(),
            has_starved: false,
            launch: None,
            orders: HashMap::new(),
        };
        // Until a step says otherwise.
        wire.network.expect_stake(0);
        let post = Post::find(&wire, contract, node, LATEST)?;
        let view = View::new(&mut wire, &post, LATEST);
        let reads_evidence = reads_evidence && bundled::state_validator(&view)?.is_none();
        wire.network.follow(&Anchors::new(&post, reads_evidence)?);
        (wire.network).require_block(0, 2 * wire.live.config.timeout())?;
        Ok((wire, post))
    }

    /// Looks as long as it takes for the receipt of `tx`, which has landed in `blocks`.
    pub fn trace(
        &self,
        tx: &Submitted,
        blocks: RangeInclusive<u64>,
    ) -> Result<Option<Receipt>, ChainError> {
        let order = self.order_of(tx)?;
        match Dispatcher::receipt(self.rpc(), order) {
            Ok(Some(receipt)) => Ok(Some(receipt)),
            _ => (self.rpc()).scan(&order.hashes(), blocks),
        }
    }

    /// Of the prepared message, if an endpoint has taken it.
    pub fn launched_hash(&self) -> Option<String> {
        self.launch.as_ref()?.order.hashes().pop()
    }

    pub fn rpc(&self) -> &Rpc {
        &self.network.rpc
    }

    /// How many whole blocks a step may take.
    fn blocks_per_step(&self) -> u64 {
        (self.round_trip() * STEP_TRIPS).div_duration_f64(self.network.heads.interval()) as u64
    }

    fn order(
        &self,
        contract: &str,
        msg: &impl Serialize,
        gas_limit: u64,
        last_height: u64,
    ) -> Result<Order, ChainError> {
        let msg = Msg::execute(contract, msg, vec![])?;
        self.network.dispatcher.order(msg, gas_limit, last_height)
    }

    fn keep(&mut self, order: Order, tx: Submitted) -> Submitted {
        let oldest = self.orders.iter().min_by_key(|(_, (height, _))| *height);
        if let Some(hash) = oldest
            .filter(|_| self.orders.len() >= ORDERS)
            .map(|it| it.0.clone())
        {
            self.orders.remove(&hash);
        }
        (self.orders).insert(tx.hash.clone(), (tx.timeout_height, order));
        tx
    }

    fn order_of(&self, tx: &Submitted) -> Result<&Order, ChainError> {
        let order = self.orders.get(&tx.hash).map(|(_, order)| order);
        order.ok_or_else(|| ChainError::encode(format!("{} was not sent from here", tx.hash)))
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        self.network.heads.close();
    }
}

impl Link for Wire {
    fn chain_id(&self) -> &str {
        self.live.chain_id()
    }

    fn address(&self) -> &str {
        self.live.address()
    }

    fn query<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
        height: u64,
    ) -> Result<T, ChainError> {
        let question = Question::new(contract, msg)?;
        let answer = match height {
            LATEST => question.put(self.rpc(), LATEST),
            _ => (self.memo.borrow_mut()).get(&self.network, question, height),
        };
        read_reply(contract, &answer?)
    }

    fn query_briefly<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
        height: u64,
        timeout: Duration,
    ) -> Result<T, ChainError> {
        (self.rpc().briefly(timeout)).query_contract(contract, msg, Some(height))
    }

    fn prefetch(&self, contract: &str, msg: &impl Serialize, height: u64) {
        if let Ok(question) = Question::new(contract, msg) {
            (self.memo.borrow_mut()).prefetch(&self.network, question, height);
        }
    }

    fn round_trip(&self) -> Duration {
        self.rpc().usual()
    }

    fn prover(&self) -> &impl Prover {
        self.rpc()
    }

    fn archives(&self, chain_id: &str) -> Option<Archives> {
        (chain_id == self.chain_id()).then(|| Archives::of(self.rpc()))
    }

    fn fee_balance(&self) -> Result<u128, ChainError> {
        (self.rpc()).balance(self.address(), self.live.config.gas_price.denom())
    }

    fn fee(&self, gas_limit: u64) -> u128 {
        self.network.dispatcher.price().fee(gas_limit)
    }

    fn fee_denom(&self) -> Option<&str> {
        self.live.fee_denom()
    }

    fn with_margin(&self, gas: u64) -> u64 {
        self.live.with_margin(gas)
    }

    fn simulate(&mut self, contract: &str, msg: &ExecuteMsg) -> Result<Simulation, ChainError> {
        self.simulate_other(contract, msg)
    }

    fn simulate_other(
        &mut self,
        contract: &str,
        msg: &impl Serialize,
    ) -> Result<Simulation, ChainError> {
        let msg = Msg::execute(contract, msg, vec![])?;
        self.network
            .dispatcher
            .simulate(self.rpc(), msg, self.has_starved)
    }

    fn simulate_briefly(
        &mut self,
        contract: &str,
        msg: &ProtocolMsg,
        height: u64,
    ) -> Result<Simulation, ChainError> {
        let (msg, network) = (Msg::execute(contract, msg, vec![])?, &self.network);
        let simulate = |brief: &Rpc| network.dispatcher.simulate(brief, msg, self.has_starved);
        self.waited.briefly(&network.rpc, height, simulate)
    }

    fn submit(
        &mut self,
        contract: &str,
        msg: &ExecuteMsg,
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Submitted, ChainError> {
        self.submit_other(contract, msg, gas_limit, timeout_height)
    }

    fn submit_other(
        &mut self,
        contract: &str,
        msg: &impl Serialize,
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Submitted, ChainError> {
        let order = self.order(contract, msg, gas_limit, timeout_height)?;
        let tx = self.network.dispatcher.send(&order)?;
        Ok(self.keep(order, tx))
    }

    fn is_disputed(&self) -> bool {
        self.network.dispute().is_some()
    }

    fn lead_blocks(&self) -> u64 {
        LEAD_BLOCKS + self.blocks_per_step()
    }

    fn prepare(
        &mut self,
        contract: &str,
        msg: &ProtocolMsg,
        gas_limit: u64,
        Window { start, end }: Window,
        patience: Duration,
    ) -> Result<(), ChainError> {
        let order = self.order(contract, msg, gas_limit, end - 1)?;
        // A new transaction takes a step and a block, and should have one more block to spare.
        let deadline = end.saturating_sub(self.blocks_per_step() + 2);
        let patience = Patience {
            wait: if deadline >= start {
                patience
            } else {
                Duration::MAX
            },
            deadline,
        };
        self.launch = Some((self.network.dispatcher).prepare(order, start..end, patience));
        Ok(())
    }

    /// In a dispute, the endpoint that says there is nothing to send may be the one that lies.
    fn withdraw(&mut self) -> bool {
        let is_trusted = !self.is_disputed();
        self.launch.take_if(|it| is_trusted && it.withdraw());
        self.launch.is_none()
    }

    fn release(&mut self) -> Result<Option<Submitted>, ChainError> {
        if (self.launch.take_if(|it| it.is_stale() && it.withdraw())).is_some() {
            return Ok(None);
        }
        let launch =
            (self.launch.take()).ok_or_else(|| ChainError::encode("nothing is prepared"))?;
        let order = launch.order.clone();
        let tx = launch.release()?;
        Ok(Some(self.keep(order, tx)))
    }

    fn rebroadcast(&mut self, tx: &Submitted) -> Result<(), ChainError> {
        self.network.dispatcher.offer_again(self.order_of(tx)?)
    }

    fn fate(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError> {
        let order = self.order_of(tx)?.clone();
        let fate = self.network.dispatcher.fate(&order, height)?;
        if !matches!(fate, Fate::Spent(_)) {
            return Ok(fate);
        }
        let look_up = |brief: &Rpc| Dispatcher::receipt(brief, &order);
        let receipt = (self.waited.briefly(&self.network.rpc, height, look_up)).unwrap_or(None);
        self.has_starved = receipt
            .as_ref()
            .map_or(self.has_starved, Receipt::is_out_of_gas);
        Ok(Fate::Spent(receipt))
    }

    fn block_gas_limit(&self) -> Result<Option<u64>, ChainError> {
        self.rpc().widest_gas_limit(self.network.height())
    }

    fn contract_version(&self, contract: &str) -> Result<Option<String>, ChainError> {
        self.live.contract_version(contract)
    }
}
