//! The messages of the protocol contracts.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Binary, HexBinary, Uint128};

use crate::commitment::Action;
use crate::enclave::Checkpoint;

/// What can be sent to a protocol. Each of the three refuses the messages that belong to another.
/// Every message first settles the rounds that are due. Only `stake` and `fund` take coins.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
pub enum ExecuteMsg {
    /// Adds the attached coins to the sender's stake, which must then cover from 1 to 4,294,967,295
    /// penalties. A sender that is off duty takes the lowest free seat, or the one that it still
    /// has, from the next round. A top-up does not cancel a notice to leave. Sent by anyone, or by
    /// an allowlisted address; in attested mode, after `register_enclave`.
    Stake {},
    /// Gives notice to leave. The node stays on duty, and can be slashed, for `unbonding_rounds`
    /// after this round. Then it may `withdraw`. Sent by a node.
    Unstake {},
    /// Pays out all stake and rewards, and forgets the node. Sent by a node whose duty has ended.
    Withdraw {},
    /// Pays out the sender's rewards, and leaves its stake. Refused if there are none. Sent by a
    /// node.
    Claim {},
    /// Names a key that may alert, commit, reveal and register an enclave for the sender, and
    /// cannot move its funds. Sent by a node.
    SetSigner {
        /// The key's address, in place of any earlier one. `null` removes the signer.
        signer: Option<String>,
    },
    /// Proves an incident, in lockstep's window or in the node's own sequential slot. The
    /// `check_alert` query tells beforehand whether it would count. Sent by a node on duty or its
    /// signer, once in a round.
    Alert {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
        /// What the validator is to judge, in that validator's format. At most
        /// `max_evidence_bytes`.
        evidence: Binary,
        /// The 80-byte proof of this round's order. The `vrf` order needs it, and sequential's
        /// other orders refuse it.
        vrf_proof: Option<HexBinary>,
    },
    /// Commits to a choice without showing it, in commit-reveal's commit window. Sent by a node on
    /// duty or its signer, once in every round.
    Commit {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
        /// The current round's number, so that a late transaction cannot use up the next round's
        /// commit.
        round: u64,
        /// The 32-byte SHA-256 hash that binds the choice and a secret nonce to this chain,
        /// contract, round and node. docs/api.md has its format.
        commitment: HexBinary,
    },
    /// Opens this round's commitment, in commit-reveal's reveal window. Sent by a node on duty or
    /// its signer.
    Reveal {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
        /// The choice that the node committed to.
        action: Action,
        /// The 32 secret bytes in the commitment. In attested mode the first 8 are the big-endian
        /// height at which the enclave sealed it, which may be at most `notice_blocks` before the
        /// round opened.
        nonce: HexBinary,
        /// In attested mode and only there: the enclave's 64-byte Ed25519 signature. It is over the
        /// hash of `lookout/reveal/v1`, the commitment and `commit_blocks` (4 big-endian bytes),
        /// hashed as a commitment's fields are.
        signature: Option<HexBinary>,
    },
    /// Names the enclave that opens a node's commitments, in attested mode, in place of any earlier
    /// one. Sent by a node or its signer, or by anyone for itself before it stakes.
    RegisterEnclave {
        /// The node that a signer acts for. Defaults to the sender.
        node: Option<String>,
        /// The enclave's attestation document, in the verifier's format and of up to 16,384 bytes.
        /// It must be for this chain, contract and node, and for the current checkpoint.
        attestation: Binary,
    },
    /// Settles what is due, and otherwise changes nothing. Sent by anyone.
    Settle {},
    /// Adds the attached coins to the pool that pays the bounty. Sent by anyone.
    Fund {},
    /// Delivers a notice that a subscriber failed to take, or that was held back. Sent by anyone.
    RetryNotice {
        /// The round whose alert the notice tells of.
        round: u64,
        /// The contract to call. The `undelivered` query must list it for that round.
        subscriber: String,
    },
    /// Takes funds from the pool, short of the bounty of an open round. Sent by the owner.
    WithdrawPool {
        /// How much to take. Above 0, and at most `pool` less `promised` in the `funds` query.
        amount: Uint128,
        /// Who receives the coins. Defaults to the owner.
        recipient: Option<String>,
    },
    /// Changes who may take a seat, by up to 100 addresses. Nodes on duty keep their seats. Refused
    /// if entry is open. Sent by the owner.
    UpdateAllowlist {
        /// Addresses that may take a seat from now on. Defaults to none.
        #[serde(default)]
        add: Vec<String>,
        /// Addresses that no longer may. None of them may be in `add` too. Defaults to none.
        #[serde(default)]
        remove: Vec<String>,
    },
    /// Has a contract notified of alerts, or changes its gas limit. A new subscriber, or a higher
    /// limit, takes effect from the next round. Sent by the owner.
    AddSubscriber {
        /// A contract that takes the `lookout_alert` message. There can be 8 subscribers.
        address: String,
        /// The most gas that one notice may use. At least 1, and all subscribers' limits add up to
        /// at most 3,000,000.
        gas_limit: u64,
    },
    /// Stops notifying a contract. Sent by the owner.
    RemoveSubscriber {
        /// A contract that the `subscribers` query lists.
        address: String,
    },
    /// Names a later block for new enclaves to start from, in attested mode. Registered enclaves
    /// are not affected. Sent by the owner, who must do so within each trusting period.
    MoveCheckpoint {
        /// A block after the current checkpoint, and not in the future. The contract cannot check
        /// its hash.
        checkpoint: Checkpoint,
    },
    /// Offers ownership, or with `null` takes the offer back. Sent by the owner.
    ProposeOwner {
        /// Who may accept, in place of any earlier offer. `null` takes the offer back.
        owner: Option<String>,
    },
    /// Completes a transfer of ownership. Sent by the proposed owner.
    AcceptOwner {},
}
