//! The state validator's events.

use cosmwasm_schema::schemars::JsonSchema;
use cosmwasm_std::HexBinary;

use crate::response::{Anchor, Freeze};

/// What a state validator announces. On chain an event's type is `wasm-` and its name, and every
/// attribute is text.
#[derive(JsonSchema)]
#[schemars(crate = "cosmwasm_schema::schemars")]
#[non_exhaustive]
pub enum Event<'a> {
    /// The contract trusts another block: the checkpoint, or a header of an `advance`.
    #[schemars(rename = "lookout_state_anchored")]
    Anchored {
        /// The number that routes call it by. The checkpoint is 0.
        anchor: u32,
        /// The block's height on the watched chain.
        height: u64,
        /// The block's 32-byte hash.
        hash: &'a HexBinary,
    },
    /// Someone showed two conflicting headers. A later conflict at a lower height emits it again.
    #[schemars(rename = "lookout_state_frozen")]
    Frozen {
        /// The watched chain's first height whose header proves nothing.
        from_height: u64,
    },
}

pub fn anchored(anchor: &Anchor) -> Event<'_> {
    Event::Anchored {
        anchor: anchor.number,
        height: anchor.height,
        hash: &anchor.hash,
    }
}

pub fn frozen(Freeze { from_height, .. }: Freeze) -> Event<'static> {
    Event::Frozen { from_height }
}

impl From<Event<'_>> for cosmwasm_std::Event {
    fn from(event: Event) -> Self {
        match event {
            Event::Anchored {
                anchor,
                height,
                hash,
            } => Self::new("lookout_state_anchored")
                .add_attribute("anchor", anchor.to_string())
                .add_attribute("height", height.to_string())
                .add_attribute("hash", hash.to_hex()),
            Event::Frozen { from_height } => Self::new("lookout_state_frozen")
                .add_attribute("from_height", from_height.to_string()),
        }
    }
}
