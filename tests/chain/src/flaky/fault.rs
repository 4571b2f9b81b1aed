//! What can be wrong with an endpoint.

use std::time::Duration;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fault {
    #[default]
    None,
    /// A round trip takes this much longer, and an event half of it.
    Slow(Duration),

    /// It is this many blocks behind, and keeps pace.
    Lag(u64),
    /// It gets no block after this height, and from then on passes no transaction on.
    FrozenAt(u64),
    /// As [`Self::FrozenAt`], but it announces its last block again with each new one.
    RepeatsAt(u64),
    /// Every other request goes to a node that is this many blocks behind.
    Alternates(u64),
    /// It has the latest block, and names a height that is off by this much.
    WrongHeight(i64),
    /// As [`Self::WrongHeight`], for one reply or event.
    WrongHeightOnce(i64),

    /// It wants this percentage of the chain's gas price.
    Fee(u128),
    /// Every simulation takes this much gas.
    SimulatesGas(u64),
    /// Every account's sequence is off by this much.
    WrongSequence(i64),
    /// It accepts every transaction, and passes none on.
    BlackHole,
    /// Its mempool is full whenever an alert comes.
    RefusesAlerts,
    /// It accepts the first alert and drops it, but keeps its bytes in the cache.
    EvictsAlert,

    /// Its app refuses every query.
    RefusesQueries,
    /// Every query ends in an internal error.
    FailsQueries,

    /// HTTP 500.
    ServerError,
    /// HTTP 429, with `Retry-After: 5`. Subscriptions carry on.
    RateLimit,
    HangsUp,
    /// It keeps connections open, and says nothing.
    Stalls,
}

impl Fault {
    /// How long a message takes in one direction.
    pub(super) fn one_way(self) -> Duration {
        match self {
            Self::Slow(round_trip) => round_trip / 2,
            _ => Duration::ZERO,
        }
    }

    /// The height that it names when the chain is at `tip`.
    pub(super) fn height(self, tip: u64) -> u64 {
        let height = match self {
            Self::Lag(blocks) => tip.saturating_sub(blocks),
            Self::FrozenAt(height) | Self::RepeatsAt(height) => tip.min(height),
            Self::WrongHeight(offset) => tip.saturating_add_signed(offset),
            _ => tip,
        };
        height.max(1)
    }
}
