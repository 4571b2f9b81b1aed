//! The state validator's messages. None takes coins.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::Binary;
pub use lookout_api::MigrateMsg;
use lookout_api::validator::Incident;
// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use lookout_api::validator::{EvidenceResponse, Nature, Verdict};
use lookout_condition::{Condition, Redstone};
use lookout_light::{HeaderError, LightBlock, encode_header};

use crate::Timing;
#[cfg(not(target_arch = "wasm32"))]
use crate::response::{AnchorsResponse, ClientResponse, ConfigResponse, ValidatorsResponse};
pub use crate::validator::Validator;

/// No value can change, and the contract has no owner.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub struct InstantiateMsg {
    /// From 1 to 16, with different names. `lookout deploy` compiles them.
    pub conditions: Vec<Condition>,
    /// Needed if a condition reads a RedStone price.
    pub redstone: Option<Redstone>,
    /// It names the chain that is watched. The state after this block is the first that counts.
    pub checkpoint: Checkpoint,
    pub timing: Timing,
}

impl InstantiateMsg {
    pub fn new(conditions: Vec<Condition>, checkpoint: Checkpoint, timing: Timing) -> Self {
        Self {
            conditions,
            redstone: None,
            checkpoint,
            timing,
        }
    }
}

/// The block that all trust starts from. The contract cannot check it, so each node must.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub struct Checkpoint {
    /// A CometBFT header, as protobuf.
    pub header: Binary,
    /// The validators that it names for the next block. At most 512.
    pub next_validators: Vec<Validator>,
}

impl TryFrom<&LightBlock> for Checkpoint {
    type Error = HeaderError;

    fn try_from(block: &LightBlock) -> Result<Self, HeaderError> {
        let validators = block.next_validators.iter().map(TryInto::try_into);
        Ok(Self {
            header: encode_header(&block.signed_header.header),
            next_validators: validators.collect::<Result<_, _>>()?,
        })
    }
}

/// Anyone may send either. A route is in the encoding of the `evidence` module.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub enum ExecuteMsg {
    /// Makes an anchor of each header on the route that is none yet. It fails if all are.
    Advance { route: Binary },
    /// Shows two headers that no honest chain has both of: two of one height, or a higher one that is
    /// not later. From the lower of their heights on, nothing can be proven any more.
    Freeze { first: Binary, second: Binary },
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
#[non_exhaustive]
pub enum QueryMsg {
    /// Judges evidence.
    #[returns(Verdict)]
    ValidateAlert {
        evidence: Binary,
        /// The incident that another node has already proven in this round.
        proven: Option<Incident>,
    },
    /// The evidence of a freeze. Without one it fails, as a contract cannot tell that all is well.
    #[returns(EvidenceResponse)]
    Evidence {},
    /// Says that evidence is about the past.
    #[returns(Nature)]
    Nature {},
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
    /// How the light client stands.
    #[returns(ClientResponse)]
    LightClient {},
    /// The trusted blocks, in the order in which they were added. Number 0 is the checkpoint.
    #[returns(AnchorsResponse)]
    Anchors {
        start_after: Option<u32>,
        /// By default 30, and at most 100.
        limit: Option<u32>,
    },
    /// The validators that an anchor names for the block after it.
    #[returns(ValidatorsResponse)]
    Validators { anchor: u32 },
}
