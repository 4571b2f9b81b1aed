//! The interface of a validator: the contract that decides what counts as an incident. It is the
//! paper's `validate_alert`.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Binary, Timestamp};

use crate::limits::MAX_INCIDENT_ID_BYTES;

/// The queries that a validator answers. Its own `QueryMsg` may have more.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum ValidatorQuery {
    /// Judges evidence.
    #[returns(Verdict)]
    ValidateAlert {
        /// Bytes in a format that the validator defines. Anyone may have chosen them.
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

/// A validator's judgement of evidence. A validator answers bad evidence with `refused`, and fails
/// only when it cannot work.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum Verdict {
    /// The evidence proves this incident. It raises an alert if its onset is early enough and its
    /// id has not paid.
    Incident(Incident),
    /// The evidence is false or malformed. It raises no alert, and a node that committed to it is
    /// absent.
    Refused {
        /// What is wrong with it, for people.
        reason: String,
    },
    /// The evidence may have been true a while ago, and can no longer be checked. It raises no
    /// alert, but a node that committed to it is not counted absent.
    Lapsed {
        /// Why it no longer counts, for people.
        reason: String,
    },
}

/// Something that went wrong, as a validator names and dates it.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
pub struct Incident {
    /// The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII
    /// characters, without spaces.
    pub id: String,
    /// When every node could first have proven it. It counts only in rounds that open at least
    /// `notice_blocks` later.
    pub onset: Onset,
}

/// Whether `id` may be an [`Incident`]'s. It becomes a storage key and an event attribute, and chains
/// refuse a blank attribute.
pub fn is_valid_id(id: &str) -> bool {
    (1..=MAX_INCIDENT_ID_BYTES).contains(&id.len()) && id.bytes().all(|b| b.is_ascii_graphic())
}

/// The moment from which every node could have proven an incident.
#[cw_serde]
#[derive(Copy, Eq)]
pub enum Onset {
    /// A block height of the protocol's own chain.
    Height(u64),
    /// A moment, in nanoseconds since 1970.
    Time(Timestamp),
}

/// What a node should send now.
#[cw_serde]
pub struct EvidenceResponse {
    /// Bytes for `alert` or `report`, as they are; `null` when all is well.
    pub evidence: Option<Binary>,
}

/// A further query, which a validator needs to answer only if its evidence is about the past.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
#[non_exhaustive]
pub enum NatureQuery {
    /// What kind of evidence the validator takes. A guardian asks once, when it is instantiated.
    #[returns(Nature)]
    Nature {},
}

/// What kind of evidence a validator takes.
#[cw_serde]
#[derive(Default)]
#[non_exhaustive]
pub struct Nature {
    /// Whether evidence stays good after its condition has ended, as a proof about a past block
    /// does. A guardian then lets each onset act only once.
    pub proves_past: bool,
}

impl Nature {
    pub fn of_past_proofs() -> Self {
        Self { proves_past: true }
    }
}
