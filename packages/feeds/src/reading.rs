//! What a feed says, in one form for both shapes.

use cosmwasm_std::Int512;

/// A feed's price, and when each of its parts was last updated.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Observation {
    pub price: Price,
    pub clocks: Clocks,
}

/// Update times in Unix seconds, as the feed claims them. They may lie in the future.
///
/// A cross pair, such as ETH/BTC, is the quotient of two prices that are updated apart. It is as
/// stale as its older one, and as new as its newer one. Any other price has one time for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clocks {
    /// Some part of the price has not been updated since.
    pub older: u64,
    /// The price has stood as it is only since.
    pub newer: u64,
    /// Whether there are two clocks, even if they agree.
    pub is_cross: bool,
}

impl Clocks {
    pub(crate) fn one(time: u64) -> Self {
        Self {
            older: time,
            newer: time,
            is_cross: false,
        }
    }

    pub(crate) fn two(first: u64, second: u64) -> Self {
        Self {
            older: first.min(second),
            newer: first.max(second),
            is_cross: true,
        }
    }
}

impl From<Observation> for Reading {
    fn from(Observation { price, clocks }: Observation) -> Self {
        let updated_at = clocks.older;
        Self { price, updated_at }
    }
}

/// A feed's latest update, with one time. For a cross pair that is the older of its [`Clocks`],
/// which does not say since when the price has stood.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub price: Price,
    /// Unix seconds, as the feed claims them. They may lie in the future, up to `u64::MAX`.
    pub updated_at: u64,
}

/// Exactly `mantissa × 10^exponent`, at the feed's own scale.
///
/// One price has many such forms, so there is no `==`: bring both sides to one exponent first.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    /// Wide enough for Band's unsigned 256 bits and for Pyth's sign.
    pub mantissa: Int512,
    pub exponent: i32,
}
