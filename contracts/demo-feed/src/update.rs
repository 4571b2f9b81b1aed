//! The one update that the feed holds, in both shapes.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Decimal, HexBinary, Int64, Uint64};
use lookout_feeds::{band, pyth};

use crate::ContractError;

const PYTH_EXPONENT: i32 = -8;
/// From the 18 decimals of `Decimal` and of Band to Pyth's 8.
const ATOMICS_PER_PYTH_UNIT: u128 = 10_000_000_000;

#[cw_serde]
pub struct Update {
    price: Decimal,
    pyth_price: Int64,
    updated_at: u64,
}

impl Update {
    /// Refuses a price that the two shapes could not both give exactly.
    pub fn new(price: Decimal, updated_at: u64) -> Result<Self, ContractError> {
        let atomics = price.atomics().u128();
        match i64::try_from(atomics / ATOMICS_PER_PYTH_UNIT) {
            Ok(units) if atomics.is_multiple_of(ATOMICS_PER_PYTH_UNIT) => Ok(Self {
                price,
                pyth_price: units.into(),
                updated_at,
            }),
            _ => Err(ContractError::BadPrice(price)),
        }
    }

    pub fn as_band(&self, (base, quote): &(String, String)) -> band::ReferenceData {
        let time_of = |symbol: &str| match symbol {
            "USD" => band::ALWAYS_FRESH,
            _ => self.updated_at.into(),
        };
        band::ReferenceData {
            rate: self.price.atomics().into(),
            last_updated_base: time_of(base),
            last_updated_quote: time_of(quote),
        }
    }

    pub fn as_pyth(&self, id: HexBinary) -> pyth::PriceFeedResponse {
        let price = pyth::Price {
            price: self.pyth_price,
            conf: Uint64::zero(),
            expo: PYTH_EXPONENT,
            // A time beyond Pyth's range must stay in the future.
            publish_time: self.updated_at.try_into().unwrap_or(i64::MAX),
        };
        pyth::PriceFeedResponse {
            price_feed: pyth::PriceFeed { id, price },
        }
    }
}
