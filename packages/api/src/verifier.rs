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
    VerifyAttestation { document: Binary },
    /// What a valid attestation is worth.
    #[returns(AssuranceResponse)]
    Assurance {},
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum Attestation {
    /// What the enclave had attested. A field that it left out is empty.
    Valid {
        public_key: HexBinary,
        user_data: HexBinary,
    },
    Refused {
        reason: String,
    },
}

#[cw_serde]
pub struct AssuranceResponse {
    /// Whether attestations lead to a hardware maker's root. Under any other, an enclave keeps no
    /// secret from its host.
    pub hardware: bool,
}
