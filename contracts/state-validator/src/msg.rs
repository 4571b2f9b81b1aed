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

/// Creates a state validator, and takes no coins. No value can change, and the contract has no
/// owner.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub struct InstantiateMsg {
    /// What counts as an incident: from 1 to 16, with different names. `lookout deploy` compiles
    /// them.
    pub conditions: Vec<Condition>,
    /// Whose prices count. Needed only if a condition reads a RedStone price.
    pub redstone: Option<Redstone>,
    /// The first trusted block, which also names the chain that is watched. It must be within the
    /// trusting period. The state after this block is the first that counts.
    pub checkpoint: Checkpoint,
    /// How long ids, evidence and trusted blocks last.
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

/// What can be sent to a state validator. No message takes coins. A route is an anchor's number and
/// the signed headers that lead on from it: the type `Route` of
/// contracts/state-validator/src/evidence.rs, in postcard's format.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub enum ExecuteMsg {
    /// Makes a trusted block, or anchor, of each header on the route that is none yet. It fails if
    /// all are. Without an advance in each trusting period the client expires for good. Sent by
    /// anyone.
    Advance {
        /// An anchor that has not expired, and 1 to 8 signed headers that follow from it, in
        /// postcard's format.
        route: Binary,
    },
    /// Shows two headers that no honest chain has both of: two of one height, or a higher one that
    /// is not later. From the lower of their heights on, nothing can be proven any more. The freeze
    /// is itself an incident, with the id `frozen`. Sent by anyone.
    Freeze {
        /// A route to one of the headers, as in `advance`. A route without headers stands for its
        /// anchor.
        first: Binary,
        /// A route to the header that conflicts with it. The order of the two does not matter.
        second: Binary,
    },
}

/// What can be asked of a state validator.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
#[non_exhaustive]
pub enum QueryMsg {
    /// Judges a proof that a condition held in a past block. False proofs are `refused`. True ones
    /// are `lapsed` if they are too old, outlast their anchor, or are of a block that a freeze
    /// covers.
    #[returns(Verdict)]
    ValidateAlert {
        /// A route to a signed header and a proof of each reading, or the evidence of a freeze: the
        /// type `Evidence` of contracts/state-validator/src/evidence.rs, in postcard's format.
        evidence: Binary,
        /// The incident that another node has already proven in this round. If that is a breach,
        /// evidence that is no older stays good for the round, as does evidence that a freeze has
        /// covered since. Neither holds once the anchor has expired.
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
    /// The latest trusted block, when trust in it ends, and any freeze.
    #[returns(ClientResponse)]
    LightClient {},
    /// The trusted blocks, in the order in which they were added. Number 0 is the checkpoint.
    #[returns(AnchorsResponse)]
    Anchors {
        /// Lists only anchors with a higher number than this.
        start_after: Option<u32>,
        /// The most anchors to list: 30 by default, and never over 100.
        limit: Option<u32>,
    },
    /// The validators that an anchor names for the block after it.
    #[returns(ValidatorsResponse)]
    Validators {
        /// An anchor's `number`, which is not its height. One that does not exist is refused.
        anchor: u32,
    },
}
