//! What a feed says, in one form for both shapes.

use cosmwasm_std::Int512;

/// A feed's latest update.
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
