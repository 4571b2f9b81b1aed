//! Exact arithmetic.
#![allow(
    clippy::arithmetic_side_effects,
    reason = "these integers have no bound, and no divisor here is zero"
)]

use std::{fmt, ops};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::limits::MAX_DIGITS;

/// How many decimals are shown of a number such as a third.
const SHOWN_DECIMALS: u32 = 54;

/// A fraction of any size. A bounded type would let a large enough mint overflow its own alarm.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(BigRational);

impl Number {
    /// Reads a decimal number as JSON writes one, such as `-12.5` or `1e18`. Leading zeros are taken.
    pub fn parse(text: &str) -> Option<Self> {
        let (decimal, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 = exponent.parse().ok()?;
        let unsigned = decimal.strip_prefix('-').unwrap_or(decimal);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = [whole, fraction].concat();
        let is_decimal = !whole.is_empty()
            && !unsigned.ends_with('.')
            && digits.bytes().all(|byte| byte.is_ascii_digit());
        if !is_decimal || digits.len().max(exponent.unsigned_abs() as usize) > MAX_DIGITS {
            return None;
        }
        let size = BigInt::parse_bytes(digits.as_bytes(), 10)?;
        let signed = if unsigned == decimal { size } else { -size };
        let number = Self(signed.into()).with_decimals(fraction.len().try_into().ok()?);
        Some(match u32::try_from(exponent) {
            Ok(exponent) => Self(number.0 * ten_to(exponent)),
            Err(_) => number.with_decimals(exponent.unsigned_abs()),
        })
    }

    /// Divides it by 10 to the power of `decimals`.
    pub fn with_decimals(self, decimals: u32) -> Self {
        Self(self.0 / ten_to(decimals))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub(crate) fn abs(self) -> Self {
        Self(self.0.abs())
    }

    pub(crate) fn checked_div(self, divisor: Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| Self(self.0 / divisor.0))
    }
}

fn ten_to(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

impl From<u64> for Number {
    fn from(number: u64) -> Self {
        Self(BigInt::from(number).into())
    }
}

impl ops::Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl ops::Add for Number {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl ops::Sub for Number {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl ops::Mul for Number {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

/// In decimal. One that is cut short ends in `…`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (size, width) = (self.0.abs(), SHOWN_DECIMALS as usize);
        let sign = if self.0.is_negative() { "-" } else { "" };
        write!(f, "{sign}{}", size.to_integer())?;
        let fraction = size.fract() * ten_to(SHOWN_DECIMALS);
        let digits = format!("{:0width$}", fraction.to_integer());
        match (fraction.is_integer(), digits.trim_end_matches('0')) {
            (true, "") => Ok(()),
            (true, digits) => write!(f, ".{digits}"),
            (false, _) => write!(f, ".{digits}…"),
        }
    }
}
