//! ICS-23 proofs of what a Cosmos SDK chain has stored.

use cosmwasm_std::Binary;
use ics23::CommitmentProof;
use ics23::commitment_proof::Proof;
use prost::Message;
use serde::{Deserialize, Serialize};

use crate::membership::{Hashes, is_entry};
use crate::{ProofError, absence};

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
        let proof = decode(&self.entry)?;
        let (value, is_proven) = match &proof.proof {
            Some(Proof::Exist(entry)) if entry.key == key => {
                (Some(entry.value.clone()), is_entry(entry, &root))
            }
            Some(Proof::Nonexist(gap)) if absence::surrounds(gap, key) => {
                (None, absence::holds(gap, key, &root))
            }
            Some(Proof::Exist(_) | Proof::Nonexist(_)) => return Err(ProofError::OtherKey),
            // Batched and compressed proofs are not needed, and so not taken.
            _ => return Err(ProofError::Malformed),
        };
        is_proven.then_some(value).ok_or(ProofError::OtherState)
    }

    /// The same proof, with only the hashes of an absent key's neighbours' values.
    pub fn condensed(self) -> Self {
        let Ok(Some(Proof::Nonexist(gap))) = decode(&self.entry).map(|it| it.proof) else {
            return self;
        };
        let proof = Some(Proof::Nonexist(absence::condense(&gap)));
        let entry = CommitmentProof { proof }.encode_to_vec().into();
        Self { entry, ..self }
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
