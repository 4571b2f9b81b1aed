//! The nodes' enclaves, and the signed headers and storage proofs that they are shown.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use cosmwasm_std::{Addr, Binary, HexBinary};
use cw_multi_test::ContractWrapper;
use lookout_api::config::AttestedRules;
use lookout_api::enclave::Binding;
use lookout_api::limits::MAX_TRUSTING_SECONDS;
use lookout_enclave::host::Host;
use lookout_enclave::mock_chain::MockChain;
use lookout_enclave::wire::{Choice, Unsealed};
use lookout_enclave::{Development, Enclave};
use lookout_nitro::test_root::{AUTHORITY, MEASUREMENT};

use crate::SimError;
use crate::chain::Chain;

pub struct Enclaves {
    pub rules: AttestedRules,
    headers: MockChain,
    /// The embedded chain's time, which the enclaves go by.
    clock: Arc<Mutex<Duration>>,
    hosts: BTreeMap<Addr, Host<Enclave<Development>>>,
}

impl Enclaves {
    /// Deploys the real verifier under the test root. The current block is the checkpoint.
    pub fn deploy(chain: &mut Chain, operator: &Addr) -> Result<Self, SimError> {
        use lookout_nitro_verifier::{contract::*, msg::InstantiateMsg};
        let msg = InstantiateMsg {
            root_sha256: Some(AUTHORITY.root_sha256().into()),
            measurements: vec![MEASUREMENT.into()],
            max_age_seconds: 600,
        };
        let code = Box::new(ContractWrapper::new(execute, instantiate, query));
        let verifier = chain.deploy(operator, "nitro-verifier", code, &msg)?;
        let mut headers = MockChain::new(&chain.id());
        headers.record(chain.height(), chain.time(), BTreeMap::new());
        Ok(Self {
            rules: AttestedRules {
                verifier: verifier.into(),
                checkpoint: headers.checkpoint(chain.height())?,
                trusting_period_seconds: MAX_TRUSTING_SECONDS,
            },
            headers,
            clock: Arc::default(),
            hosts: BTreeMap::new(),
        })
    }

    /// Starts an enclave for `node`, and gives its attestation.
    pub fn start(
        &mut self,
        chain: &Chain,
        contract: &Addr,
        node: &Addr,
    ) -> Result<Binary, SimError> {
        self.set_clock(chain);
        let clock = Arc::clone(&self.clock);
        let now = move || *clock.lock().unwrap_or_else(PoisonError::into_inner);
        let mut host = Host(Enclave::new(Development::with_clock(now)));
        let binding = Binding {
            chain_id: chain.id(),
            contract: contract.into(),
            node: node.into(),
            checkpoint: self.rules.checkpoint.clone(),
            trusting_period_seconds: self.rules.trusting_period_seconds,
        };
        host.start(&self.headers, binding)?;
        let attestation = host.attest()?;
        self.hosts.insert(node.clone(), host);
        Ok(attestation)
    }

    /// Shows the enclave the block before the current one first, as a watcher does.
    pub fn seal(
        &mut self,
        chain: &Chain,
        node: &Addr,
        choice: Choice,
    ) -> Result<HexBinary, SimError> {
        let host = self.hosts.get_mut(node).ok_or(NO_ENCLAVE)?;
        host.advance(&self.headers, chain.height().saturating_sub(1))?;
        Ok(host.seal(choice)?)
    }

    /// Signs the header of the current block, in which nothing may have happened yet.
    pub fn sign_block(&mut self, chain: &Chain, contract: &Addr) {
        self.set_clock(chain);
        let store = MockChain::store_of(contract.as_str(), chain.storage(contract));
        self.headers.record(chain.height(), chain.time(), store);
    }

    pub fn unseal(
        &mut self,
        node: &Addr,
        commitment: HexBinary,
        height: u64,
    ) -> Result<Unsealed, SimError> {
        let host = self.hosts.get_mut(node).ok_or(NO_ENCLAVE)?;
        Ok(host.unseal(&self.headers, commitment, height)?)
    }

    fn set_clock(&self, chain: &Chain) {
        *self.clock.lock().unwrap_or_else(PoisonError::into_inner) = chain.time();
    }
}

const NO_ENCLAVE: SimError = SimError::Missing("the node's enclave");
