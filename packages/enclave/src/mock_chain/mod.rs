//! Signed headers and storage proofs for a chain that has no consensus, such as cw-multi-test's.
//! The enclave checks them with the code that checks a real chain's.

mod tree;

use std::collections::BTreeMap;
use std::time::Duration;

use ed25519_consensus::SigningKey;
use lookout_api::enclave::Checkpoint;
use sha2::{Digest, Sha256};
use tendermint::block::signed_header::SignedHeader;
use tendermint::block::{self, Commit, CommitSig, Header};
use tendermint::{Hash, PublicKey, Signature, Vote, account, vote};

use self::tree::Tree;
use crate::host::{HostError, Prover, Result};
use crate::light::{set_of, time};
use crate::{LightBlock, StorageProof, Validator};

/// Each validator's number, which seeds its key, and its voting power.
pub type Powers = Vec<(u8, u32)>;

/// Something that no chain could have, such as a height beyond 2^63.
type Impossible = Box<dyn std::error::Error>;

pub struct MockChain {
    id: String,
    /// By the first height that each set signs.
    validators: BTreeMap<u64, Powers>,
    /// A block between these has the state of the last before it, and a nanosecond per block more.
    blocks: BTreeMap<u64, (Duration, Tree)>,
}

impl MockChain {
    /// It has four equal validators.
    pub fn new(id: &str) -> Self {
        Self {
            id: id.into(),
            validators: [(0, (1..=4).map(|number| (number, 10)).collect())].into(),
            blocks: BTreeMap::new(),
        }
    }

    pub fn change_validators(&mut self, from_height: u64, powers: Powers) {
        self.validators.insert(from_height, powers);
    }

    /// Block `height` was made at `time`, on top of a `wasm` store with these entries.
    pub fn record(&mut self, height: u64, time: Duration, store: BTreeMap<Vec<u8>, Vec<u8>>) {
        self.blocks.insert(height, (time, Tree::new(store)));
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
        let header = self.header(height).map_err(no_proof(height))?;
        let hash = header.hash().as_bytes().into();
        Ok(Checkpoint { height, hash })
    }

    fn powers(&self, height: u64) -> &[(u8, u32)] {
        let latest = self.validators.range(..=height).next_back();
        latest.map_or(&[], |(_, powers)| powers)
    }

    fn validators(&self, height: u64) -> Vec<Validator> {
        let validator = |&(number, power): &(u8, u32)| Validator {
            pub_key: public_key(number),
            voting_power: power.into(),
        };
        self.powers(height).iter().map(validator).collect()
    }

    fn block(&self, height: u64) -> Result<(Duration, &Tree), Impossible> {
        let latest = self.blocks.range(..=height).next_back();
        let (recorded, (time, tree)) = latest.ok_or("it is before the first block")?;
        Ok((*time + Duration::from_nanos(height - recorded), tree))
    }

    fn header(&self, height: u64) -> Result<Header, Impossible> {
        let (made, tree) = self.block(height)?;
        Ok(Header {
            version: block::header::Version { block: 11, app: 0 },
            chain_id: self.id.parse()?,
            height: height.try_into()?,
            time: time(made)?,
            last_block_id: (height > 1).then_some(block_id(Hash::Sha256([1; 32]))),
            last_commit_hash: None,
            data_hash: None,
            validators_hash: set_of(&self.validators(height))?.hash(),
            next_validators_hash: set_of(&self.validators(height + 1))?.hash(),
            consensus_hash: Hash::None,
            app_hash: tree.app_hash().to_vec().try_into()?,
            last_results_hash: None,
            evidence_hash: None,
            proposer_address: account::Id::new([0; 20]),
        })
    }

    fn sign(&self, height: u64) -> Result<SignedHeader, Impossible> {
        let header = self.header(height)?;
        let signatures = self
            .powers(height)
            .iter()
            .map(|&(number, _)| precommit(&header, number));
        let commit = Commit {
            height: header.height,
            round: block::Round::default(),
            block_id: block_id(header.hash()),
            signatures: signatures.collect::<Result<_, _>>()?,
        };
        Ok(SignedHeader::new(header, commit)?)
    }
}

impl Prover for MockChain {
    fn light_block(&self, height: u64) -> Result<LightBlock> {
        Ok(LightBlock {
            signed_header: self.sign(height).map_err(no_proof(height))?,
            validators: self.validators(height),
            next_validators: self.validators(height + 1),
        })
    }

    fn storage_proof(&self, key: &[u8], height: u64) -> Result<StorageProof> {
        let prove = || {
            Ok(self
                .block(height + 1)?
                .1
                .prove(key)
                .ok_or("there is no such entry")?)
        };
        prove().map_err(no_proof(height))
    }
}

fn no_proof(height: u64) -> impl Fn(Impossible) -> HostError {
    move |reason| HostError::no_proof(height, reason)
}

fn signing_key(number: u8) -> SigningKey {
    SigningKey::from(<[u8; 32]>::from(Sha256::digest([number])))
}

fn public_key(number: u8) -> PublicKey {
    signing_key(number).verification_key().into()
}

fn block_id(hash: Hash) -> block::Id {
    block::Id {
        hash,
        part_set_header: block::parts::Header::default(),
    }
}

fn precommit(header: &Header, number: u8) -> Result<CommitSig, Impossible> {
    let validator_address = public_key(number).into();
    let vote = Vote {
        vote_type: vote::Type::Precommit,
        height: header.height,
        round: block::Round::default(),
        block_id: Some(block_id(header.hash())),
        timestamp: Some(header.time),
        validator_address,
        validator_index: 0u32.try_into()?,
        signature: None,
        extension: Vec::new(),
        extension_signature: None,
    };
    let signature = signing_key(number).sign(&vote.into_signable_vec(header.chain_id.clone()));
    Ok(CommitSig::BlockIdFlagCommit {
        validator_address,
        timestamp: header.time,
        signature: Signature::new(signature.to_bytes())?,
    })
}
