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
    /// The node says that there is an incident.
    Alert {
        /// What the validator is to judge, in that validator's format. At most
        /// `max_evidence_bytes`.
        evidence: Binary,
    },
    /// The node sees no incident. It pays the penalty if another node proves one.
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

/// A commitment as the contract stores it. The key and the bytes are public format, so that a light
/// client can prove the entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Published {
    pub round: u64,
    /// The block that stored it.
    pub height: u64,
    pub commitment: Commitment,
    pub revealed: bool,
}

impl Published {
    /// Where the contract keeps the latest commitment of `node`.
    pub fn storage_key(node: &str) -> Vec<u8> {
        [b"commitment/", node.as_bytes()].concat()
    }

    /// Round and height as 8 big-endian bytes each, the commitment, and a byte for `revealed`.
    pub fn to_bytes(self) -> Vec<u8> {
        let (round, height) = (self.round.to_be_bytes(), self.height.to_be_bytes());
        let fields: [&[u8]; 4] = [&round, &height, &self.commitment.0, &[self.revealed.into()]];
        fields.concat()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (round, rest) = bytes.split_first_chunk()?;
        let (height, rest) = rest.split_first_chunk()?;
        let (commitment, rest) = rest.split_first_chunk()?;
        matches!(rest, [0 | 1]).then(|| Self {
            round: u64::from_be_bytes(*round),
            height: u64::from_be_bytes(*height),
            commitment: Commitment(*commitment),
            revealed: rest == [1],
        })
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
