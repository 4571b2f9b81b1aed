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

/// What can be asked of a protocol. Each of the three refuses the queries that belong to another.
/// Every query answers as if the rounds that are due had been settled.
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
    /// The rounds that raised an alert, newest first.
    #[returns(AlertsResponse)]
    Alerts {
        /// Lists only rounds below this one. Give the last round of one page to get the next.
        start_before: Option<u64>,
        /// The most alerts to list: 30 by default, and never over 100.
        limit: Option<u32>,
    },
    /// Who paid and who earned in a round, by seat. Empty until the round is settled.
    #[returns(PayoffsResponse)]
    Payoffs {
        /// A round that the `alerts` query lists. Any other gives an empty list.
        round: u64,
        /// Lists only seats above this one.
        start_after: Option<u32>,
        /// The most payoffs to list: 30 by default, and never over 100.
        limit: Option<u32>,
    },
    /// One node's status, stake and rewards.
    #[returns(NodeResponse)]
    Node {
        /// The node's own address, not its signer's.
        address: String,
    },
    /// Every node that has not withdrawn, by address.
    #[returns(NodesResponse)]
    Nodes {
        /// Lists only addresses above this one. Give the last address of one page to get the next.
        start_after: Option<String>,
        /// The most nodes to list: 30 by default, and never over 100.
        limit: Option<u32>,
    },
    /// The cost of silence, now and after the announced exits, and what it rests on.
    #[returns(crate::assessment::Assessment)]
    Resistance {},
    /// What the contract holds, and for whom.
    #[returns(FundsResponse)]
    Funds {},
    /// Whether this evidence from this node would count, and if not, why. In commit-reveal's commit
    /// window: whether it would count, once committed to and revealed.
    #[returns(CheckAlertResponse)]
    CheckAlert {
        /// The address of the node that would alert, not its signer's.
        node: String,
        /// What the node would send, in the validator's format.
        evidence: Binary,
        /// The height at which the transaction would land. Defaults to the current height; a
        /// transaction sent now lands at a later one. An onset time is still judged from the current
        /// block, so an incident right at the cutoff may be accepted here and refused there.
        at_height: Option<u64>,
        /// The 80-byte proof of the round's order, as `alert` would carry it. It shows that order
        /// to the endpoint.
        vrf_proof: Option<HexBinary>,
    },
    /// Who holds which slot, in sequential.
    #[returns(SlotsResponse)]
    Slots {
        /// The current round by default. A later one is worked out from today's roster. A past one
        /// is refused.
        round: Option<u64>,
        /// The 80-byte proof of that round's order. The `vrf` order needs it, and the other orders
        /// refuse it. It shows the order to the endpoint.
        vrf_proof: Option<HexBinary>,
        /// Lists only this node's slot.
        node: Option<String>,
        /// Lists only slots above this one.
        start_after: Option<u32>,
        /// The most slots to list: 30 by default, and never over 100.
        limit: Option<u32>,
    },
    /// A node's latest commitment, in commit-reveal.
    #[returns(CommitmentResponse)]
    Commitment {
        /// The node's own address, not its signer's.
        node: String,
    },
    /// A node's registered enclave, in attested mode.
    #[returns(EnclaveResponse)]
    Enclave {
        /// The node's own address, not its signer's. It need not have staked yet.
        node: String,
    },
    /// The block that an enclave must have started from to register, in attested mode.
    #[returns(CheckpointResponse)]
    Checkpoint {},
    /// The contracts that are notified of alerts.
    #[returns(SubscribersResponse)]
    Subscribers {},
    /// The subscribers that have yet to take a round's notice.
    #[returns(UndeliveredResponse)]
    Undelivered {
        /// A round that the `alerts` query lists. Any other gives an empty list.
        round: u64,
    },
    /// Who may take a seat, by address. Empty when entry is open.
    #[returns(AllowlistResponse)]
    Allowlist {
        /// Lists only addresses above this one. Give the last address of one page to get the next.
        start_after: Option<String>,
        /// The most addresses to list: 30 by default, and never over 100.
        limit: Option<u32>,
    },
    /// The owner, and whom it has offered ownership.
    #[returns(OwnershipResponse)]
    Ownership {},
}
