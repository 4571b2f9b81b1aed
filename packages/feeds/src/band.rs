//! The shape of Band's standard reference contract, which Ojo's has too.

use std::fmt;

use cosmwasm_schema::cw_serde;
use cosmwasm_schema::serde::de::{self, Deserializer, Visitor};
use cosmwasm_std::{Uint64, Uint256};

use crate::{Clocks, Observation, Price, Reading};

/// A rate is the price times 10¹⁸.
const EXPONENT: i32 = -18;

/// The update time of USD, whose price is 1 by definition.
pub const ALWAYS_FRESH: Uint64 = Uint64::MAX;

#[cw_serde]
pub enum QueryMsg {
    /// The pair is base, then quote.
    GetReferenceData { symbol_pair: (String, String) },
}

/// A price in the shape of Band's reference contract. Fields beyond these are ignored, because the
/// feed is not ours to keep unchanged.
#[cw_serde]
#[schemaifier(mute_warnings)]
pub struct ReferenceData {
    /// The price of the base in the quote, times 10¹⁸.
    pub rate: Uint256,
    /// When the base's price was updated, in Unix seconds. USD has 2⁶⁴ − 1, as it is always fresh.
    #[serde(deserialize_with = "string_or_number")]
    pub last_updated_base: Uint64,
    /// When the quote's price was updated, in Unix seconds. USD has 2⁶⁴ − 1, as it is always fresh.
    #[serde(deserialize_with = "string_or_number")]
    pub last_updated_quote: Uint64,
}

impl From<ReferenceData> for Observation {
    fn from(data: ReferenceData) -> Self {
        let clocks = match (data.last_updated_base, data.last_updated_quote) {
            (time, fixed) | (fixed, time) if fixed == ALWAYS_FRESH => Clocks::one(time.u64()),
            (base, quote) => Clocks::two(base.u64(), quote.u64()),
        };
        let price = Price {
            mantissa: data.rate.into(),
            exponent: EXPONENT,
        };
        Self { price, clocks }
    }
}

impl From<ReferenceData> for Reading {
    fn from(data: ReferenceData) -> Self {
        Observation::from(data).into()
    }
}

/// Contracts of this shape differ in whether they put a time in quotes.
fn string_or_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Uint64, D::Error> {
    struct Seconds;

    impl Visitor<'_> for Seconds {
        type Value = u64;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("Unix seconds, as a string or a number")
        }

        fn visit_u64<E: de::Error>(self, seconds: u64) -> Result<u64, E> {
            Ok(seconds)
        }

        fn visit_str<E: de::Error>(self, seconds: &str) -> Result<u64, E> {
            seconds.parse().map_err(E::custom)
        }
    }

    deserializer.deserialize_any(Seconds).map(Uint64::new)
}
