//! The paper's Seal and Unseal-After.

use std::collections::VecDeque;

use ed25519_consensus::SigningKey;
use lookout_api::commitment::{Commitment, Opening, Published};
use lookout_api::enclave::{Binding, dated_nonce, reveal_digest, sealed_after};

use crate::light::LightClient;
use crate::wire::{Choice, Reply, Request, Status, Unsealed};
use crate::{LightBlock, Platform, Refusal, STORE, StorageProof, commitment_key};

/// A node needs one at a time. Beyond this many, the oldest is forgotten.
const MAX_SEALS: usize = 16;

pub struct Enclave<P> {
    platform: P,
    session: Option<Session>,
}

/// One key's life. The key signs only what this light client has seen published, and the
/// attestation of the key names the binding, so neither ever outlives the other.
struct Session {
    binding: Binding,
    key: SigningKey,
    storage_key: Vec<u8>,
    light: LightClient,
    seals: VecDeque<Seal>,
}

struct Seal {
    commitment: Commitment,
    round: u64,
    commit_blocks: u32,
    nonce: [u8; 32],
}

impl<P: Platform> Enclave<P> {
    pub fn new(platform: P) -> Self {
        let session = None;
        Self { platform, session }
    }

    pub fn handle(&mut self, request: Request) -> Result<Reply, Refusal> {
        let platform = &self.platform;
        let session = self.session.as_mut().ok_or(Refusal::NotStarted);
        match request {
            Request::Status => session?.status(platform).map(Reply::Status),
            Request::Start { binding, block } => self.start(binding, *block).map(|()| Reply::Done),
            Request::Attest => Ok(Reply::Attestation(session?.attest(platform)?.into())),
            Request::Advance(block) => {
                session?.light.advance(*block, platform.now()?)?;
                Ok(Reply::Done)
            }
            Request::Seal(choice) => {
                let commitment = session?.seal(choice, platform.random()?);
                Ok(Reply::Commitment(commitment.0.into()))
            }
            Request::Unseal { commitment, proof } => {
                session?.unseal(&commitment, &proof).map(Reply::Unsealed)
            }
        }
    }

    fn start(&mut self, binding: Binding, block: LightBlock) -> Result<(), Refusal> {
        if let Some(session) = &self.session {
            session.allow_successor(&binding)?;
        }
        self.session = Some(Session {
            light: LightClient::start(&binding, block, self.platform.now()?)?,
            key: SigningKey::from(self.platform.random()?),
            storage_key: commitment_key(&binding)?,
            seals: VecDeque::new(),
            binding,
        });
        Ok(())
    }
}

impl Session {
    /// Only the same node may start afresh, and only from a later checkpoint.
    fn allow_successor(&self, next: &Binding) -> Result<(), Refusal> {
        let own = &self.binding;
        if (&next.chain_id, &next.contract, &next.node) != (&own.chain_id, &own.contract, &own.node)
        {
            return Err(Refusal::Taken {
                node: own.node.clone(),
                contract: own.contract.clone(),
            });
        }
        let (height, current) = (next.checkpoint.height, own.checkpoint.height);
        if height <= current {
            return Err(Refusal::NotLater { height, current });
        }
        Ok(())
    }

    fn public_key(&self) -> [u8; 32] {
        self.key.verification_key().to_bytes()
    }

    fn status(&self, platform: &impl Platform) -> Result<Status, Refusal> {
        Ok(Status {
            binding: self.binding.clone(),
            public_key: self.public_key().into(),
            height: self.light.height(),
            is_expired: self.light.require_fresh(platform.now()?).is_err(),
        })
    }

    fn attest(&self, platform: &impl Platform) -> Result<Vec<u8>, Refusal> {
        platform.attest(&self.public_key(), &self.binding.user_data())
    }

    /// The host names N_commit, but gains nothing by a lie: it is part of the commitment, which the
    /// contract opens with its own.
    fn seal(&mut self, choice: Choice, random: [u8; 32]) -> Commitment {
        let nonce = dated_nonce(self.light.height(), random);
        let opening = Opening {
            chain_id: &self.binding.chain_id,
            contract: &self.binding.contract,
            round: choice.round,
            node: &self.binding.node,
            evidence_hash: choice.evidence_hash,
            nonce,
            commit_blocks: choice.commit_blocks,
        };
        let commitment = opening.commitment();
        if self.seals.len() == MAX_SEALS {
            self.seals.pop_front();
        }
        self.seals.push_back(Seal {
            commitment,
            round: choice.round,
            commit_blocks: choice.commit_blocks,
            nonce,
        });
        commitment
    }

    /// The only way out for a nonce or a signature. It may be asked again, as a reply can be lost.
    fn unseal(&self, commitment: &[u8], proof: &StorageProof) -> Result<Unsealed, Refusal> {
        let seal = (self.seals.iter())
            .find(|seal| seal.commitment.0 == commitment)
            .ok_or(Refusal::UnknownCommitment)?;
        let stored = proof.verify(STORE, &self.storage_key, self.light.app_hash());
        let published = (stored.ok().flatten())
            .and_then(|stored| Published::from_bytes(&stored))
            .filter(|stored| (stored.round, stored.commitment) == (seal.round, seal.commitment))
            .ok_or(Refusal::NotPublished)?;
        let opens_at = published.height.saturating_add(seal.commit_blocks.into());
        let verified = self.light.height();
        if verified < opens_at {
            return Err(Refusal::TooEarly { opens_at, verified });
        }
        seal.require_fresh(published.height)?;
        let digest = reveal_digest(seal.commitment, seal.commit_blocks);
        Ok(Unsealed {
            nonce: seal.nonce.into(),
            signature: self.key.sign(&digest).to_bytes().into(),
        })
    }
}

impl Seal {
    /// An honest host seals on the block before the window at the earliest, and its commit lands
    /// within the window. The contract holds the date to the round itself; this check needs no help
    /// from it, and so also covers a contract of version 0.1.0.
    fn require_fresh(&self, published_at: u64) -> Result<(), Refusal> {
        let sealed_after = sealed_after(self.nonce);
        if published_at.saturating_sub(sealed_after) <= self.commit_blocks.into() {
            return Ok(());
        }
        Err(Refusal::SealedTooEarly {
            sealed_after,
            published_at,
        })
    }
}
