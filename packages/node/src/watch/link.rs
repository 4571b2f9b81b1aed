//! All that the watcher needs of a chain.

use std::time::Duration;

use lookout_api::{ExecuteMsg, ProtocolMsg};
use lookout_enclave::host::Prover;
use lookout_game::Window;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::chain::{ChainError, Fate, Msg, Sender, Simulation, Submitted};
use crate::config::ChainConfig;
use crate::facts::Archives;

/// A chain and an account on it. [`Live`] is the real one; tests put an embedded chain here.
pub trait Link {
    fn chain_id(&self) -> &str;

    /// The account that signs and pays.
    fn address(&self) -> &str;

    /// Asks a contract, in the state after block `height`.
    fn query<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
        height: u64,
    ) -> Result<T, ChainError>;

    /// As [`Self::query`], for a contract that may stall or answer nonsense on purpose. It gives up
    /// after `timeout`, and blames no endpoint.
    fn query_briefly<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
        height: u64,
        _timeout: Duration,
    ) -> Result<T, ChainError> {
        self.query(contract, msg, height)
    }

    /// A hint that [`Self::query`] will soon ask this, so that several queries can share a round trip.
    fn prefetch(&self, _contract: &str, _msg: &impl Serialize, _height: u64) {}

    /// How long an ordinary request takes, if that is known.
    fn round_trip(&self) -> Duration {
        Duration::ZERO
    }

    /// The chain's signed headers and storage proofs.
    fn prover(&self) -> &impl Prover;

    /// The past blocks of the chain with this id, for a state validator. `None` if they are out of reach.
    fn archives(&self, _chain_id: &str) -> Option<Archives> {
        None
    }

    /// What the account has left to pay fees with.
    fn fee_balance(&self) -> Result<u128, ChainError>;

    fn fee(&self, gas_limit: u64) -> u128;

    /// The denomination of fees, if that is known.
    fn fee_denom(&self) -> Option<&str> {
        None
    }

    /// Adds the configured margin to a simulated amount of gas.
    fn with_margin(&self, gas: u64) -> u64;

    /// Runs the message as if in the latest block.
    fn simulate(&mut self, contract: &str, msg: &ExecuteMsg) -> Result<Simulation, ChainError>;

    /// As [`Self::simulate`], for any message. Without it and [`Self::submit_other`] the watcher
    /// cannot send `without_notices`.
    fn simulate_other(
        &mut self,
        contract: &str,
        _msg: &impl Serialize,
    ) -> Result<Simulation, ChainError> {
        let reason = format!("this link cannot simulate such a message to {contract}");
        Err(ChainError::Encode { reason })
    }

    /// For a message that may call a subscriber, which can make a simulation slow or large on purpose.
    /// It gives up in time for the block after `height`, and blames no endpoint.
    fn simulate_briefly(
        &mut self,
        contract: &str,
        msg: &ProtocolMsg,
        _height: u64,
    ) -> Result<Simulation, ChainError> {
        match msg {
            ProtocolMsg::Plain(msg) => self.simulate(contract, msg),
            msg => self.simulate_other(contract, msg),
        }
    }

    /// Returns once the transaction is in a mempool. It cannot land after `timeout_height`.
    fn submit(
        &mut self,
        contract: &str,
        msg: &ExecuteMsg,
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Submitted, ChainError>;

    /// As [`Self::submit`], for any message to any contract. Without it nothing can be reported.
    fn submit_other(
        &mut self,
        contract: &str,
        _msg: &impl Serialize,
        _gas_limit: u64,
        _timeout_height: u64,
    ) -> Result<Submitted, ChainError> {
        let reason = format!("this link sends only to the protocol, and not to {contract}");
        Err(ChainError::Encode { reason })
    }

    /// Whether two endpoints have lately given different answers, so that any one answer may be false.
    fn is_disputed(&self) -> bool {
        false
    }

    /// How many blocks before the last one a duty is handed to [`Self::prepare`]. With 0, none is.
    fn lead_blocks(&self) -> u64 {
        0
    }

    /// Signs a message, and sends it by itself the moment that the block before `blocks` is announced. It
    /// cannot land after them. Only one is prepared at a time. A block that takes longer than `patience`
    /// puts it out of date, and then it is held back if there is time to make another.
    fn prepare(
        &mut self,
        _contract: &str,
        _msg: &ProtocolMsg,
        _gas_limit: u64,
        _blocks: Window,
        _patience: Duration,
    ) -> Result<(), ChainError> {
        Err(ChainError::encode("this link prepares nothing"))
    }

    /// Gives up the prepared message. False if it has gone out, or must.
    fn withdraw(&mut self) -> bool {
        true
    }

    /// Sends the prepared message unless it has gone out, and returns as [`Self::submit`] does.
    /// `None` if it was held back, and then no endpoint has seen it.
    fn release(&mut self) -> Result<Option<Submitted>, ChainError> {
        Err(ChainError::encode("this link prepares nothing"))
    }

    fn rebroadcast(&mut self, tx: &Submitted) -> Result<(), ChainError>;

    fn fate(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError>;

    /// `None` if blocks have no limit, or it is not known.
    fn block_gas_limit(&self) -> Result<Option<u64>, ChainError> {
        Ok(None)
    }

    /// The version that a contract has recorded for itself with cw2, if that is known.
    fn contract_version(&self, _contract: &str) -> Result<Option<String>, ChainError> {
        Ok(None)
    }
}

/// A chain reached over RPC, one request at a time. [`Assignment`](super::Assignment) builds on it.
pub struct Live {
    pub sender: Sender,
    pub config: ChainConfig,
}

impl Link for Live {
    fn chain_id(&self) -> &str {
        self.config.id.as_str()
    }

    fn address(&self) -> &str {
        self.sender.address()
    }

    fn query<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
        height: u64,
    ) -> Result<T, ChainError> {
        (self.sender.rpc()).query_contract(contract, msg, Some(height))
    }

    fn query_briefly<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
        height: u64,
        timeout: Duration,
    ) -> Result<T, ChainError> {
        (self.sender.rpc().briefly(timeout)).query_contract(contract, msg, Some(height))
    }

    fn prover(&self) -> &impl Prover {
        self.sender.rpc()
    }

    fn archives(&self, chain_id: &str) -> Option<Archives> {
        (chain_id == self.chain_id()).then(|| Archives::of(self.sender.rpc()))
    }

    fn fee_balance(&self) -> Result<u128, ChainError> {
        (self.sender.rpc()).balance(self.address(), self.config.gas_price.denom())
    }

    fn fee(&self, gas_limit: u64) -> u128 {
        self.config.gas_price.fee(gas_limit)
    }

    fn fee_denom(&self) -> Option<&str> {
        Some(self.config.gas_price.denom())
    }

    fn with_margin(&self, gas: u64) -> u64 {
        self.config.adjusted(gas)
    }

    fn simulate(&mut self, contract: &str, msg: &ExecuteMsg) -> Result<Simulation, ChainError> {
        self.simulate_other(contract, msg)
    }

    fn simulate_other(
        &mut self,
        contract: &str,
        msg: &impl Serialize,
    ) -> Result<Simulation, ChainError> {
        (self.sender).simulate(&[Msg::execute(contract, msg, vec![])?])
    }

    fn simulate_briefly(
        &mut self,
        contract: &str,
        msg: &ProtocolMsg,
        height: u64,
    ) -> Result<Simulation, ChainError> {
        let msgs = [Msg::execute(contract, msg, vec![])?];
        self.sender.simulate_briefly(&msgs, height)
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
        let msgs = [Msg::execute(contract, msg, vec![])?];
        self.sender.submit(&msgs, gas_limit, timeout_height)
    }

    fn rebroadcast(&mut self, tx: &Submitted) -> Result<(), ChainError> {
        self.sender.rebroadcast(tx)?;
        self.sender.rpc().spread(&tx.bytes);
        Ok(())
    }

    fn fate(&mut self, tx: &Submitted, height: u64) -> Result<Fate, ChainError> {
        self.sender.fate_briefly(tx, height)
    }

    fn block_gas_limit(&self) -> Result<Option<u64>, ChainError> {
        self.sender.rpc().block_gas_limit()
    }

    fn contract_version(&self, contract: &str) -> Result<Option<String>, ChainError> {
        let entry = (self.sender.rpc()).contract_entry(contract, cw2::CONTRACT.as_slice())?;
        let recorded = serde_json::from_slice::<cw2::ContractVersion>(&entry).ok();
        Ok(recorded.map(|recorded| recorded.version))
    }
}
