//! The events of the protocol contracts.
//!
//! On chain an event's type is `wasm-` and its name here, such as `wasm-lookout_staked`. An
//! attribute that is `None` is left out. Later versions may add events and attributes.

mod attribute;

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
    ($($(#[$doc:meta])* $variant:ident = $name:literal { $($field:ident: $type:ty),* })*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Event {
            $($(#[$doc])* $variant { $($field: $type),* },)*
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
    /// A node added `amount`, and now has `stake`.
    Staked = "lookout_staked" { node: Addr, amount: Uint128, stake: Uint128 }
    /// A node took a seat.
    Joined = "lookout_joined" { node: Addr, seat: u32, from_round: u64 }
    /// A node gave notice.
    Unstaked = "lookout_unstaked" { node: Addr, leaves_at_height: u64 }
    /// A node took its stake and rewards, and is gone.
    Withdrawn = "lookout_withdrawn" { node: Addr, stake: Uint128, rewards: Uint128 }
    /// A node took its rewards.
    Claimed = "lookout_claimed" { node: Addr, rewards: Uint128 }
    /// A node named or removed its signer.
    SignerSet = "lookout_signer_set" { node: Addr, signer: Option<Addr> }
    /// A node registered an enclave, in place of any earlier one.
    EnclaveRegistered = "lookout_enclave_registered" { node: Addr, public_key: HexBinary }
    /// A node committed to a choice.
    Committed = "lookout_committed" { round: u64, node: Addr }
    /// A node opened its commitment; `alert` says whether that proved an incident.
    Revealed = "lookout_revealed" { round: u64, node: Addr, alert: bool }
    /// A node's evidence proved an incident.
    Proven = "lookout_proven" { round: u64, node: Addr, incident: String }
    /// The round raised its alert, and subscribers are being called. At most once per round.
    Alerted = "lookout_alerted" { round: u64, cause: Cause, incident: Option<String> }
    /// An alerted round's money moved. The `payoffs` query names the nodes.
    Settled = "lookout_settled" {
        round: u64, members: u32, alerters: u32, payers: u32, slashed: Uint128, bounty: Uint128,
        reward_each: Uint128, burned: Uint128, to_pool: Uint128
    }
    /// A subscriber failed, ran out of gas or is too new to be called. `retry_notice` calls it.
    NoticeFailed = "lookout_notice_failed" { round: u64, subscriber: Addr }
    /// A subscriber is being called again.
    NoticeRetried = "lookout_notice_retried" { round: u64, subscriber: Addr }
    /// The chain refused to burn penalties. They stay in the contract, out of everyone's reach.
    BurnFailed = "lookout_burn_failed" { amount: Uint128 }
    /// The pool grew by `amount`, to `pool`.
    Funded = "lookout_funded" { sender: Addr, amount: Uint128, pool: Uint128 }
    /// The owner took `amount` from the pool, leaving `pool`.
    PoolWithdrawn = "lookout_pool_withdrawn" { recipient: Addr, amount: Uint128, pool: Uint128 }
    /// An address was put on the allowlist or taken off it.
    AllowlistChanged = "lookout_allowlist_changed" { address: Addr, allowed: bool }
    /// A subscriber was added, or given a new gas limit.
    SubscriberAdded = "lookout_subscriber_added" { subscriber: Addr, gas_limit: u64 }
    /// A subscriber was removed.
    SubscriberRemoved = "lookout_subscriber_removed" { subscriber: Addr }
    /// New enclaves start from this block.
    CheckpointSet = "lookout_checkpoint_set" { height: u64, hash: HexBinary }
    /// The owner offered ownership, or took the offer back.
    OwnerProposed = "lookout_owner_proposed" { owner: Addr, proposed: Option<Addr> }
    /// The proposed owner accepted.
    OwnerChanged = "lookout_owner_changed" { owner: Addr }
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
