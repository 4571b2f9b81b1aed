//! The interface of a verifier: the contract that checks an enclave's attestation. Each kind of
//! trusted hardware has its own.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Binary, HexBinary};

/// The queries that a verifier answers. Its own `QueryMsg` may have more.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum VerifierQuery {
    /// Checks that a recent attestation comes from an allowed program on genuine hardware.
    #[returns(Attestation)]
    VerifyAttestation {
        /// The attestation, in the format of the hardware's maker.
        document: Binary,
    },
    /// What a valid attestation is worth.
    #[returns(AssuranceResponse)]
    Assurance {},
}

/// A verifier's judgement of an attestation document.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum Attestation {
    /// The document is recent, and from an allowed program on genuine hardware. A field that the
    /// enclave left out is empty.
    Valid {
        /// The key that the enclave drew. A protocol needs the 32 bytes of an Ed25519 key.
        public_key: HexBinary,
        /// What the enclave attested beside its key. A protocol needs the hash of
        /// `lookout/enclave-binding/v1`, chain id, contract, node, the checkpoint's height (8
        /// big-endian bytes), its hash and `trusting_period_seconds` (4), hashed as a commitment's
        /// fields are.
        user_data: HexBinary,
    },
    /// The document is malformed, forged, too old, or from a program that is not allowed.
    Refused {
        /// Which check it failed, for people.
        reason: String,
    },
}

/// What an attestation that the verifier accepts is worth.
#[cw_serde]
pub struct AssuranceResponse {
    /// Whether attestations lead to a hardware maker's root. Under any other, an enclave keeps no
    /// secret from its host.
    pub hardware: bool,
}
