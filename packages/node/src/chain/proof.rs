//! Signed headers and storage proofs, for an enclave or a state validator to check.

use cosmrs::tendermint::block::signed_header::SignedHeader;
use cosmrs::tendermint::serializers;
use lookout_api::enclave::Checkpoint;
use lookout_enclave::host::{self, HostError, Prover};
use lookout_enclave::{LightBlock, STORE, StorageProof, Validator};
use serde::Deserialize;
use tendermint_rpc::endpoint::{abci_query, commit, validators};

use super::failure::Failure;
use super::query::{block, refusal};
use super::{ChainError, Rpc};
use crate::facts::{Archive, light_block};

/// The most that an endpoint gives.
const PAGE_SIZE: u8 = 100;
/// More validators than this would not fit in a request to the enclave.
const MAX_PAGES: usize = 20;

#[derive(Deserialize)]
struct Commit {
    signed_header: SignedHeader,
}

#[derive(Deserialize)]
struct Page {
    validators: Vec<Validator>,
    #[serde(with = "serializers::from_str")]
    total: usize,
}

impl Rpc {
    /// A block and its hash, on the endpoint's word.
    pub fn checkpoint(&self, height: u64) -> Result<Checkpoint, ChainError> {
        let hash = self.signed_header(height)?.header.hash().as_bytes().into();
        Ok(Checkpoint { height, hash })
    }
}

impl Archive for Rpc {
    fn height(&self) -> Result<u64, ChainError> {
        Rpc::height(self)
    }

    fn signed_header(&self, height: u64) -> Result<SignedHeader, ChainError> {
        self.request(
            commit::Request::new(block(height)?),
            move |reply: Commit| {
                Some(reply.signed_header)
                    .filter(|signed| signed.header.height.value() == height)
                    .ok_or_else(|| Failure::garbage("it is of another height"))
            },
        )
    }

    fn validators(&self, height: u64) -> Result<Vec<Validator>, ChainError> {
        let mut all = Vec::new();
        for number in 1..=MAX_PAGES {
            let (at, size) = (Some(block(height)?), Some(PAGE_SIZE.into()));
            let request = validators::Request::new(at, Some(number.into()), size);
            let page: Page = self.request(request, Ok)?;
            all.extend(page.validators);
            if all.len() >= page.total {
                break;
            }
        }
        Ok(all)
    }

    fn prove(&self, store: &str, key: &[u8], height: u64) -> Result<StorageProof, ChainError> {
        let path = Some(format!("/store/{store}/key"));
        let request = abci_query::Request::new(path, key, Some(block(height)?), true);
        self.request(request, |abci_query::Response { response }| {
            if response.code.is_err() {
                return Err(refusal(response.code.value(), &response.log));
            }
            let steps = response.proof.map(|proof| proof.ops).unwrap_or_default();
            let steps: [_; 2] =
                (steps.try_into()).map_err(|_| Failure::garbage("it has no proof"))?;
            let [entry, store] = steps.map(|step| step.data.into());
            Ok(StorageProof { entry, store })
        })
    }
}

impl Prover for Rpc {
    fn light_block(&self, height: u64) -> host::Result<LightBlock> {
        light_block(self, height).map_err(|error| HostError::no_proof(height, error))
    }

    fn storage_proof(&self, key: &[u8], height: u64) -> host::Result<StorageProof> {
        (self.prove(STORE, key, height)).map_err(|error| HostError::no_proof(height, error))
    }
}
