//! ICS-23 proofs of what a Cosmos SDK chain has stored.

use cosmwasm_std::Binary;
use ics23::commitment_proof::Proof;
use ics23::{CommitmentProof, HostFunctionsProvider, NonExistenceProof};
use prost::Message;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::ProofError;

/// The two proofs that an ABCI query gives, as protobuf.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StorageProof {
    /// Of the entry in the store's IAVL tree.
    pub entry: Binary,
    /// Of that tree's root in the app hash.
    pub store: Binary,
}

impl StorageProof {
    /// The value under `key` in the state with that app hash. `None` if the key is proven absent.
    pub fn verify(
        &self,
        store: &str,
        key: &[u8],
        app_hash: &[u8],
    ) -> Result<Option<Vec<u8>>, ProofError> {
        // The root first: `ics23` can panic on a proof of absence under a root of the sender's choice.
        let root = self.root_of(store, app_hash)?;
        let (proof, spec) = (decode(&self.entry)?, ics23::iavl_spec());
        let (value, is_proven) = match &proof.proof {
            Some(Proof::Exist(entry)) if entry.key == key => (
                Some(entry.value.clone()),
                ics23::verify_membership::<Hashes>(&proof, &spec, &root, key, &entry.value),
            ),
            Some(Proof::Nonexist(gap)) if surrounds(gap, key) => (
                None,
                ics23::verify_non_membership::<Hashes>(&proof, &spec, &root, key),
            ),
            Some(Proof::Exist(_) | Proof::Nonexist(_)) => return Err(ProofError::OtherKey),
            // Batched and compressed proofs are not needed, and so not taken.
            _ => return Err(ProofError::Malformed),
        };
        is_proven.then_some(value).ok_or(ProofError::OtherState)
    }

    fn root_of(&self, store: &str, app_hash: &[u8]) -> Result<Vec<u8>, ProofError> {
        let (proof, spec) = (decode(&self.store)?, ics23::tendermint_spec());
        let Some(Proof::Exist(root)) = &proof.proof else {
            return Err(ProofError::Malformed);
        };
        if root.key != store.as_bytes() {
            return Err(ProofError::OtherStore);
        }
        ics23::verify_membership::<Hashes>(&proof, &spec, &app_hash.into(), &root.key, &root.value)
            .then(|| root.value.clone())
            .ok_or(ProofError::OtherState)
    }
}

fn decode(bytes: &[u8]) -> Result<CommitmentProof, ProofError> {
    CommitmentProof::decode(bytes).map_err(|_| ProofError::Malformed)
}

fn surrounds(gap: &NonExistenceProof, key: &[u8]) -> bool {
    gap.left.iter().all(|left| left.key.as_slice() < key)
        && gap.right.iter().all(|right| right.key.as_slice() > key)
}

/// Both specs use SHA-256 alone, and `ics23` holds a proof to its spec before it hashes anything.
/// The other functions would only make a contract larger.
struct Hashes;

impl HostFunctionsProvider for Hashes {
    fn sha2_256(message: &[u8]) -> [u8; 32] {
        Sha256::digest(message).into()
    }

    fn sha2_512(_: &[u8]) -> [u8; 64] {
        outside_the_specs()
    }

    fn sha2_512_truncated(_: &[u8]) -> [u8; 32] {
        outside_the_specs()
    }

    fn keccak_256(_: &[u8]) -> [u8; 32] {
        outside_the_specs()
    }

    fn ripemd160(_: &[u8]) -> [u8; 20] {
        outside_the_specs()
    }

    fn blake2b_512(_: &[u8]) -> [u8; 64] {
        outside_the_specs()
    }

    fn blake2s_256(_: &[u8]) -> [u8; 32] {
        outside_the_specs()
    }

    fn blake3(_: &[u8]) -> [u8; 32] {
        outside_the_specs()
    }
}

fn outside_the_specs() -> ! {
    unreachable!("no spec here has this hash")
}
