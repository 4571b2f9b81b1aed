//! The events of the protocol contracts.
//!
//! On chain an event's type is `wasm-` and its name here, such as `wasm-lookout_staked`. An
//! attribute that is `None` is left out. Later versions may add events and attributes.

mod attribute;

use cosmwasm_schema::schemars::JsonSchema;
use cosmwasm_std::{Addr, HexBinary, Uint128};

use self::attribute::Attribute;
use crate::subscriber::Cause;

/// A Lookout event that lacks an attribute, or whose value does not parse.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("event {event} has no valid attribute {attribute}")]
pub struct BadEvent {
    pub event: &'static str,
    pub attribute: &'static str,
}

/// Declares each event once, so that writing and parsing it cannot drift apart.
macro_rules! events {
    ($(
        $(#[$doc:meta])*
        $variant:ident = $name:tt { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }
    )*) => {
        /// What a protocol announces. On chain an event's type is `wasm-` and its name, and every
        /// attribute is text.
        #[derive(Clone, Debug, PartialEq, Eq, JsonSchema)]
        #[schemars(crate = "cosmwasm_schema::schemars")]
        #[non_exhaustive]
        pub enum Event {
            $(
                $(#[$doc])*
                #[schemars(rename = $name)]
                $variant { $($(#[$field_doc])* $field: $type),* },
            )*
        }

        impl From<Event> for cosmwasm_std::Event {
            fn from(event: Event) -> Self {
                match event {
                    $(Event::$variant { $($field),* } => {
                        encode($name, &[$((stringify!($field), $field.write())),*])
                    })*
                }
            }
        }

        impl Event {
            /// Reads an event as a chain reports it; `None` if it is not one of these. Any contract
            /// can emit any event, so check its `_contract_address` attribute too.
            pub fn parse(event: &cosmwasm_std::Event) -> Result<Option<Self>, BadEvent> {
                Ok(match event.ty.strip_prefix("wasm-").unwrap_or(&event.ty) {
                    $($name => Some(Self::$variant {
                        $($field: decode(event, $name, stringify!($field))?),*
                    }),)*
                    _ => None,
                })
            }
        }
    };
}

events! {
    /// A node added to its stake.
    Staked = "lookout_staked" {
        /// The node's own address, not its signer's.
        node: Addr,
        /// The coins that were attached.
        amount: Uint128,
        /// The node's whole stake afterwards.
        stake: Uint128,
    }
    /// A node took a seat.
    Joined = "lookout_joined" {
        /// The node's own address, not its signer's.
        node: Addr,
        /// The number of its seat, from 1.
        seat: u32,
        /// The first round in which it is on duty.
        from_round: u64,
    }
    /// A node gave notice to leave.
    Unstaked = "lookout_unstaked" {
        /// The node's own address, not its signer's.
        node: Addr,
        /// The height at which its duty ends, and from which it may withdraw.
        leaves_at_height: u64,
    }
    /// A node took its stake and rewards, and is gone.
    Withdrawn = "lookout_withdrawn" {
        /// The node's own address, not its signer's.
        node: Addr,
        /// The stake that was paid out.
        stake: Uint128,
        /// The rewards that were paid out.
        rewards: Uint128,
    }
    /// A node took its rewards.
    Claimed = "lookout_claimed" {
        /// The node's own address, not its signer's.
        node: Addr,
        /// The rewards that were paid out.
        rewards: Uint128,
    }
    /// A node named or removed its signer.
    SignerSet = "lookout_signer_set" {
        /// The node's own address, not its signer's.
        node: Addr,
        /// The key that may act for it. Left out if the signer was removed.
        signer: Option<Addr>,
    }
    /// A node registered an enclave, in place of any earlier one.
    EnclaveRegistered = "lookout_enclave_registered" {
        /// The node's own address, not its signer's.
        node: Addr,
        /// The Ed25519 key that signs the node's reveals.
        public_key: HexBinary,
    }
    /// A node committed to a choice.
    Committed = "lookout_committed" {
        /// The number of the round, from 0.
        round: u64,
        /// The node's own address, not its signer's.
        node: Addr,
    }
    /// A node opened its commitment.
    Revealed = "lookout_revealed" {
        /// The number of the round, from 0.
        round: u64,
        /// The node's own address, not its signer's.
        node: Addr,
        /// Whether the reveal proved an incident.
        alert: bool,
    }
    /// A node's evidence proved an incident.
    Proven = "lookout_proven" {
        /// The number of the round, from 0.
        round: u64,
        /// The node's own address, not its signer's.
        node: Addr,
        /// The incident's id, as the validator gave it.
        incident: String,
    }
    /// The round raised its alert, and subscribers are being called. At most once per round.
    Alerted = "lookout_alerted" {
        /// The number of the round, from 0.
        round: u64,
        /// Whether an incident was proven, or the fail-safe went off.
        cause: Cause,
        /// The id of the round's first incident. Left out for missing reveals.
        incident: Option<String>,
    }
    /// An alerted round's money moved. The `payoffs` query names the nodes.
    Settled = "lookout_settled" {
        /// The number of the round, from 0.
        round: u64,
        /// How many nodes were on duty.
        members: u32,
        /// How many nodes earned `reward_each`.
        alerters: u32,
        /// How many nodes paid the penalty.
        payers: u32,
        /// The sum of the penalties.
        slashed: Uint128,
        /// What the pool added.
        bounty: Uint128,
        /// What one alerter earned.
        reward_each: Uint128,
        /// The penalties that lockstep's `burn` payout destroyed.
        burned: Uint128,
        /// What no alerter got.
        to_pool: Uint128,
    }
    /// A subscriber failed, ran out of gas or was not called: it is too new, or the message was
    /// sent `without_notices`. `retry_notice` calls it.
    NoticeFailed = "lookout_notice_failed" {
        /// The round whose notice is waiting.
        round: u64,
        /// The contract that has yet to take it.
        subscriber: Addr,
    }
    /// A subscriber is being called again. It succeeded unless `lookout_notice_failed` follows.
    NoticeRetried = "lookout_notice_retried" {
        /// The round whose notice is delivered.
        round: u64,
        /// The contract that is called.
        subscriber: Addr,
    }
    /// The chain refused to burn penalties. They stay in the contract, out of everyone's reach.
    BurnFailed = "lookout_burn_failed" {
        /// What should have been burned.
        amount: Uint128,
    }
    /// Someone added to the pool.
    Funded = "lookout_funded" {
        /// Who gave the coins.
        sender: Addr,
        /// The coins that were attached.
        amount: Uint128,
        /// What the pool holds afterwards.
        pool: Uint128,
    }
    /// The owner took from the pool.
    PoolWithdrawn = "lookout_pool_withdrawn" {
        /// Who received the coins.
        recipient: Addr,
        /// What was paid out.
        amount: Uint128,
        /// What the pool holds afterwards.
        pool: Uint128,
    }
    /// An address was put on the allowlist or taken off it.
    AllowlistChanged = "lookout_allowlist_changed" {
        /// Whose entry changed.
        address: Addr,
        /// Whether it may now take a seat.
        allowed: bool,
    }
    /// A subscriber was added, or given a new gas limit.
    SubscriberAdded = "lookout_subscriber_added" {
        /// The contract that is called.
        subscriber: Addr,
        /// The most gas that one notice may use.
        gas_limit: u64,
    }
    /// A subscriber was removed.
    SubscriberRemoved = "lookout_subscriber_removed" {
        /// The contract that is called no more.
        subscriber: Addr,
    }
    /// New enclaves start from this block.
    CheckpointSet = "lookout_checkpoint_set" {
        /// The block's height on this chain.
        height: u64,
        /// Its 32-byte hash, as the owner gave it.
        hash: HexBinary,
    }
    /// The owner offered ownership, or took the offer back.
    OwnerProposed = "lookout_owner_proposed" {
        /// The present owner.
        owner: Addr,
        /// Who may accept. Left out if the offer was taken back.
        proposed: Option<Addr>,
    }
    /// The proposed owner accepted.
    OwnerChanged = "lookout_owner_changed" {
        /// The new owner.
        owner: Addr,
    }
}

fn encode(name: &str, attributes: &[(&str, Option<String>)]) -> cosmwasm_std::Event {
    let present = attributes
        .iter()
        .filter_map(|(key, value)| Some((*key, value.as_deref()?)));
    cosmwasm_std::Event::new(name).add_attributes(present)
}

fn decode<T: Attribute>(
    from: &cosmwasm_std::Event,
    event: &'static str,
    attribute: &'static str,
) -> Result<T, BadEvent> {
    let found = from.attributes.iter().find(|each| each.key == attribute);
    T::read(found.map(|each| each.value.as_str())).ok_or(BadEvent { event, attribute })
}
