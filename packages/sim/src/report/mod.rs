//! What happened, as the chain shows it. These types are the command line's JSON.

mod journal;
mod nodes;
mod pause;
mod timeline;

use cosmwasm_std::{Int256, Uint128};
use lookout_api::response::Alert;
use serde::Serialize;

pub(crate) use self::journal::{Entry, Fact};
pub(crate) use self::nodes::tally;
pub use self::nodes::{Conduct, NodeReport};
pub use self::pause::Pause;
pub(crate) use self::pause::time_pause;
pub use self::timeline::Moment;
pub(crate) use self::timeline::narrate;

/// One round with an incident, from the stakes to the withdrawals.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Outcome {
    pub protocol: &'static str,
    pub penalty: Uint128,
    pub bounty: Uint128,
    pub round: u64,
    /// Whether the round raised an alert, of either cause.
    pub alerted: bool,
    /// As the `alerts` query gives it.
    pub alert: Option<Alert>,
    /// Whether the breaker was tripped when the round had been played.
    pub breaker_tripped: bool,
    /// As the `resistance` query gave it when the round opened.
    pub cost_of_silence: Uint128,
    /// Whether that cost is the price of a known attack rather than a proven floor.
    pub at_most: bool,
    /// Each node's bank balance after it has withdrawn, less its balance at the start.
    pub payoffs: Vec<Int256>,
    pub nodes: Vec<NodeReport>,
    pub timeline: Vec<Moment>,
}
