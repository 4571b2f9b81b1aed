//! The queries of the protocol contracts.

use cosmwasm_schema::{QueryResponses, cw_serde};
use cosmwasm_std::{Binary, HexBinary};

// Only the schema names the answers, and Wasm is built without it.
#[cfg(not(target_arch = "wasm32"))]
use crate::response::{
    AlertsResponse, AllowlistResponse, CheckAlertResponse, CheckpointResponse, CommitmentResponse,
    ConfigResponse, EnclaveResponse, FundsResponse, NodeResponse, NodesResponse, OwnershipResponse,
    PayoffsResponse, RoundResponse, SlotsResponse, SubscribersResponse, UndeliveredResponse,
};

/// Every query answers as if the rounds that are due had been settled. A page holds 30 items unless
/// `limit` says otherwise, and at most 100.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(QueryResponses)]
pub enum QueryMsg {
    /// What was fixed at instantiation.
    #[returns(ConfigResponse)]
    Config {},
    /// The current round, or round 0 before it opens.
    #[returns(RoundResponse)]
    Round {},
    /// Alerts, newest first.
    #[returns(AlertsResponse)]
    Alerts {
        /// Lists only rounds below this one.
        start_before: Option<u64>,
        limit: Option<u32>,
    },
    /// Who paid and who earned in a round, by seat. Empty until the round is settled.
    #[returns(PayoffsResponse)]
    Payoffs {
        round: u64,
        /// Lists only seats above this one.
        start_after: Option<u32>,
        limit: Option<u32>,
    },
    /// One node.
    #[returns(NodeResponse)]
    Node { address: String },
    /// Every node that has not withdrawn, by address.
    #[returns(NodesResponse)]
    Nodes {
        start_after: Option<String>,
        limit: Option<u32>,
    },
    /// The cost of silence, now and after the announced exits, and what it rests on.
    #[returns(crate::assessment::Assessment)]
    Resistance {},
    /// What the contract holds, and for whom.
    #[returns(FundsResponse)]
    Funds {},
    /// What this evidence from this node would do, and why not. In commit-reveal's commit window:
    /// whether it would count, once committed to and revealed.
    #[returns(CheckAlertResponse)]
    CheckAlert {
        node: String,
        evidence: Binary,
        /// The height at which the transaction would land. Defaults to the current height; a
        /// transaction sent now lands at a later one. An onset time is still judged from the current
        /// block, so an incident right at the cutoff may be accepted here and refused there.
        at_height: Option<u64>,
        /// The round's, with the `vrf` order and only there: 80 bytes.
        vrf_proof: Option<HexBinary>,
    },
    /// Who holds which slot, in sequential.
    #[returns(SlotsResponse)]
    Slots {
        /// The current round by default. A later one is worked out from today's roster.
        round: Option<u64>,
        /// The round's, with the `vrf` order and only there: 80 bytes.
        vrf_proof: Option<HexBinary>,
        /// Lists only this node's slot.
        node: Option<String>,
        /// Lists only slots above this one.
        start_after: Option<u32>,
        limit: Option<u32>,
    },
    /// A node's latest commitment, in commit-reveal.
    #[returns(CommitmentResponse)]
    Commitment { node: String },
    /// A node's registered enclave, in attested mode.
    #[returns(EnclaveResponse)]
    Enclave { node: String },
    /// The block that an enclave must have started from to register, in attested mode.
    #[returns(CheckpointResponse)]
    Checkpoint {},
    /// The contracts that are notified of alerts.
    #[returns(SubscribersResponse)]
    Subscribers {},
    /// The subscribers that have yet to take a round's notice.
    #[returns(UndeliveredResponse)]
    Undelivered { round: u64 },
    /// Who may take a seat, by address. Empty when entry is open.
    #[returns(AllowlistResponse)]
    Allowlist {
        start_after: Option<String>,
        limit: Option<u32>,
    },
    /// The owner, and whom it has offered ownership.
    #[returns(OwnershipResponse)]
    Ownership {},
}
