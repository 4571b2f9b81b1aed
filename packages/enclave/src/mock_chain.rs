//! Signed headers and storage proofs for a chain that has no consensus, such as cw-multi-test's.
//! The enclave checks them with the code that checks a real chain's.

use std::collections::BTreeMap;
use std::time::Duration;

use cosmwasm_std::Timestamp;
use lookout_api::enclave::Checkpoint;
use lookout_light::mock;

use crate::host::{HostError, Prover, Result};
use crate::{LightBlock, STORE, StorageProof};

/// Each validator's number, which seeds its key, and its voting power.
pub type Powers = Vec<(u8, u32)>;

/// A chain whose only store is wasmd's.
pub struct MockChain(mock::MockChain);

impl MockChain {
    /// It has four equal validators.
    pub fn new(id: &str) -> Self {
        Self(mock::MockChain::new(id))
    }

    pub fn change_validators(&mut self, from_height: u64, powers: Powers) {
        self.0.change_validators(from_height, powers);
    }

    /// Block `height` was made at `time`, on top of a `wasm` store with these entries.
    pub fn record(&mut self, height: u64, time: Duration, store: BTreeMap<Vec<u8>, Vec<u8>>) {
        let time = Timestamp::from_nanos(time.as_nanos().try_into().unwrap_or(u64::MAX));
        self.0.record(height, time, [(STORE.into(), store)].into());
    }

    /// A contract's entries, under the keys that wasmd gives them.
    pub fn store_of(
        contract: &str,
        entries: impl IntoIterator<Item = (Vec<u8>, Vec<u8>)>,
    ) -> BTreeMap<Vec<u8>, Vec<u8>> {
        let address = bech32::decode(contract)
            .map(|(_, bytes)| bytes)
            .unwrap_or_default();
        let place = |(key, value): (Vec<u8>, _)| ([&[3], address.as_slice(), &key].concat(), value);
        entries.into_iter().map(place).collect()
    }

    pub fn checkpoint(&self, height: u64) -> Result<Checkpoint> {
        let header = self.0.header(height).map_err(no_proof(height))?;
        let hash = header.hash().as_bytes().into();
        Ok(Checkpoint { height, hash })
    }
}

impl Prover for MockChain {
    fn light_block(&self, height: u64) -> Result<LightBlock> {
        self.0.light_block(height).map_err(no_proof(height))
    }

    fn storage_proof(&self, key: &[u8], height: u64) -> Result<StorageProof> {
        self.0.prove(STORE, key, height).map_err(no_proof(height))
    }
}

fn no_proof<E: ToString>(height: u64) -> impl Fn(E) -> HostError {
    move |reason| HostError::no_proof(height, reason)
}
