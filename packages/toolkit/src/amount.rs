//! A number and its unit, which mean something only once the denomination is known.

use std::fmt;
use std::str::FromStr;

use anyhow::{Result, anyhow, bail, ensure};
use cosmwasm_std::{Coin, Uint128};
use lookout_node::chain::Rpc;
use lookout_node::config::ChainConfig;
use lookout_node::units::{Number, NumberError, Units};
use serde::{Deserialize, Deserializer, de};

use crate::progress::Progress;
use crate::text::printable;

const FORMS: &str = "a whole number of base units, such as 1000 or 1000uatom, or a number of \
                     display units, such as 1.5ATOM";
/// No transaction takes much less.
const LEAST_GAS: u64 = 100_000;
/// A fee dwarfs an amount when it is this many times as large.
const DWARFING: u128 = 10;

#[derive(Clone, Debug)]
pub struct TypedAmount {
    number: Number,
    /// The number as it was typed.
    figure: String,
    unit: Option<String>,
    /// The text as a chain would read it, in which `1e2x` is one of the denomination `e2x`.
    literal: Option<Coin>,
}

impl TypedAmount {
    /// For coins that are about to move. Display units are shown back, and dust is warned of.
    pub fn coin(
        &self,
        units: &Units,
        chain: &ChainConfig,
        progress: &dyn Progress,
    ) -> Result<Coin> {
        let value = self.base_units(units)?;
        let coin = Coin::new(value, units.denom());
        match self.is_in_display_units(units) {
            true => progress.tell(&self.show_back(&coin, units, chain)?),
            false => warn_of_dust(value, units, chain, progress),
        }
        Ok(coin)
    }

    /// Refuses any unit but those of `units`: `5osmo` must not become 5 uatom.
    pub fn base_units(&self, units: &Units) -> Result<u128> {
        if let Some(coin) = self.literal.as_ref().filter(|it| it.denom == units.denom()) {
            let amount = Uint128::try_from(coin.amount).map_err(|_| NumberError::TooLarge)?;
            return Ok(amount.u128());
        }
        if self.is_in_display_units(units) {
            return (self.number.scaled(units.exponent())).map_err(|error| match error {
                NumberError::Fraction => anyhow!("{self} is finer than {}", units.show(1_u128)),
                error => anyhow!("{self}: {error}"),
            });
        }
        match &self.unit {
            Some(unit) if unit != units.denom() => bail!(mismatch(unit, units)),
            _ => self.whole(units.symbol()),
        }
    }

    /// In base units, with an empty denomination if none was typed. Any denomination may be meant, so a
    /// power of ten needs a space after it.
    pub fn as_typed(&self) -> Result<Coin> {
        if let Some(coin) = self.literal.as_ref().filter(|_| self.unit.is_some()) {
            return Ok(coin.clone());
        }
        Ok(Coin::new(self.number.whole()?, self.unit().unwrap_or("")))
    }

    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }

    /// Case does not matter, unless it is all that tells the symbol from the denomination.
    pub fn is_in_display_units(&self, units: &Units) -> bool {
        (self.unit().zip(units.symbol())).is_some_and(|(typed, symbol)| {
            typed == symbol
                || typed.eq_ignore_ascii_case(symbol) && !typed.eq_ignore_ascii_case(units.denom())
        })
    }

    pub fn require_positive(&self) -> Result<()> {
        ensure!(!self.number.is_zero(), "the amount must be above 0");
        match self.unit {
            Some(_) => Ok(()),
            None => self.whole(None).map(drop),
        }
    }

    fn whole(&self, symbol: Option<&str>) -> Result<u128> {
        (self.number.whole()).map_err(|error| match (error, symbol) {
            (NumberError::Fraction, Some(symbol)) => anyhow!(
                "{self} is not a whole number of base units; for display units, write {}{symbol}",
                self.figure
            ),
            (NumberError::Fraction, None) => anyhow!("{self} is a fraction; expected {FORMS}"),
            (error, _) => error.into(),
        })
    }

    /// A wrong exponent multiplies the amount, so the chain's word for it is never taken in silence.
    fn show_back(&self, coin: &Coin, units: &Units, chain: &ChainConfig) -> Result<String> {
        let source = match units.is_from_chain() {
            true => "the chain's metadata",
            false => "the config",
        };
        if units.is_from_chain()
            && chain.rpc.len() > 1
            && let Some(endpoint) = Rpc::new(chain).endpoint_disputing(units)
        {
            let advice = how_to_configure(units.denom());
            bail!("{endpoint} and another endpoint disagree about the unit of {self}; {advice}");
        }
        let (coin, exponent) = (printable(&coin.to_string()), units.exponent());
        Ok(format!(
            "{self} is {coin}, as {source} gives it {exponent} decimal places."
        ))
    }
}

fn warn_of_dust(value: u128, units: &Units, chain: &ChainConfig, progress: &dyn Progress) {
    let (denom, fee) = (units.denom(), chain.gas_price.fee(LEAST_GAS));
    if denom != chain.gas_price.denom() || value >= fee / DWARFING {
        return;
    }
    let advice = match units.symbol() {
        Some(symbol) => format!("for {value} {symbol}, write {value}{symbol}"),
        None => format!("for display units, {}", how_to_configure(denom)),
    };
    progress.warn(&format!(
        "{value}{denom} is in base units, and the fee of at least {fee}{denom} dwarfs it; {advice}"
    ));
}

fn mismatch(typed: &str, units: &Units) -> String {
    let denom = printable(units.denom());
    match units.symbol() {
        Some(symbol) => format!(
            "the amount is in {typed}, and must be in {symbol} or in its base unit {denom}, as in \
             1{symbol} or {}{denom}",
            10_u128.pow(units.exponent())
        ),
        None => format!(
            "the amount is in {typed}, and must be in {denom}, as in 1000{denom}. No display unit \
             of {denom} is known: {}",
            how_to_configure(&denom)
        ),
    }
}

fn how_to_configure(denom: &str) -> String {
    let example = match denom {
        "inj" => "symbol = \"INJ\", exponent = 18",
        _ => "symbol = \"…\", exponent = …",
    };
    format!("set units.{denom:?} = {{ {example} }} under [chain]")
}

impl FromStr for TypedAmount {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let (number, rest) = Number::split(text).map_err(|error| match error {
            NumberError::Shape => anyhow!("expected {FORMS}"),
            error => error.into(),
        })?;
        let unit = Some(rest.trim_start()).filter(|unit| !unit.is_empty());
        let is_unit = |unit: &str| {
            unit.starts_with(|c: char| c.is_ascii_alphabetic())
                && unit.chars().all(|c| c.is_ascii_graphic())
        };
        ensure!(unit.is_none_or(is_unit), "expected {FORMS}");
        let is_one_word = |coin: &Coin| is_unit(&coin.denom);
        Ok(Self {
            literal: text.parse().ok().filter(is_one_word),
            number,
            figure: text[..text.len() - rest.len()].into(),
            unit: unit.map(Into::into),
        })
    }
}

impl fmt::Display for TypedAmount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.figure)?;
        self.unit.iter().try_for_each(|unit| write!(f, " {unit}"))
    }
}

/// An integer, or any form in quotes. A float is refused, as its parser has rounded it already.
impl<'de> Deserialize<'de> for TypedAmount {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(AmountVisitor)
    }
}

struct AmountVisitor;

impl de::Visitor<'_> for AmountVisitor {
    type Value = TypedAmount;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a whole amount, or one in quotes such as \"1e18\" or \"1.5 INJ\"")
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<TypedAmount, E> {
        self.visit_i128(value.into())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<TypedAmount, E> {
        self.visit_u128(value.into())
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<TypedAmount, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<TypedAmount, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<TypedAmount, E> {
        (text.strip_prefix('+').unwrap_or(text).parse()).map_err(E::custom)
    }
}

#[cfg(test)]
mod tests {
    use cosmwasm_std::coin;
    use lookout_node::units::Units;

    use super::TypedAmount;

    fn typed(text: &str) -> TypedAmount {
        serde_json::from_value(text.into()).unwrap()
    }

    #[test]
    fn a_denomination_that_begins_like_a_power_of_ten_is_still_a_denomination() {
        let value = |text, denom| typed(text).base_units(&Units::base(denom)).unwrap();
        assert_eq!(value("100e2etoken", "e2etoken"), 100);
        assert_eq!(value("100e2etoken", "etoken"), 10_000);
        assert_eq!(value("+100", "etoken"), 100);
        let named = |text| typed(text).as_typed().unwrap();
        assert_eq!(named("100e2etoken"), coin(100, "e2etoken"));
        assert_eq!(named("100e2 etoken"), coin(10_000, "etoken"));
    }
}
