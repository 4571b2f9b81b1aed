//! The chain that is watched, and endpoints that serve its past more or less well.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, MutexGuard};

use cosmwasm_std::Timestamp;
use lookout_light::mock::{MockChain, Powers, Stores};
use lookout_light::{SignedHeader, StorageProof, Validator, time_of};
use lookout_node::chain::ChainError;
use lookout_node::facts::Archive;

/// Its blocks are made a second apart.
pub struct Past {
    pub chain: MockChain,
    /// What the next header will seal.
    pub stores: Stores,
    /// Signing is slow, and each watcher asks for each block.
    signed: BTreeMap<u64, SignedHeader>,
}

impl Past {
    pub fn new(chain: MockChain, stores: Stores) -> Self {
        let signed = BTreeMap::new();
        Self {
            chain,
            stores,
            signed,
        }
    }

    pub fn record(&mut self, height: u64, second: u64) {
        (self.chain).record(height, Timestamp::from_seconds(second), self.stores.clone());
    }

    /// Each of the four validators voted for that block so many seconds after its header's time.
    pub fn delay_votes(&mut self, height: u64, delays: [u64; 4]) {
        let header = self.chain.header(height).unwrap();
        let time = time_of(header.time);
        let vote = |number| Some(time.plus_seconds(delays[usize::from(number) - 1]));
        let block = self.chain.sign(header, vote).unwrap();
        self.signed.insert(height, block.signed_header);
    }

    fn signed_header(&mut self, height: u64) -> SignedHeader {
        let sign = || self.chain.light_block(height).unwrap().signed_header;
        self.signed.entry(height).or_insert_with(sign).clone()
    }
}

/// Four equal validators, none of which is in another generation. A chain starts with generation 0.
pub fn generation(number: u8) -> Powers {
    (1..=4).map(|each| (10 * number + each, 10)).collect()
}

#[derive(Default)]
pub struct Faults {
    pub lowest_header: u64,
    /// The lowest header whose state it can prove.
    pub lowest_state: u64,
    /// It has no block after this one.
    pub stuck_at: Option<u64>,
    /// A key that it refuses to prove.
    pub withheld: Option<Vec<u8>>,
}

#[derive(Clone)]
pub struct Endpoint {
    past: Arc<Mutex<Past>>,
    faults: Arc<Mutex<Faults>>,
    /// The headers whose state it has been asked about.
    asked: Arc<Mutex<BTreeSet<u64>>>,
}

impl Endpoint {
    pub fn new(past: Past) -> Self {
        Self {
            past: Arc::new(Mutex::new(past)),
            faults: Arc::default(),
            asked: Arc::default(),
        }
    }

    pub fn past(&self) -> MutexGuard<'_, Past> {
        self.past.lock().unwrap()
    }

    pub fn faults(&self) -> MutexGuard<'_, Faults> {
        self.faults.lock().unwrap()
    }

    pub fn asked(&self) -> BTreeSet<u64> {
        self.asked.lock().unwrap().clone()
    }

    fn require(&self, height: u64, lowest: impl Fn(&Faults) -> u64) -> Result<(), ChainError> {
        let lowest = lowest(&self.faults());
        match (lowest..=self.height()?).contains(&height) {
            true => Ok(()),
            false => Err(refused(format!("height {height} is not kept"))),
        }
    }
}

fn refused(log: impl ToString) -> ChainError {
    let log = log.to_string();
    ChainError::Refused { code: 18, log }
}

impl Archive for Endpoint {
    fn height(&self) -> Result<u64, ChainError> {
        let stuck_at = self.faults().stuck_at;
        Ok(stuck_at.unwrap_or_else(|| self.past().chain.height()))
    }

    fn signed_header(&self, height: u64) -> Result<SignedHeader, ChainError> {
        self.require(height, |it| it.lowest_header)?;
        Ok(self.past().signed_header(height))
    }

    fn validators(&self, height: u64) -> Result<Vec<Validator>, ChainError> {
        Ok(self.past().chain.validators(height))
    }

    fn prove(&self, store: &str, key: &[u8], height: u64) -> Result<StorageProof, ChainError> {
        self.asked.lock().unwrap().insert(height + 1);
        self.require(height + 1, |it| it.lowest_state)?;
        if self.faults().withheld.as_deref() == Some(key) {
            return Err(refused("that key is not served"));
        }
        self.past().chain.prove(store, key, height).map_err(refused)
    }
}
