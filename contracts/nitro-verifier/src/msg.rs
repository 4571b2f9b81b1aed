//! The verifier's messages.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Binary, HexBinary};
pub use lookout_api::MigrateMsg;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::verifier::{AssuranceResponse, Attestation};

/// Creates a verifier of AWS Nitro attestations. No value can change, so a new enclave image needs
/// a new deployment.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct InstantiateMsg {
    /// The SHA-256 of the root certificate's DER. Leave it out for AWS's root; any other is for tests.
    pub root_sha256: Option<HexBinary>,
    /// The enclave images that are allowed: 1 to 16.
    pub measurements: Vec<Measurement>,
    /// How old a document may be, from 1 to 10,800. It may also be a minute ahead of the block.
    pub max_age_seconds: u32,
}

/// An enclave image, as `nitro-cli build-enclave` prints it. Each register has 48 bytes, which must
/// not all be zero as they are in debug mode.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub struct Measurement {
    /// The hash of the whole image file.
    pub pcr0: HexBinary,
    /// The hash of the image's kernel and bootstrap.
    pub pcr1: HexBinary,
    /// The hash of the application in the image.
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

/// What can be asked of a Nitro verifier.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// Checks an attestation at the block's time: that its certificates lead to the root, that it
    /// is not from debug mode, and that its image and its age are allowed. Revocation is not
    /// checked.
    #[returns(Attestation)]
    VerifyAttestation {
        /// A COSE_Sign1 document with ES384, tagged or not, of up to 16,384 bytes.
        document: Binary,
    },
    /// Whether the root is AWS's.
    #[returns(AssuranceResponse)]
    Assurance {},
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
}

/// What was fixed when the verifier was instantiated.
#[cw_serde]
pub struct ConfigResponse {
    /// The SHA-256 of the root certificate's DER. The `assurance` query tells whether it is AWS's.
    pub root_sha256: HexBinary,
    /// The enclave images that are allowed.
    pub measurements: Vec<Measurement>,
    /// How old a document may be at the block's time.
    pub max_age_seconds: u32,
}
