//! The verifier's messages.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Binary, HexBinary};
pub use lookout_api::MigrateMsg;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::verifier::{AssuranceResponse, Attestation};

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// The SHA-256 of the root certificate's DER. Leave it out for AWS's root; any other is for tests.
    pub root_sha256: Option<HexBinary>,
    /// The enclave images that are allowed: 1 to 16.
    pub measurements: Vec<Measurement>,
    /// How old a document may be, up to three hours.
    pub max_age_seconds: u32,
}

/// An enclave image, as `nitro-cli build-enclave` prints it. Each register has 48 bytes.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct Measurement {
    pub pcr0: HexBinary,
    pub pcr1: HexBinary,
    pub pcr2: HexBinary,
}

impl From<[lookout_nitro::Pcr; 3]> for Measurement {
    fn from(pcrs: [lookout_nitro::Pcr; 3]) -> Self {
        let [pcr0, pcr1, pcr2] = pcrs.map(Into::into);
        Self { pcr0, pcr1, pcr2 }
    }
}

/// The verifier takes no messages.
#[cw_serde]
pub enum ExecuteMsg {}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// Checks a COSE_Sign1 attestation document, tagged or not, at the block's time.
    #[returns(Attestation)]
    VerifyAttestation { document: Binary },
    /// Whether the root is AWS's.
    #[returns(AssuranceResponse)]
    Assurance {},
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
}

#[cw_serde]
pub struct ConfigResponse {
    pub root_sha256: HexBinary,
    pub measurements: Vec<Measurement>,
    pub max_age_seconds: u32,
}
