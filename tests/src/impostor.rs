//! A key that passes for an enclave's under the test root, with no enclave behind it.

use cosmwasm_std::{Binary, HexBinary};
use ed25519_consensus::SigningKey;
use lookout_api::commitment::Commitment;
use lookout_api::enclave::{Binding, reveal_digest};
use lookout_nitro::test_root::{AUTHORITY, Claims, MEASUREMENT};

/// For tests of the contract that have no use for a light client.
pub struct Impostor(SigningKey);

impl Impostor {
    pub fn new(number: u8) -> Self {
        Self(SigningKey::from([number; 32]))
    }

    /// `now` is in Unix seconds.
    pub fn attest(&self, binding: &Binding, now: u64) -> Binary {
        let claims = Claims {
            timestamp_ms: now * 1000,
            measurement: MEASUREMENT,
            public_key: &self.0.verification_key().to_bytes(),
            user_data: &binding.user_data(),
        };
        AUTHORITY.attest(&claims).into()
    }

    pub fn sign(&self, commitment: [u8; 32], commit_blocks: u32) -> HexBinary {
        let digest = reveal_digest(Commitment(commitment), commit_blocks);
        self.0.sign(&digest).to_bytes().into()
    }
}
