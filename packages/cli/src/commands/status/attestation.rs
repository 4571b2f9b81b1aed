//! What attested mode adds to a status.

use std::fmt;

use anyhow::Result;
use lookout_api::QueryMsg;
use lookout_api::enclave::Checkpoint;
use lookout_api::response::{CheckpointResponse, Enclave, EnclaveResponse};
use lookout_toolkit::contract::Contract;
use lookout_toolkit::terms::row;
use serde::Serialize;

#[derive(Serialize)]
pub struct Attestation {
    verifier: String,
    checkpoint: Checkpoint,
    /// The node's.
    enclave: Option<Enclave>,
}

impl Attestation {
    pub fn read(
        contract: &Contract,
        node: Option<String>,
        at: Option<u64>,
    ) -> Result<Option<Self>> {
        let Some(rules) = contract.config.rules.attested() else {
            return Ok(None);
        };
        let CheckpointResponse { checkpoint } = contract.query(QueryMsg::Checkpoint {}, at)?;
        let enclave =
            node.map(|node| contract.query::<EnclaveResponse>(QueryMsg::Enclave { node }, at));
        Ok(Some(Self {
            verifier: rules.verifier.clone(),
            checkpoint,
            enclave: enclave.transpose()?.and_then(|answer| answer.enclave),
        }))
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Checkpoint { height, hash } = &self.checkpoint;
        row(f, "verifier", &self.verifier)?;
        row(f, "checkpoint", format_args!("block {height}, {hash}"))?;
        (self.enclave.iter()).try_for_each(|enclave| row(f, "node's enclave", &enclave.public_key))
    }
}
