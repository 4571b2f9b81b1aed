//! The watched chain's validators and signed blocks. They never sign a conflict, but one of them lies
//! about the time.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, RwLock};

use cosmwasm_std::Timestamp;
use fastrand::Rng;
use lookout_light::mock::{MockChain, Powers, Stores};
use lookout_light::{LightBlock, SignedHeader, StorageProof, Trusted, Validator};
use lookout_node::chain::ChainError;
use lookout_node::facts::Archive;

use crate::history::{Tally, count};
use crate::terms::{one_in, pick};

/// How far apart the honest votes for a block may be.
pub const VOTE_SPREAD_MS: u64 = 900;
/// With four or five members, none has a third.
const POWER: RangeInclusive<u32> = 9..=11;
/// A whole set lasts this long at least, so that a route over the maximum age fits in evidence.
const LEAST_TERM_BLOCKS: u64 = 40;

pub type Shared = Arc<RwLock<Consensus>>;

pub struct Consensus {
    id: String,
    pub mock: MockChain,
    blocks: BTreeMap<u64, Block>,
    /// The set that was chosen last.
    powers: Powers,
    /// The number of the validator that joined last.
    newest: u8,
    /// The heights of the last headers of sets that were wholly replaced.
    pub handovers: Vec<u64>,
}

struct Block {
    signed: LightBlock,
    /// When each validator says that it voted.
    votes: BTreeMap<u8, Timestamp>,
}

impl Consensus {
    pub fn new(id: &str, rng: &mut Rng) -> Self {
        let mut consensus = Self {
            id: id.into(),
            mock: MockChain::new(id),
            blocks: BTreeMap::new(),
            powers: Powers::new(),
            newest: 0,
            handovers: Vec::new(),
        };
        consensus.replace_all(rng);
        (consensus.mock).change_validators(0, consensus.powers.clone());
        consensus
    }

    pub fn height(&self) -> u64 {
        self.mock.height()
    }

    /// The header has `time`, and the last honest vote for it is at `made`.
    pub fn seal(
        &mut self,
        height: u64,
        [time, made]: [Timestamp; 2],
        stores: Stores,
        rng: &mut Rng,
        tally: &mut Tally,
    ) {
        let mut vote = |(place, &(number, _)): (usize, &(u8, u32))| {
            let honest = made
                .minus_nanos(rng.u64(..=VOTE_SPREAD_MS) * 1_000_000)
                .max(time);
            let lies = [honest, time, made.plus_seconds(100)];
            (number, if place == 0 { pick(rng, &lies) } else { honest })
        };
        let votes = BTreeMap::from_iter(self.powers.iter().enumerate().map(&mut vote));
        self.elect(height, rng, tally);
        self.mock.record(height, time, stores);
        let header = self.mock.header(height).unwrap();
        let signed = self
            .mock
            .sign(header, |number| votes.get(&number).copied())
            .unwrap();
        self.blocks.insert(height, Block { signed, votes });
    }

    /// With every vote.
    pub fn block(&self, height: u64) -> &LightBlock {
        &self.blocks[&height].signed
    }

    /// With the vote of one validator left out.
    pub fn block_less_a_vote(&self, height: u64, rng: &mut Rng) -> LightBlock {
        let Block { signed, votes } = &self.blocks[&height];
        let absent = rng.choice(votes.keys()).copied();
        let vote = |number| (Some(number) != absent).then(|| votes[&number]);
        self.mock
            .sign(signed.signed_header.header.clone(), vote)
            .unwrap()
    }

    /// The header of `height` over the state of `other`, as only one validator would sign it.
    pub fn counterfeit(&self, height: u64, other: u64) -> LightBlock {
        let Block { signed, votes } = &self.blocks[&height];
        let mut header = signed.signed_header.header.clone();
        header.app_hash = self.block(other).signed_header.header.app_hash.clone();
        let traitor = votes.keys().next().copied();
        let vote = |number| (Some(number) == traitor).then(|| votes[&number]);
        self.mock.sign(header, vote).unwrap()
    }

    pub fn trusted(&self, height: u64) -> Trusted {
        let block = self.block(height);
        Trusted::new(&block.signed_header.header, &block.next_validators).unwrap()
    }

    /// Chooses the validators that header `height` names for the next.
    fn elect(&mut self, height: u64, rng: &mut Rng, tally: &mut Tally) {
        let is_settled = (self.handovers.last()).is_none_or(|it| height >= it + LEAST_TERM_BLOCKS);
        if is_settled && one_in(rng, 40) {
            self.replace_all(rng);
            self.handovers.push(height);
            count(tally, "validators replaced", true);
        } else if one_in(rng, 25) {
            let place = rng.usize(..self.powers.len());
            self.powers[place] = self.recruit(rng);
            count(tally, "validators shifted", true);
        } else {
            return;
        }
        self.mock.change_validators(height + 1, self.powers.clone());
    }

    fn replace_all(&mut self, rng: &mut Rng) {
        self.powers = (0..rng.u8(4..=5)).map(|_| self.recruit(rng)).collect();
    }

    fn recruit(&mut self, rng: &mut Rng) -> (u8, u32) {
        self.newest = self.newest.wrapping_add(1);
        (self.newest, rng.u32(POWER))
    }
}

/// One watcher's way to the watched chain.
#[derive(Clone)]
pub struct Endpoint {
    chain: Shared,
    /// It moves only when the watcher is stepped. The watcher's threads poll by the clock, and a seed
    /// would otherwise not decide the history.
    top: Arc<AtomicU64>,
}

impl Endpoint {
    pub fn new(chain: &Shared) -> Self {
        Self {
            chain: Arc::clone(chain),
            top: Arc::default(),
        }
    }

    pub fn serves(&self, chain_id: &str) -> bool {
        self.chain.read().unwrap().id == chain_id
    }

    pub fn catch_up(&self) {
        (self.top).store(self.chain.read().unwrap().height(), Ordering::SeqCst);
    }

    fn read<T>(&self, height: u64, read: impl FnOnce(&Consensus) -> T) -> Result<T, ChainError> {
        let chain = self.chain.read().unwrap();
        match height <= self.height()? && chain.blocks.contains_key(&height) {
            true => Ok(read(&chain)),
            false => Err(ChainError::Refused {
                code: 1,
                log: format!("there is no block {height}"),
            }),
        }
    }
}

impl Archive for Endpoint {
    fn height(&self) -> Result<u64, ChainError> {
        Ok(self.top.load(Ordering::SeqCst))
    }

    fn signed_header(&self, height: u64) -> Result<SignedHeader, ChainError> {
        self.read(height, |it| it.block(height).signed_header.clone())
    }

    fn validators(&self, height: u64) -> Result<Vec<Validator>, ChainError> {
        let before = height - 1;
        self.read(before, |it| it.block(before).next_validators.clone())
            .or_else(|_| self.read(height, |it| it.block(height).validators.clone()))
    }

    fn prove(&self, store: &str, key: &[u8], height: u64) -> Result<StorageProof, ChainError> {
        self.read(height + 1, |it| it.mock.prove(store, key, height).unwrap())
    }
}
