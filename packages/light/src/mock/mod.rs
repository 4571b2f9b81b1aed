//! Signed headers and storage proofs for a chain that has no consensus, such as cw-multi-test's.
//! They are checked with the code that checks a real chain's.
#![allow(
    clippy::arithmetic_side_effects,
    clippy::indexing_slicing,
    reason = "never runs on chain"
)]

mod tree;

use std::collections::BTreeMap;
use std::sync::Arc;

use cosmwasm_std::Timestamp;
use ed25519_consensus::SigningKey;
use sha2::{Digest, Sha256};
use tendermint::block::signed_header::SignedHeader;
use tendermint::block::{self, Commit, CommitSig, Header};
use tendermint::{Hash, PublicKey, Signature, account};

use self::tree::App;
pub use self::tree::{Entries, Stores};
use crate::block::{set_of, to_time};
use crate::signatures::sign_bytes;
use crate::{HeaderError, LightBlock, StorageProof, Validator, time_of};

/// Each validator's number, which seeds its key, and its voting power.
pub type Powers = Vec<(u8, u32)>;

type Result<T> = std::result::Result<T, HeaderError>;

pub struct MockChain {
    id: String,
    /// By the first height that each set signs.
    validators: BTreeMap<u64, Powers>,
    /// A block between these has the state of the last before it, and a nanosecond per block more.
    blocks: BTreeMap<u64, (Timestamp, Arc<App>)>,
    extra_depth: usize,
}

impl MockChain {
    /// It has four equal validators.
    pub fn new(id: &str) -> Self {
        Self {
            id: id.into(),
            validators: [(0, (1..=4).map(|number| (number, 10)).collect())].into(),
            blocks: BTreeMap::new(),
            extra_depth: 0,
        }
    }

    pub fn change_validators(&mut self, from_height: u64, powers: Powers) {
        self.validators.insert(from_height, powers);
    }

    /// Makes the proofs of later blocks this many steps longer, as a busy chain's are. A key past a
    /// store's last can then not be proven absent.
    pub fn deepen(&mut self, levels: usize) {
        self.extra_depth = levels;
    }

    /// Block `height` was made at `time`, on top of these stores: they are the state after the block
    /// before it.
    pub fn record(&mut self, height: u64, time: Timestamp, stores: Stores) {
        let app = App::new(stores, self.extra_depth);
        self.blocks.insert(height, (time, Arc::new(app)));
    }

    /// As [`Self::record`], where the block before changed nothing. Before the first block it does
    /// nothing.
    pub fn record_unchanged(&mut self, height: u64, time: Timestamp) {
        if let Some((_, (_, app))) = self.blocks.range(..height).next_back() {
            self.blocks.insert(height, (time, Arc::clone(app)));
        }
    }

    /// The last block that was recorded.
    pub fn height(&self) -> u64 {
        self.blocks.keys().next_back().copied().unwrap_or(0)
    }

    pub fn validators(&self, height: u64) -> Vec<Validator> {
        let validator = |&(number, power): &(u8, u32)| Validator {
            pub_key: public_key(number),
            voting_power: power.into(),
        };
        self.powers(height).iter().map(validator).collect()
    }

    pub fn header(&self, height: u64) -> Result<Header> {
        let (made, app) = self.block(height)?;
        Ok(Header {
            version: block::header::Version { block: 11, app: 0 },
            chain_id: self.id.parse().map_err(impossible)?,
            height: height.try_into().map_err(impossible)?,
            time: to_time(made)?,
            last_block_id: (height > 1).then_some(block_id(FILLER)),
            last_commit_hash: Some(FILLER),
            data_hash: Some(FILLER),
            validators_hash: set_of(&self.validators(height))?.hash(),
            next_validators_hash: set_of(&self.validators(height + 1))?.hash(),
            consensus_hash: FILLER,
            app_hash: app.hash().to_vec().try_into().map_err(impossible)?,
            last_results_hash: Some(FILLER),
            evidence_hash: Some(FILLER),
            proposer_address: account::Id::new([0; 20]),
        })
    }

    /// Every validator voted at the header's time.
    pub fn light_block(&self, height: u64) -> Result<LightBlock> {
        let header = self.header(height)?;
        let time = time_of(header.time);
        self.sign(header, |_| Some(time))
    }

    /// Has the validators of its height sign any header, each at the time that `votes` gives for its
    /// number, or not at all.
    pub fn sign(
        &self,
        header: Header,
        votes: impl Fn(u8) -> Option<Timestamp>,
    ) -> Result<LightBlock> {
        let height = header.height.value();
        let commit = Commit {
            height: header.height,
            round: block::Round::default(),
            block_id: block_id(header.hash()),
            signatures: Vec::new(),
        };
        let mut signed_header = SignedHeader::new(header, commit).map_err(impossible)?;
        for &(number, _) in self.powers(height) {
            let vote = votes(number).map(|time| precommit(&signed_header, number, time));
            let vote = vote.unwrap_or(Ok(CommitSig::BlockIdFlagAbsent))?;
            signed_header.commit.signatures.push(vote);
        }
        Ok(LightBlock {
            signed_header,
            validators: self.validators(height),
            next_validators: self.validators(height + 1),
        })
    }

    /// Proves an entry, or its absence, in the state after block `height`.
    pub fn prove(&self, store: &str, key: &[u8], height: u64) -> Result<StorageProof> {
        let proof = self.block(height + 1)?.1.prove(store, key);
        proof.ok_or(HeaderError::Malformed("there is no such store"))
    }

    fn powers(&self, height: u64) -> &[(u8, u32)] {
        let latest = self.validators.range(..=height).next_back();
        latest.map_or(&[], |(_, powers)| powers)
    }

    fn block(&self, height: u64) -> Result<(Timestamp, &App)> {
        let latest = self.blocks.range(..=height).next_back();
        let too_early = HeaderError::Malformed("it is before the first block");
        let (recorded, (time, app)) = latest.ok_or(too_early)?;
        let nanos = time.nanos().saturating_add(height - recorded);
        Ok((Timestamp::from_nanos(nanos), app))
    }
}

/// Stands for the hashes that nothing here checks, so that a header has its real size.
const FILLER: Hash = Hash::Sha256([1; 32]);

fn impossible<E>(_: E) -> HeaderError {
    HeaderError::Malformed("no chain could have it")
}

fn signing_key(number: u8) -> SigningKey {
    SigningKey::from(<[u8; 32]>::from(Sha256::digest([number])))
}

fn public_key(number: u8) -> PublicKey {
    signing_key(number).verification_key().into()
}

fn block_id(hash: Hash) -> block::Id {
    let mut part_set_header = block::parts::Header::default();
    (part_set_header.total, part_set_header.hash) = (1, FILLER);
    block::Id {
        hash,
        part_set_header,
    }
}

fn precommit(signed: &SignedHeader, number: u8, time: Timestamp) -> Result<CommitSig> {
    let (key, timestamp) = (signing_key(number), to_time(time)?);
    let validator_address = PublicKey::from(key.verification_key()).into();
    let signature = key.sign(&sign_bytes(signed, validator_address, timestamp)?);
    Ok(CommitSig::BlockIdFlagCommit {
        validator_address,
        timestamp,
        signature: Signature::new(signature.to_bytes()).map_err(impossible)?,
    })
}
