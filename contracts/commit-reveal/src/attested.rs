//! Attested mode: each node has an enclave, and only that enclave can open the node's commitments.
//!
//! The enclave draws the nonce and keeps it until the commit window is over. This contract cannot
//! see that. It sees a signature by a key that, as the verifier attests, never left such an enclave.
//!
//! An enclave is attested once, as checking a document costs several times the gas of a reveal. A document
//! does not say whose machine it is from, so a node that registers a briber's enclave hands over its choice.

use cosmwasm_std::{Addr, Binary, HexBinary, Storage};
use lookout_api::commitment::Commitment;
use lookout_api::config::AttestedRules;
use lookout_api::enclave::{Binding, Checkpoint, reveal_digest, sealed_after};
use lookout_api::event::Event;
use lookout_api::limits::{MAX_ATTESTATION_BYTES, MAX_TRUSTING_SECONDS, MIN_TRUSTING_SECONDS};
use lookout_api::response::Enclave;
use lookout_api::verifier::{AssuranceResponse, Attestation, VerifierQuery};
use lookout_game::Round;
use lookout_ledger::{Error, Ledger, Prefix, Result, Table, require_range};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::bytes::exactly;

const CHECKPOINT: Table<Block> = Table::new(Prefix::Checkpoint);
/// By node. A registration is replaced, and never removed.
const REGISTRATIONS: Table<Registration> = Table::new(Prefix::Enclaves);
/// Present once the verifier is known to accept enclaves that do not date their seals. Its
/// measurements are final, so that never passes.
const UNDATED_SEALS: &[u8] = b"undated_seals";
const FIRST_DATING_VERSION: [u64; 3] = [0, 2, 0];

#[derive(Serialize, Deserialize)]
struct Registration {
    public_key: [u8; 32],
    height: u64,
    checkpoint: Block,
}

/// A checkpoint as it is stored.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Block {
    height: u64,
    hash: [u8; 32],
}

impl From<Block> for Checkpoint {
    fn from(Block { height, hash }: Block) -> Self {
        let hash = hash.into();
        Self { height, hash }
    }
}

pub struct Attested<'a>(pub &'a AttestedRules);

impl Attested<'_> {
    /// What can be checked without a chain.
    pub fn check_rules(&self) -> Result<()> {
        require_range(
            "trusting_period_seconds",
            self.0.trusting_period_seconds,
            MIN_TRUSTING_SECONDS.into(),
            MAX_TRUSTING_SECONDS.into(),
        )?;
        exactly::<32>("the checkpoint's hash", &self.0.checkpoint.hash).map(drop)
    }

    /// A wrong verifier must fail here, and not at the first registration.
    pub fn begin(&self, ledger: &mut Ledger) -> Result<()> {
        ledger.address("verifier", &self.0.verifier)?;
        self.ask::<AssuranceResponse>(ledger, &VerifierQuery::Assurance {})?;
        set_checkpoint(ledger, &self.0.checkpoint, 0)
    }

    pub fn migrate(&self, storage: &mut dyn Storage, from: [u64; 3]) {
        if from < FIRST_DATING_VERSION {
            storage.set(UNDATED_SEALS, b"true");
        }
    }

    /// Whether no node can prove its choice early. The verifier is asked each time, as it may be
    /// migrated. One that fails assures nothing.
    pub fn keeps_choices_secret(&self, ledger: &Ledger) -> bool {
        ledger.storage.get(UNDATED_SEALS).is_none()
            && (self.ask::<AssuranceResponse>(ledger, &VerifierQuery::Assurance {}))
                .is_ok_and(|assurance| assurance.hardware)
    }

    pub fn checkpoint(&self, ledger: &Ledger) -> Result<Checkpoint> {
        current_checkpoint(ledger).map(Into::into)
    }

    /// Enclaves that are registered stay so: their light clients have moved on by themselves.
    pub fn move_checkpoint(&self, ledger: &mut Ledger, to: &Checkpoint) -> Result<()> {
        set_checkpoint(ledger, to, self.checkpoint(ledger)?.height)
    }

    /// A new key cannot open what the old one sealed, so it may take over at any moment.
    pub fn register(&self, ledger: &mut Ledger, node: Addr, document: Binary) -> Result<()> {
        let (public_key, user_data) = self.verify(ledger, document)?;
        let checkpoint = current_checkpoint(ledger)?;
        let binding = Binding {
            chain_id: ledger.env.block.chain_id.clone(),
            contract: ledger.env.contract.address.to_string(),
            node: node.to_string(),
            checkpoint: checkpoint.into(),
            trusting_period_seconds: self.0.trusting_period_seconds,
        };
        if user_data != binding.user_data() {
            return Err(Error::WrongBinding {
                node,
                checkpoint_height: checkpoint.height,
            });
        }
        let registration = Registration {
            public_key: exactly("the enclave's public key", &public_key)?,
            height: ledger.height,
            checkpoint,
        };
        REGISTRATIONS.set(ledger.storage, node.as_bytes(), &registration)?;
        ledger.emit(Event::EnclaveRegistered { node, public_key });
        Ok(())
    }

    pub fn enclave(&self, ledger: &Ledger, node: &Addr) -> Result<Option<Enclave>> {
        let registration = REGISTRATIONS.get(ledger.storage, node.as_bytes())?;
        Ok(registration.map(|registration| Enclave {
            public_key: registration.public_key.into(),
            height: registration.height,
            checkpoint: registration.checkpoint.into(),
        }))
    }

    pub fn require_enclave(&self, ledger: &Ledger, node: &Addr) -> Result<Enclave> {
        self.enclave(ledger, node)?
            .ok_or_else(|| Error::NoEnclave { node: node.clone() })
    }

    pub fn require_signature(
        &self,
        ledger: &Ledger,
        node: &Addr,
        commitment: Commitment,
        commit_blocks: u32,
        signature: Option<&HexBinary>,
    ) -> Result<()> {
        let key = self.require_enclave(ledger, node)?.public_key;
        let digest = reveal_digest(commitment, commit_blocks);
        match signature.map(|signature| ledger.api.ed25519_verify(&digest, signature, &key)) {
            Some(Ok(true)) => Ok(()),
            _ => Err(Error::NotFromEnclave { node: node.clone() }),
        }
    }

    /// A commitment that was sealed before the round's evidence had to exist may prove silence. The
    /// enclave does not know when rounds open, so it dates the nonce for this check.
    ///
    /// A date in the future is the random nonce of an older image. Its node has done no wrong, so the
    /// reveal stands and the figure falls.
    pub fn check_seal(&self, ledger: &mut Ledger, round: Round, nonce: [u8; 32]) -> Result<()> {
        let (sealed_after, cutoff) = (sealed_after(nonce), ledger.cutoff_height(round)?);
        if sealed_after > ledger.height && ledger.storage.get(UNDATED_SEALS).is_none() {
            ledger.storage.set(UNDATED_SEALS, b"true");
        }
        if sealed_after >= cutoff {
            return Ok(());
        }
        Err(Error::SealedTooEarly {
            sealed_after,
            round,
            cutoff,
        })
    }

    /// The attested public key and user data.
    fn verify(&self, ledger: &Ledger, document: Binary) -> Result<(HexBinary, HexBinary)> {
        let size = document.len() as u64;
        require_range(
            "the attestation's size",
            size,
            1,
            MAX_ATTESTATION_BYTES.into(),
        )?;
        match self.ask(ledger, &VerifierQuery::VerifyAttestation { document })? {
            Attestation::Valid {
                public_key,
                user_data,
            } => Ok((public_key, user_data)),
            Attestation::Refused { reason } => Err(Error::BadAttestation { reason }),
        }
    }

    fn ask<T: DeserializeOwned>(&self, ledger: &Ledger, query: &VerifierQuery) -> Result<T> {
        let answer = ledger.querier.query_wasm_smart(&self.0.verifier, query);
        answer.map_err(|error| Error::VerifierFailed {
            reason: error.to_string(),
        })
    }
}

fn current_checkpoint(ledger: &Ledger) -> Result<Block> {
    (CHECKPOINT.get(ledger.storage, &[])?).ok_or(Error::Corrupt("there is no checkpoint"))
}

/// A contract cannot read past blocks, so the hash is the owner's word. Anyone can check it.
fn set_checkpoint(ledger: &mut Ledger, checkpoint: &Checkpoint, after: u64) -> Result<()> {
    let Checkpoint { height, hash } = checkpoint.clone();
    let earliest = after.saturating_add(1);
    require_range("the checkpoint's height", height, earliest, ledger.height)?;
    let stored = Block {
        height,
        hash: exactly("the checkpoint's hash", &hash)?,
    };
    CHECKPOINT.set(ledger.storage, &[], &stored)?;
    ledger.emit(Event::CheckpointSet { height, hash });
    Ok(())
}
