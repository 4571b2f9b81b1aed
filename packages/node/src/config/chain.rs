//! The `[chain]` table: all that differs from one chain to the next.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use cosmwasm_std::{Decimal, Uint128};
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::values::{DerivationPath, HttpUrl, InvalidValue, check_prefix, deserialize_by_parsing};

/// CometBFT's limit.
const MAX_CHAIN_ID_BYTES: usize = 50;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct ChainConfig {
    #[serde(deserialize_with = "chain_id")]
    pub id: String,
    /// Tried in order. Never empty.
    #[serde(deserialize_with = "endpoints")]
    pub rpc: Vec<HttpUrl>,
    #[serde(deserialize_with = "prefix")]
    pub prefix: String,
    pub gas_price: GasPrice,
    #[serde(default)]
    pub derivation_path: DerivationPath,
    /// What simulated gas is multiplied by, to three decimal places.
    #[serde(default = "usual_adjustment", deserialize_with = "adjustment")]
    pub gas_adjustment: f64,
    /// How long one request may take.
    #[serde(default = "number::<3000>", deserialize_with = "up_to::<_, 600_000>")]
    pub timeout_ms: u64,
    /// How long to wait for one transaction.
    #[serde(default = "number::<60>", deserialize_with = "up_to::<_, 86_400>")]
    pub confirm_seconds: u64,
}

impl ChainConfig {
    /// The gas limit for a transaction that took `gas` in simulation, rounded up.
    pub fn adjusted(&self, gas: u64) -> u64 {
        let thousandths = (self.gas_adjustment * 1000.0).round() as u128;
        let limit = u128::from(gas).saturating_mul(thousandths).div_ceil(1000);
        limit.try_into().unwrap_or(u64::MAX)
    }

    pub fn timeout(&self) -> Duration {
        Duration::from_millis(self.timeout_ms)
    }

    pub fn confirm_timeout(&self) -> Duration {
        Duration::from_secs(self.confirm_seconds)
    }
}

fn chain_id<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    let id = String::deserialize(input)?;
    if (1..=MAX_CHAIN_ID_BYTES).contains(&id.len()) && id.bytes().all(|b| b.is_ascii_graphic()) {
        return Ok(id);
    }
    Err(D::Error::custom(format!(
        "expected a chain id of 1 to {MAX_CHAIN_ID_BYTES} characters, without spaces"
    )))
}

fn endpoints<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<HttpUrl>, D::Error> {
    let urls = Vec::deserialize(input)?;
    if urls.is_empty() {
        return Err(D::Error::custom("expected at least one URL"));
    }
    Ok(urls)
}

fn prefix<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    let prefix = String::deserialize(input)?;
    check_prefix(&prefix).map_err(D::Error::custom)?;
    Ok(prefix)
}

fn adjustment<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    match f64::deserialize(input)? {
        factor @ 1.0..=10.0 => Ok(factor),
        factor => Err(D::Error::custom(format!("{factor} is not from 1 to 10"))),
    }
}

fn up_to<'de, D: Deserializer<'de>, const MAX: u64>(input: D) -> Result<u64, D::Error> {
    match u64::deserialize(input)? {
        value if (1..=MAX).contains(&value) => Ok(value),
        value => Err(D::Error::custom(format!("{value} is not from 1 to {MAX}"))),
    }
}

fn usual_adjustment() -> f64 {
    1.3
}

fn number<const N: u64>() -> u64 {
    N
}

/// The price of one unit of gas, such as `0.025uatom`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GasPrice {
    amount: Decimal,
    denom: String,
}

deserialize_by_parsing!(GasPrice);

impl GasPrice {
    pub fn denom(&self) -> &str {
        &self.denom
    }

    /// The fee for `gas`, rounded up. It saturates, at an amount that no account can pay.
    pub fn fee(&self, gas: u64) -> u128 {
        Uint128::from(gas)
            .checked_mul_ceil(self.amount)
            .map_or(u128::MAX, |fee| fee.u128())
    }

    fn parse(text: &str) -> Option<Self> {
        let (amount, denom) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic())?);
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "/:._-".contains(c);
        ((3..=128).contains(&denom.len()) && denom.chars().all(is_allowed)).then_some(Self {
            amount: amount.parse().ok()?,
            denom: denom.to_owned(),
        })
    }
}

impl FromStr for GasPrice {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        Self::parse(text).ok_or_else(|| {
            InvalidValue::expected(
                "a price of at most 18 decimal places and its denomination, such as 0.025uatom",
            )
        })
    }
}

impl fmt::Display for GasPrice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.amount, self.denom)
    }
}
