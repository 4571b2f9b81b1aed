//! What the contract announces. On chain each type starts with `wasm-`.

use cosmwasm_std::Event;

use crate::response::{Anchor, Freeze};

pub fn anchored(anchor: &Anchor) -> Event {
    Event::new("lookout_state_anchored")
        .add_attribute("anchor", anchor.number.to_string())
        .add_attribute("height", anchor.height.to_string())
        .add_attribute("hash", anchor.hash.to_hex())
}

pub fn frozen(freeze: Freeze) -> Event {
    Event::new("lookout_state_frozen").add_attribute("from_height", freeze.from_height.to_string())
}
