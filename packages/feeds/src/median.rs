//! How far a feed is from a median. Nothing is divided, so nothing is rounded.

use cosmwasm_std::{Uint256, Uint512};

use crate::Price;

const BPS_IN_ONE: u32 = 10_000;

/// The middle value, or the mean of the middle two.
#[derive(Clone, Copy, Debug)]
pub struct Median {
    /// Twice the median, which is whole even when the median is not.
    doubled: Uint512,
}

impl Median {
    /// `None` for no values.
    pub fn of(mut values: Vec<Uint256>) -> Option<Self> {
        values.sort_unstable();
        let lower = *values.get(values.len().checked_sub(1)? / 2)?;
        let upper = *values.get(values.len() / 2)?;
        let doubled = Uint512::from(lower).checked_add(upper.into()).ok()?;
        Some(Self { doubled })
    }

    /// Whether |price − median| ≤ median × bps / 10,000, for a positive median with `decimals`
    /// decimals and `bps` below 10,000.
    pub fn admits(self, decimals: u32, price: Price, bps: u32) -> bool {
        // Both sides start below 2²⁵⁷, and only one is scaled. If that overflows 512 bits, it is
        // either zero or vastly the larger, and neither is within any bound.
        self.compare(decimals, price, bps).unwrap_or(false)
    }

    /// `None` for a negative price, or on overflow.
    fn compare(self, decimals: u32, price: Price, bps: u32) -> Option<bool> {
        let doubled_price = times(price.mantissa.try_into().ok()?, 2)?;
        let shift = price.exponent.checked_add_unsigned(decimals)?;
        let (price, median) = if shift < 0 {
            (doubled_price, scale(self.doubled, shift.unsigned_abs())?)
        } else {
            (scale(doubled_price, shift.unsigned_abs())?, self.doubled)
        };
        Some(times(price.abs_diff(median), BPS_IN_ONE)? <= times(median, bps)?)
    }
}

fn times(value: Uint512, factor: u32) -> Option<Uint512> {
    value.checked_mul(factor.into()).ok()
}

fn scale(value: Uint512, digits: u32) -> Option<Uint512> {
    let power = Uint512::from(10u32).checked_pow(digits).ok()?;
    value.checked_mul(power).ok()
}
