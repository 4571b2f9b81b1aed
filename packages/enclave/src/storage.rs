//! ICS-23 proofs of what a CosmWasm contract has stored.

use cosmwasm_std::Binary;
use ics23::commitment_proof::Proof;
use ics23::{CommitmentProof, ExistenceProof, HostFunctionsManager as Hashes, ProofSpec};
use lookout_api::commitment::Published;
use lookout_api::enclave::Binding;
use prost::Message;
use serde::{Deserialize, Serialize};

use crate::Refusal;

/// The name of wasmd's store.
pub const STORE: &str = "wasm";
/// wasmd keeps each contract's entries under this byte and the contract's address.
const CONTRACT_STORE_PREFIX: u8 = 0x03;

/// The two proofs that an ABCI query gives, as protobuf.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StorageProof {
    /// Of the entry in the store's IAVL tree.
    pub entry: Binary,
    /// Of that tree's root in the app hash.
    pub store: Binary,
}

/// Where in [`STORE`] the contract keeps the node's latest commitment.
pub fn commitment_key(binding: &Binding) -> Result<Vec<u8>, Refusal> {
    let (_, address) = bech32::decode(&binding.contract)
        .map_err(|_| Refusal::bad_request("the contract's address is not bech32"))?;
    let entry = Published::storage_key(&binding.node);
    Ok([vec![CONTRACT_STORE_PREFIX], address, entry].concat())
}

impl StorageProof {
    /// The value under `key`, if this proves one in the state with that app hash.
    pub(crate) fn value(&self, key: &[u8], app_hash: &[u8]) -> Option<Vec<u8>> {
        let (entry, store) = (existence(&self.entry)?, existence(&self.store)?);
        let is_proven = holds(
            &store,
            &ics23::tendermint_spec(),
            app_hash,
            STORE.as_bytes(),
        ) && holds(&entry, &ics23::iavl_spec(), &store.value, key);
        is_proven.then_some(entry.value)
    }
}

/// Batched and compressed proofs are not needed, and so not taken.
fn existence(bytes: &[u8]) -> Option<ExistenceProof> {
    match CommitmentProof::decode(bytes).ok()?.proof? {
        Proof::Exist(proof) => Some(proof),
        _ => None,
    }
}

fn holds(proof: &ExistenceProof, spec: &ProofSpec, root: &[u8], key: &[u8]) -> bool {
    let wrapped = CommitmentProof {
        proof: Some(Proof::Exist(proof.clone())),
    };
    ics23::verify_membership::<Hashes>(&wrapped, spec, &root.to_vec(), key, &proof.value)
}
