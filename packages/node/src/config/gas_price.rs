//! What a unit of gas costs, and how far that may rise.

use std::fmt;
use std::str::FromStr;

use cosmwasm_std::{Decimal, Uint128};

use super::values::{InvalidValue, deserialize_by_parsing};
use crate::units::{Number, Units};

/// Without `max_gas_price`, the price may rise to this many times `gas_price`.
const DEFAULT_RISE: Decimal = Decimal::percent(1000);

/// A price that has risen may go on rising, so a tenth more is offered than was asked for.
const HEADROOM: Decimal = Decimal::percent(110);
/// For a refusal that names no amount.
const BLIND_RISE: Decimal = Decimal::percent(200);

/// The price of one unit of gas, such as `0.025uatom`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GasPrice {
    amount: Decimal,
    denom: String,
    /// The most that it may rise to, where a chain asks for more.
    cap: Decimal,
    /// The display units of the `[chain]` table, of this denomination and of any other.
    pub(super) units: Vec<Units>,
}

deserialize_by_parsing!(GasPrice);

impl GasPrice {
    /// For a client that sends nothing.
    pub(super) fn free() -> Self {
        Self {
            amount: Decimal::zero(),
            denom: String::new(),
            cap: Decimal::zero(),
            units: Vec::new(),
        }
    }

    pub fn denom(&self) -> &str {
        &self.denom
    }

    /// The fee for `gas`, rounded up. It saturates, at an amount that no account can pay.
    pub fn fee(&self, gas: u64) -> u128 {
        Uint128::from(gas)
            .checked_mul_ceil(self.amount)
            .map_or(u128::MAX, |fee| fee.u128())
    }

    /// For metrics.
    pub(crate) fn approximately(&self) -> f64 {
        self.amount.to_string().parse().unwrap_or(f64::NAN)
    }

    pub(crate) fn cap(&self) -> Self {
        self.at(self.cap)
    }

    /// A higher price, for when `gas` costs `required`. `None` if the cap does not allow one.
    pub(crate) fn raised(&self, required: Option<u128>, gas: u64) -> Option<Self> {
        let wanted = match required {
            Some(fee) if fee > self.cap().fee(gas) => return None,
            Some(fee) if fee > self.fee(gas) => {
                (Decimal::checked_from_ratio(fee, gas).ok()?).saturating_mul(HEADROOM)
            }
            _ => self.amount.saturating_mul(BLIND_RISE),
        };
        Some(self.at(wanted.min(self.cap))).filter(|raised| raised.amount > self.amount)
    }

    fn at(&self, amount: Decimal) -> Self {
        Self {
            amount,
            ..self.clone()
        }
    }

    pub(super) fn capped_at(self, cap: &Self) -> Result<Self, InvalidValue> {
        if cap.denom != self.denom {
            return Err(InvalidValue(format!(
                "`max_gas_price` is in {}, and must be in {}, as `gas_price` is",
                cap.denom, self.denom
            )));
        }
        if cap.amount < self.amount {
            return Err(InvalidValue(format!(
                "`max_gas_price` is {cap}, and must be at least `gas_price`, which is {self}"
            )));
        }
        Ok(Self {
            cap: cap.amount,
            ..self
        })
    }

    fn parse(text: &str) -> Option<Self> {
        let (amount, denom) = split_at_letter(text)?;
        let amount: Decimal = amount.strip_suffix(gap_before(denom))?.parse().ok()?;
        is_denom(denom).then_some(Self {
            amount,
            denom: denom.to_owned(),
            cap: amount.saturating_mul(DEFAULT_RISE),
            units: Vec::new(),
        })
    }
}

impl FromStr for GasPrice {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        Self::parse(text).ok_or_else(|| match without_power(text) {
            Some(plain) => {
                InvalidValue::expected(&format!("a price with no power of ten: write {plain}"))
            }
            None => InvalidValue::expected(
                "a price of at most 18 decimal places and its denomination, such as 0.025uatom",
            ),
        })
    }
}

impl fmt::Display for GasPrice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { amount, denom, .. } = self;
        write!(f, "{amount}{}{denom}", gap_before(denom))
    }
}

fn split_at_letter(text: &str) -> Option<(&str, &str)> {
    Some(text.split_at(text.find(|c: char| c.is_ascii_alphabetic())?))
}

/// By the Cosmos SDK's rule.
fn is_denom(text: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "/:._-".contains(c);
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && (3..=128).contains(&text.len())
        && text.chars().all(is_allowed)
}

/// `e8inj` is a denomination too, so `1.6e8inj` has two readings. Such a one must follow a space.
fn gap_before(denom: &str) -> &'static str {
    match after_power(denom) {
        Some(rest) if rest.is_empty() || is_denom(rest) => " ",
        _ => "",
    }
}

/// What follows the `e8` or `E-3` that `text` begins with.
fn after_power(text: &str) -> Option<&str> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest != unsigned).then_some(rest)
}

/// The price that a text such as `1.6e8inj` means.
fn without_power(text: &str) -> Option<GasPrice> {
    let denom = after_power(split_at_letter(text)?.1)?.trim_start();
    // Hex may be a key in the wrong place, which no error repeats.
    if denom.chars().all(|c| c.is_ascii_hexdigit()) {
        return None;
    }
    let (number, _) = Number::split(text).ok()?;
    let amount = Decimal::new(number.scaled(Decimal::DECIMAL_PLACES).ok()?.into());
    GasPrice::parse(&format!("{amount}{denom}"))
}
