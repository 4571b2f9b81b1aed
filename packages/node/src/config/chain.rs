//! The `[chain]` table: all that differs from one chain to the next.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::{DerivationPath, GasPrice, HttpUrl, InvalidValue, check_prefix};
use crate::units::Units;

/// CometBFT's limit.
const MAX_CHAIN_ID_BYTES: usize = 50;
pub(super) const USUAL_TIMEOUT_MS: u64 = 3000;

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "ChainTable")]
pub struct ChainConfig {
    pub id: String,
    /// Never empty.
    pub rpc: Vec<HttpUrl>,
    pub prefix: String,
    /// It carries `max_gas_price` as its cap, and the table's `units`.
    pub gas_price: GasPrice,
    /// It carries the key's type.
    pub derivation_path: DerivationPath,
    /// What simulated gas is multiplied by, to three decimal places.
    pub gas_adjustment: f64,
    /// How long one request may take.
    pub timeout_ms: u64,
    /// How long to wait for one transaction.
    pub confirm_seconds: u64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
struct ChainTable {
    #[serde(deserialize_with = "chain_id")]
    id: String,
    #[serde(deserialize_with = "endpoints")]
    rpc: Vec<HttpUrl>,
    #[serde(deserialize_with = "prefix")]
    prefix: String,
    gas_price: GasPrice,
    max_gas_price: Option<GasPrice>,
    #[serde(default, deserialize_with = "units")]
    units: Vec<Units>,
    #[serde(default)]
    derivation_path: DerivationPath,
    #[serde(default = "usual_adjustment", deserialize_with = "adjustment")]
    gas_adjustment: f64,
    #[serde(
        default = "number::<USUAL_TIMEOUT_MS>",
        deserialize_with = "up_to::<_, 600_000>"
    )]
    timeout_ms: u64,
    #[serde(default = "number::<60>", deserialize_with = "up_to::<_, 86_400>")]
    confirm_seconds: u64,
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a table such as units.uatom = { symbol = \"ATOM\", exponent = 6 }"
)]
struct UnitTable {
    symbol: String,
    exponent: u32,
}

impl TryFrom<ChainTable> for ChainConfig {
    type Error = InvalidValue;

    fn try_from(table: ChainTable) -> Result<Self, InvalidValue> {
        let mut gas_price = match &table.max_gas_price {
            Some(cap) => table.gas_price.capped_at(cap)?,
            None => table.gas_price,
        };
        gas_price.units = table.units;
        Ok(Self {
            gas_price,
            id: table.id,
            rpc: table.rpc,
            prefix: table.prefix,
            derivation_path: table.derivation_path,
            gas_adjustment: table.gas_adjustment,
            timeout_ms: table.timeout_ms,
            confirm_seconds: table.confirm_seconds,
        })
    }
}

impl ChainConfig {
    /// Makes relative paths start at `base`, the config file's folder.
    pub fn resolve_paths(&mut self, base: &Path) {
        self.rpc.iter_mut().for_each(|url| url.resolve_paths(base));
    }

    /// As the config has them; [`Rpc::units`](crate::chain::Rpc::units) also asks the chain.
    pub fn units(&self, denom: &str) -> Units {
        let found = self.display_units().iter().find(|it| it.denom() == denom);
        found.cloned().unwrap_or_else(|| Units::base(denom))
    }

    /// All that the config gives.
    pub fn display_units(&self) -> &[Units] {
        &self.gas_price.units
    }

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

pub(super) fn is_chain_id(id: &str) -> bool {
    (1..=MAX_CHAIN_ID_BYTES).contains(&id.len()) && id.bytes().all(|b| b.is_ascii_graphic())
}

pub(super) fn chain_id<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    let id = String::deserialize(input)?;
    if is_chain_id(&id) {
        return Ok(id);
    }
    Err(D::Error::custom(format!(
        "expected a chain id of 1 to {MAX_CHAIN_ID_BYTES} characters, without spaces"
    )))
}

pub(super) fn endpoints<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<HttpUrl>, D::Error> {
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

fn units<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Units>, D::Error> {
    let checked = |(denom, unit): (String, UnitTable)| {
        Units::new(&denom, &unit.symbol, unit.exponent).map_err(D::Error::custom)
    };
    (BTreeMap::deserialize(input)?.into_iter().map(checked)).collect()
}

fn adjustment<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    match f64::deserialize(input)? {
        factor @ 1.0..=10.0 => Ok(factor),
        factor => Err(D::Error::custom(format!("{factor} is not from 1 to 10"))),
    }
}

pub(super) fn up_to<'de, D: Deserializer<'de>, const MAX: u64>(input: D) -> Result<u64, D::Error> {
    match u64::deserialize(input)? {
        value if (1..=MAX).contains(&value) => Ok(value),
        value => Err(D::Error::custom(format!("{value} is not from 1 to {MAX}"))),
    }
}

pub(super) fn usual_adjustment() -> f64 {
    1.3
}

pub(super) fn number<const N: u64>() -> u64 {
    N
}
