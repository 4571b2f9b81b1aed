//! The commitment of the commit-reveal protocol.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::Binary;
use sha2::{Digest, Sha256};

const DOMAIN: &[u8] = b"lookout/commitment/v1";

/// What a node chooses in a round.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
pub enum Action {
    Alert { evidence: Binary },
    NoAlert {},
}

impl Action {
    /// The hash of an alert's evidence.
    pub fn evidence_hash(&self) -> Option<[u8; 32]> {
        match self {
            Self::Alert { evidence } => Some(evidence_hash(evidence)),
            Self::NoAlert {} => None,
        }
    }
}

/// SHA-256 of the evidence.
pub fn evidence_hash(evidence: &[u8]) -> [u8; 32] {
    Sha256::digest(evidence).into()
}

/// Everything that a commitment binds. Changing any field changes the commitment, so it cannot be
/// copied to another node, round, contract or chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opening<'a> {
    pub chain_id: &'a str,
    /// The protocol contract's address.
    pub contract: &'a str,
    pub round: u64,
    /// The node's address, not its signer's.
    pub node: &'a str,
    /// `None` for "no alert".
    pub evidence_hash: Option<[u8; 32]>,
    /// Random and secret until the reveal.
    pub nonce: [u8; 32],
    pub commit_blocks: u32,
}

/// The hash that a node publishes. It is 32 bytes for either action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Commitment(pub [u8; 32]);

impl Opening<'_> {
    pub fn commitment(&self) -> Commitment {
        Commitment(hash_fields(&[
            DOMAIN,
            self.chain_id.as_bytes(),
            self.contract.as_bytes(),
            &self.round.to_be_bytes(),
            self.node.as_bytes(),
            &[u8::from(self.evidence_hash.is_some())],
            &self.evidence_hash.unwrap_or_default(),
            &self.nonce,
            &self.commit_blocks.to_be_bytes(),
        ]))
    }
}

/// SHA-256 of the fields, each preceded by its length as 8 big-endian bytes, so that no byte can
/// move from one field to the next.
pub(crate) fn hash_fields(fields: &[&[u8]]) -> [u8; 32] {
    let mut hasher = Sha256::new();
    for field in fields {
        hasher.update((field.len() as u64).to_be_bytes());
        hasher.update(field);
    }
    hasher.finalize().into()
}
