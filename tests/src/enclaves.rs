//! Attested mode: the real verifier, and real enclaves that are shown the suite's chain.

use std::time::Duration;

use cosmwasm_std::HexBinary;
use cw_multi_test::{App, ContractWrapper, Executor};
use lookout_api::commitment::Action;
use lookout_api::config::AttestedRules;
use lookout_api::enclave::Binding;
use lookout_api::response::CheckpointResponse;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_enclave::host::Host;
use lookout_enclave::mock_chain::MockChain;
use lookout_enclave::wire::{Choice, Unsealed};
use lookout_enclave::{Development, Enclave};
use lookout_nitro::test_root::{AUTHORITY, MEASUREMENT};
use lookout_nitro_verifier::{contract, msg};

use crate::suite::block_at;
use crate::{GENESIS, PENALTY, START, Sent, Suite, node, owner};

pub const TRUSTING_SECONDS: u32 = 3600;

pub type TestEnclave = Host<Enclave<Development>>;

/// The root that the verifier pins.
#[derive(Clone, Copy)]
pub enum Root {
    Test,
    Aws,
}

impl Root {
    pub(crate) fn deploy(self, app: &mut App) -> AttestedRules {
        let code = ContractWrapper::new(contract::execute, contract::instantiate, contract::query);
        let code = app.store_code(Box::new(code));
        let msg = msg::InstantiateMsg {
            root_sha256: matches!(self, Self::Test).then(|| AUTHORITY.root_sha256().into()),
            measurements: vec![MEASUREMENT.into()],
            max_age_seconds: 600,
        };
        let verifier = app.instantiate_contract(code, owner(), &msg, &[], "verifier", None);
        AttestedRules {
            verifier: verifier.unwrap().into(),
            checkpoint: genesis().checkpoint(GENESIS).unwrap(),
            trusting_period_seconds: TRUSTING_SECONDS,
        }
    }
}

fn genesis() -> MockChain {
    let mut headers = MockChain::new(&block_at(GENESIS).chain_id);
    headers.record(GENESIS, Duration::from_secs(GENESIS), [].into());
    headers
}

/// Its clock stands at the start of round 0, which is near enough for a scenario.
pub fn platform() -> Development {
    Development::with_clock(|| Duration::from_secs(START))
}

impl Suite {
    /// The chain's headers as far as genesis. [`Self::sign_block`] adds to them.
    pub fn headers(&self) -> MockChain {
        genesis()
    }

    /// Adds the current block's header. Call it before the block's transactions.
    pub fn sign_block(&self, headers: &mut MockChain) {
        let store = MockChain::store_of(self.contract.as_str(), self.storage());
        headers.record(self.height(), Duration::from_secs(self.height()), store);
    }

    /// What the contract expects of a node's enclave.
    pub fn binding(&self, number: usize) -> Binding {
        let CheckpointResponse { checkpoint } = self.query(QueryMsg::Checkpoint {});
        Binding {
            chain_id: self.app.block_info().chain_id,
            contract: self.contract.to_string(),
            node: node(number).into(),
            checkpoint,
            trusting_period_seconds: TRUSTING_SECONDS,
        }
    }

    /// Starts an enclave on whichever chain the binding names.
    pub fn start_enclave(&self, headers: &MockChain, binding: Binding) -> TestEnclave {
        let mut enclave = Host(Enclave::new(platform()));
        enclave.start(headers, binding).unwrap();
        enclave
    }

    pub fn register(&mut self, number: usize, enclave: &mut TestEnclave) -> Sent {
        let attestation = enclave.attest().unwrap();
        self.send(
            &node(number),
            &ExecuteMsg::RegisterEnclave {
                node: None,
                attestation,
            },
        )
    }

    /// A node starts an enclave, registers it, and stakes 10 λ.
    pub fn join(&mut self, number: usize) -> TestEnclave {
        let mut enclave = self.start_enclave(&genesis(), self.binding(number));
        self.register(number, &mut enclave).unwrap();
        self.stake(number, 10 * PENALTY).unwrap();
        enclave
    }

    /// Commits through the enclave, in the suite's commit window of 3 blocks.
    pub fn commit_sealed(
        &mut self,
        number: usize,
        enclave: &mut TestEnclave,
        action: &Action,
    ) -> HexBinary {
        let choice = Choice {
            round: self.round().round,
            evidence_hash: action.evidence_hash(),
            commit_blocks: 3,
        };
        enclave
            .advance(&self.latest_headers(), self.height())
            .unwrap();
        let commitment = enclave.seal(choice).unwrap();
        self.commit_bytes(number, &commitment).unwrap();
        commitment
    }

    /// Has the enclave open a commitment on the current block's header.
    pub fn unseal(&self, enclave: &mut TestEnclave, commitment: HexBinary) -> Unsealed {
        (enclave.unseal(&self.latest_headers(), commitment, self.height())).unwrap()
    }

    /// Genesis, and the current block.
    pub fn latest_headers(&self) -> MockChain {
        let mut headers = genesis();
        self.sign_block(&mut headers);
        headers
    }

    pub fn reveal_signed(&mut self, number: usize, action: &Action, unsealed: &Unsealed) -> Sent {
        let msg = ExecuteMsg::Reveal {
            node: None,
            action: action.clone(),
            nonce: unsealed.nonce.clone(),
            signature: Some(unsealed.signature.clone()),
        };
        self.send(&node(number), &msg)
    }
}
