mod headers;
mod opening;
mod socket;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use cosmwasm_std::HexBinary;
use cosmwasm_std::testing::MockApi;
use lookout_api::commitment::{Commitment, Published};
use lookout_api::enclave::Binding;
use lookout_enclave::host::{Host, HostError, Prover};
use lookout_enclave::mock_chain::MockChain;
use lookout_enclave::wire::{Choice, Request, Unsealed};
use lookout_enclave::{Development, Enclave, LightBlock, Refusal};

const CHAIN: &str = "test-1";
const NODE: &str = "node";
/// As long before the commit as a seal may be.
const CHECKPOINT: u64 = 17;
const TRUSTING_SECONDS: u32 = 10_000;
/// The commitment is stored at this height, and N_commit is 3.
const COMMITTED: u64 = 20;
const OPENS: u64 = 23;
const CHOICE: Choice = Choice {
    round: 7,
    evidence_hash: Some([9; 32]),
    commit_blocks: 3,
};

fn address(name: &str) -> String {
    MockApi::default().addr_make(name).into()
}

/// Block H is made at second H.
fn new_chain(id: &str) -> MockChain {
    let mut chain = MockChain::new(id);
    chain.record(1, Duration::from_secs(1), [].into());
    chain
}

fn binding(chain: &MockChain, checkpoint: u64) -> Binding {
    Binding {
        chain_id: CHAIN.into(),
        contract: address("protocol"),
        node: NODE.into(),
        checkpoint: chain.checkpoint(checkpoint).unwrap(),
        trusting_period_seconds: TRUSTING_SECONDS,
    }
}

/// Stores `value` at [`COMMITTED`], among other entries.
fn store(chain: &mut MockChain, contract: &str, key: Vec<u8>, value: Vec<u8>) {
    let others = (0..10).map(|number| (vec![number * 25], vec![number]));
    let entries = MockChain::store_of(&address(contract), others.chain([(key, value)]));
    chain.record(COMMITTED + 1, Duration::from_secs(COMMITTED + 1), entries);
}

#[track_caller]
fn refusal<T: std::fmt::Debug>(result: Result<T, HostError>) -> Refusal {
    match result {
        Err(HostError::Refused(refusal)) => refusal,
        other => panic!("not a refusal: {other:?}"),
    }
}

/// An enclave that has started from the checkpoint and sealed [`CHOICE`].
struct Rig {
    chain: MockChain,
    host: Host<Enclave<Development>>,
    clock: Arc<AtomicU64>,
    commitment: HexBinary,
}

impl Rig {
    fn sealed() -> Self {
        let (chain, clock) = (new_chain(CHAIN), Arc::new(AtomicU64::new(100)));
        let seconds = Arc::clone(&clock);
        let platform = Development::with_clock(move || Duration::from_secs(seconds.load(Relaxed)));
        let mut host = Host(Enclave::new(platform));
        host.start(&chain, binding(&chain, CHECKPOINT)).unwrap();
        let commitment = host.seal(CHOICE).unwrap();
        Self {
            chain,
            host,
            clock,
            commitment,
        }
    }

    fn published() -> Self {
        let mut rig = Self::sealed();
        let record = rig.record().to_bytes();
        store(
            &mut rig.chain,
            "protocol",
            Published::storage_key(NODE),
            record,
        );
        rig
    }

    fn record(&self) -> Published {
        Published {
            round: CHOICE.round,
            height: COMMITTED,
            commitment: Commitment(self.commitment.to_array().unwrap()),
            revealed: false,
        }
    }

    fn unseal_at(&mut self, height: u64) -> Result<Unsealed, HostError> {
        self.host
            .unseal(&self.chain, self.commitment.clone(), height)
    }

    /// Asks for the opening on a proof of the host's choosing.
    fn unseal_with(&mut self, prover: &impl Prover, key: &[u8]) -> Result<(), Refusal> {
        let proof = prover.storage_proof(key, OPENS - 1).unwrap();
        let commitment = self.commitment.clone();
        self.host
            .0
            .handle(Request::Unseal { commitment, proof })
            .map(drop)
    }

    fn show(&mut self, block: LightBlock) -> Result<(), Refusal> {
        self.host.0.handle(Request::Advance(block.into())).map(drop)
    }

    fn height(&mut self) -> u64 {
        self.host.status().unwrap().unwrap().height
    }
}
