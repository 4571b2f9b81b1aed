//! The breaker's events.

use cosmwasm_schema::schemars::JsonSchema;

/// What a breaker announces. On chain an event's type is `wasm-` and its name, and every attribute
/// is text.
#[derive(JsonSchema)]
#[schemars(crate = "cosmwasm_schema::schemars")]
#[non_exhaustive]
pub enum Event {
    /// A notice tripped the breaker, or a proven notice took the place of a fail-safe.
    #[schemars(rename = "lookout_breaker_tripped")]
    Tripped {
        /// The protocol's round that raised the alert.
        round: u64,
    },
    /// The owner cleared a trip.
    #[schemars(rename = "lookout_breaker_reset")]
    Reset {
        /// The protocol's round whose notice is cleared.
        round: u64,
    },
}

impl From<Event> for cosmwasm_std::Event {
    fn from(event: Event) -> Self {
        let (name, round) = match event {
            Event::Tripped { round } => ("lookout_breaker_tripped", round),
            Event::Reset { round } => ("lookout_breaker_reset", round),
        };
        Self::new(name).add_attribute("round", round.to_string())
    }
}
