//! Values that cannot be wrong once parsed.

use std::fmt;

use cosmrs::AccountId;
use serde::{Deserialize, Deserializer, de};

use crate::units::Number;

/// Says what was expected. It does not hold the value, which may be a secret in the wrong place.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct InvalidValue(pub(super) String);

impl InvalidValue {
    pub(super) fn expected(what: &str) -> Self {
        Self(format!("expected {what}"))
    }
}

/// Deserializes each type from the string that it parses.
macro_rules! deserialize_by_parsing {
    ($($name:ty),+) => {$(
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                String::deserialize(input)?.parse().map_err(serde::de::Error::custom)
            }
        }
    )+};
}
pub(super) use deserialize_by_parsing;

pub fn check_prefix(prefix: &str) -> Result<(), InvalidValue> {
    let is_allowed = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
    if (1..=32).contains(&prefix.len()) && prefix.bytes().all(is_allowed) {
        return Ok(());
    }
    Err(InvalidValue::expected(
        "an address prefix of 1 to 32 lower-case letters and digits, such as cosmos",
    ))
}

/// Accepts only lower case, the form in which contracts and events spell addresses.
pub fn check_address(address: &str, prefix: &str) -> Result<(), InvalidValue> {
    match address.parse::<AccountId>() {
        Ok(id) if id.prefix() != prefix => Err(InvalidValue(format!(
            "{id} has the prefix {}, and the chain's is {prefix}",
            id.prefix()
        ))),
        Ok(id) if id.as_ref() == address => Ok(()),
        _ => Err(InvalidValue(format!(
            "expected a lower-case address that starts with {prefix}1 and has a valid checksum"
        ))),
    }
}

/// An amount in a base denomination: an integer or, as TOML's stop at 2^63, a [`Number`] in quotes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Amount(pub u128);

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(AmountVisitor).map(Self)
    }
}

struct AmountVisitor;

impl de::Visitor<'_> for AmountVisitor {
    type Value = u128;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(
            "a whole amount from 0 to 2^128 - 1, without a denomination, such as 1000 or \"1e18\"",
        )
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<u128, E> {
        u128::try_from(value).map_err(|_| E::invalid_value(de::Unexpected::Signed(value), &self))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<u128, E> {
        Ok(value.into())
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<u128, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<u128, E> {
        Ok(value)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<u128, E> {
        (text.parse().and_then(|number: Number| number.whole()))
            .map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}
