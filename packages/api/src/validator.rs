//! The interface of a validator: the contract that decides what counts as an incident. It is the
//! paper's `validate_alert`.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Binary, Timestamp};

/// The queries that a validator answers. Its own `QueryMsg` may have more.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum ValidatorQuery {
    /// Judges evidence.
    #[returns(Verdict)]
    ValidateAlert {
        evidence: Binary,
        /// The incident that another node has already proven in this round. Evidence for the same
        /// incident should still be accepted after the condition is mended; otherwise whoever mends
        /// it in mid-window gets the remaining honest nodes slashed.
        proven: Option<Incident>,
    },
    /// Evidence of the condition as it stands. Only validators that see it on chain answer this.
    #[returns(EvidenceResponse)]
    Evidence {},
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum Verdict {
    /// The evidence proves this incident.
    Incident(Incident),
    /// The evidence is false or malformed.
    Refused { reason: String },
    /// The evidence may have been true a while ago, and can no longer be checked. It raises no
    /// alert, but a node that committed to it is not counted absent.
    Lapsed { reason: String },
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
pub struct Incident {
    /// The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII
    /// characters, without spaces.
    pub id: String,
    pub onset: Onset,
}

/// The moment from which every node could have proven an incident.
#[cw_serde]
#[derive(Copy, Eq)]
pub enum Onset {
    Height(u64),
    Time(Timestamp),
}

#[cw_serde]
pub struct EvidenceResponse {
    /// `null` when all is well.
    pub evidence: Option<Binary>,
}
