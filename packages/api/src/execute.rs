//! The messages of the protocol contracts.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Binary, HexBinary, Uint128};

use crate::commitment::Action;
use crate::enclave::Checkpoint;

/// Every message first settles the rounds that are due. Only `stake` and `fund` take coins.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum ExecuteMsg {
    /// Adds the attached coins to the sender's stake. A sender that is off duty takes a seat from
    /// the next round. Sent by anyone, or by an allowlisted address.
    Stake {},
    /// Gives notice. The node stays on duty for `unbonding_rounds` after this round. Sent by a node.
    Unstake {},
    /// Pays out all stake and rewards, and forgets the node. Sent by a node whose duty has ended.
    Withdraw {},
    /// Pays out the rewards. Sent by a node.
    Claim {},
    /// Names a key that may alert, commit and reveal for the sender, or with `null` removes it.
    /// Sent by a node.
    SetSigner { signer: Option<String> },
    /// Proves an incident, in lockstep and sequential. Sent by a node or its signer.
    Alert {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
        evidence: Binary,
        /// The round's, with the `vrf` order and only there: 80 bytes.
        vrf_proof: Option<HexBinary>,
    },
    /// Commits to a choice, in commit-reveal. Sent by a node or its signer.
    Commit {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
        /// The round committed to, so that a late transaction cannot use up the next one's commit.
        round: u64,
        /// 32 bytes.
        commitment: HexBinary,
    },
    /// Opens this round's commitment, in commit-reveal. Sent by a node or its signer.
    Reveal {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
        action: Action,
        /// 32 bytes.
        nonce: HexBinary,
        /// The enclave's, in attested mode and only there: 64 bytes.
        signature: Option<HexBinary>,
    },
    /// Names the enclave that opens a node's commitments, in attested mode, in place of any earlier
    /// one. Sent by a node or its signer, or by anyone for itself before it stakes.
    RegisterEnclave {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
        /// In the verifier's format, up to 16,384 bytes.
        attestation: Binary,
    },
    /// Settles what is due, and otherwise changes nothing. Sent by anyone.
    Settle {},
    /// Adds the attached coins to the pool that pays the bounty. Sent by anyone.
    Fund {},
    /// Calls a subscriber again that failed to take a round's notice. Sent by anyone.
    RetryNotice { round: u64, subscriber: String },
    /// Takes funds from the pool, short of the bounty of an open round. Sent by the owner.
    WithdrawPool {
        amount: Uint128,
        /// Defaults to the owner.
        recipient: Option<String>,
    },
    /// Changes who may take a seat. Nodes on duty keep theirs. Sent by the owner.
    UpdateAllowlist {
        #[serde(default)]
        add: Vec<String>,
        #[serde(default)]
        remove: Vec<String>,
    },
    /// Has a contract notified of alerts, or changes its gas limit. A new subscriber, or a higher
    /// limit, takes effect from the next round. Sent by the owner.
    AddSubscriber { address: String, gas_limit: u64 },
    /// Stops notifying a contract. Sent by the owner.
    RemoveSubscriber { address: String },
    /// Names a later block for new enclaves to start from, in attested mode. Sent by the owner.
    MoveCheckpoint { checkpoint: Checkpoint },
    /// Offers ownership, or with `null` takes the offer back. Sent by the owner.
    ProposeOwner { owner: Option<String> },
    /// Completes a transfer of ownership. Sent by the proposed owner.
    AcceptOwner {},
}
