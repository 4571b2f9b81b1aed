//! What an enclave and the commit-reveal contract must agree on.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::HexBinary;

use crate::commitment::{Commitment, hash_fields};

const BINDING_DOMAIN: &[u8] = b"lookout/enclave-binding/v1";
const REVEAL_DOMAIN: &[u8] = b"lookout/reveal/v1";

/// A block that is trusted without proof. An enclave's light client starts from it.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
pub struct Checkpoint {
    /// The block's height on the protocol's own chain, from 1.
    pub height: u64,
    /// The block's hash: 32 bytes.
    pub hash: HexBinary,
}

/// Whom an enclave serves, and what it takes for the chain. It is fixed for the life of its key.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
pub struct Binding {
    pub chain_id: String,
    pub contract: String,
    pub node: String,
    pub checkpoint: Checkpoint,
    pub trusting_period_seconds: u32,
}

impl Binding {
    /// What the enclave has attested beside its public key.
    pub fn user_data(&self) -> [u8; 32] {
        hash_fields(&[
            BINDING_DOMAIN,
            self.chain_id.as_bytes(),
            self.contract.as_bytes(),
            self.node.as_bytes(),
            &self.checkpoint.height.to_be_bytes(),
            &self.checkpoint.hash,
            &self.trusting_period_seconds.to_be_bytes(),
        ])
    }
}

/// What an enclave signs, with Ed25519, when it opens a commitment.
pub fn reveal_digest(commitment: Commitment, commit_blocks: u32) -> [u8; 32] {
    hash_fields(&[REVEAL_DOMAIN, &commitment.0, &commit_blocks.to_be_bytes()])
}

/// The nonce of a commitment that an enclave seals once it has verified block `height`: that height
/// in 8 big-endian bytes, and the rest of `random`.
///
/// A commitment that is older than the round's evidence cannot hold it, and so proves silence to
/// whoever saw it in time. The enclave signs the commitment, so a host cannot alter this date.
pub fn dated_nonce(height: u64, mut random: [u8; 32]) -> [u8; 32] {
    random[..8].copy_from_slice(&height.to_be_bytes());
    random
}

/// The height in a [`dated_nonce`]. An enclave of version 0.1.0 drew all 32 bytes at random, which
/// reads as a height that no chain will reach.
pub fn sealed_after(nonce: [u8; 32]) -> u64 {
    let [a, b, c, d, e, f, g, h, ..] = nonce;
    u64::from_be_bytes([a, b, c, d, e, f, g, h])
}
