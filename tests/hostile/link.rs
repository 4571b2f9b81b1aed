//! A watcher's view of the chain, and of its source of reports.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use cosmwasm_std::{Addr, Binary};
use lookout_api::{ExecuteMsg, ProtocolMsg};
use lookout_enclave::host::Prover;
use lookout_enclave::{LightBlock, StorageProof, host};
use lookout_game::Window;
use lookout_node::chain::{ChainError, Fate, Simulation, Submitted};
use lookout_node::facts::Archives;
use lookout_node::watch::Link;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::chain::{BLOCK_GAS, CHAIN_ID, Chain, Ticket, Tx};
use crate::gas::Manner;
use crate::state::Endpoint;

/// The latest report that a watcher has been given.
pub type Inbox = Rc<RefCell<Option<Binary>>>;

#[derive(Clone)]
pub struct Account {
    pub chain: Rc<RefCell<Chain>>,
    pub address: Addr,
    /// Answers the `evidence` query in the validator's place. An outside source is polled by a
    /// thread, and a seed would then not decide the history.
    pub reports: Option<Inbox>,
    /// Of the chain that a state validator watches.
    pub endpoint: Option<Endpoint>,
    /// How far ahead it prepares its duties.
    pub lead_blocks: u64,
    /// The contract, the message, its gas and its last height.
    pub prepared: Option<(String, ProtocolMsg, u64, u64)>,
}

impl Account {
    fn tx(
        &self,
        contract: &str,
        msg: &impl Serialize,
        manner: Manner,
        ticket: Option<Ticket>,
    ) -> Tx {
        Tx {
            sender: self.address.clone(),
            contract: Addr::unchecked(contract),
            msg: json!(msg),
            manner,
            ticket,
        }
    }

    /// The sequences of the account's transactions in the mempool.
    fn waiting(&self) -> Vec<u64> {
        let chain = self.chain.borrow();
        let own = chain.mempool.iter().filter(|tx| tx.sender == self.address);
        own.filter_map(|tx| Some(tx.ticket?.sequence)).collect()
    }
}

fn refused(log: impl Into<String>) -> ChainError {
    let log = log.into();
    ChainError::Refused { code: 5, log }
}

impl Prover for Account {
    fn light_block(&self, height: u64) -> host::Result<LightBlock> {
        self.chain.borrow().headers.light_block(height)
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
        let endpoint = self.endpoint.clone().filter(|it| it.serves(chain_id));
        endpoint.map(Archives::new)
    }

    fn chain_id(&self) -> &str {
        CHAIN_ID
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
        let chain = self.chain.borrow();
        assert_eq!(height, chain.height());
        match &self.reports {
            Some(inbox) if json!(msg).get("evidence").is_some() => {
                Ok(T::deserialize(json!({ "evidence": *inbox.borrow() })).unwrap())
            }
            _ => chain.try_query(contract, msg).map_err(refused),
        }
    }

    fn fee_balance(&self) -> Result<u128, ChainError> {
        Ok(u128::MAX)
    }

    fn fee(&self, gas_limit: u64) -> u128 {
        gas_limit.into()
    }

    /// The default `gas_adjustment`.
    fn with_margin(&self, gas: u64) -> u64 {
        gas * 13 / 10
    }

    fn block_gas_limit(&self) -> Result<Option<u64>, ChainError> {
        Ok(Some(BLOCK_GAS))
    }

    fn simulate(&mut self, contract: &str, msg: &ExecuteMsg) -> Result<Simulation, ChainError> {
        self.simulate_other(contract, msg)
    }

    fn simulate_other(
        &mut self,
        contract: &str,
        msg: &impl Serialize,
    ) -> Result<Simulation, ChainError> {
        let tx = self.tx(contract, msg, Manner::Simulated, None);
        let outcome = self.chain.borrow_mut().simulate(&tx);
        Ok(Simulation {
            gas_used: outcome.gas_used,
            events: outcome.result.map_err(refused)?,
        })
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
        if gas_limit > BLOCK_GAS {
            return Err(refused("gas wanted is greater than max gas"));
        }
        let used = self.chain.borrow().receipts(&self.address).len();
        let sequence = (used + self.waiting().len()) as u64;
        let ticket = Ticket {
            sequence,
            gas_limit,
            timeout_height,
        };
        let tx = self.tx(contract, msg, Manner::Plain, Some(ticket));
        self.chain.borrow_mut().mempool.push_back(tx);
        Ok(Submitted {
            hash: sequence.to_string(),
            sequence,
            timeout_height,
            gas_limit,
            fee: gas_limit.into(),
            bytes: Vec::new(),
        })
    }

    fn lead_blocks(&self) -> u64 {
        self.lead_blocks
    }

    fn prepare(
        &mut self,
        contract: &str,
        msg: &ProtocolMsg,
        gas_limit: u64,
        blocks: Window,
        _patience: Duration,
    ) -> Result<(), ChainError> {
        self.prepared = Some((contract.into(), msg.clone(), gas_limit, blocks.end - 1));
        Ok(())
    }

    fn withdraw(&mut self) -> bool {
        self.prepared = None;
        true
    }

    /// The watcher is stepped after every block, so this comes when the announcement would.
    fn release(&mut self) -> Result<Option<Submitted>, ChainError> {
        let (contract, msg, gas_limit, last_height) = self.prepared.take().unwrap();
        (self.submit_other(&contract, &msg, gas_limit, last_height)).map(Some)
    }

    fn rebroadcast(&mut self, sent: &Submitted) -> Result<(), ChainError> {
        let is_known = self.waiting().contains(&sent.sequence);
        is_known.then_some(()).ok_or(refused("sequence mismatch"))
    }

    fn fate(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError> {
        let chain = self.chain.borrow();
        let receipt = chain.receipts(&self.address).get(tx.sequence as usize);
        Ok(match receipt {
            Some(receipt) => Fate::Spent(Some(receipt.clone())),
            None if height >= tx.timeout_height => Fate::Expired,
            None => Fate::Pending,
        })
    }
}
