//! A chain's `chain.json` and `assetlist.json`, as cosmos/chain-registry has them.

use std::path::Path;

use anyhow::Result;
use lookout_node::config::{DerivationPath, Document, GasPrice, HttpUrl, KeyType};
use lookout_node::units::Units;
use lookout_toolkit::text::printable;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::output::warn;

const ASSETS_FILE: &str = "assetlist.json";
/// Osmosis's list of assets has about a megabyte.
const MAX_BYTES: usize = 16 << 20;
const ETHEREUM_COIN_TYPE: u32 = 60;

#[derive(Deserialize)]
pub struct Registry {
    pub chain_id: String,
    pub bech32_prefix: Option<String>,
    slip44: Option<Value>,
    key_algos: Option<Vec<String>>,
    fees: Option<Fees>,
    apis: Option<Apis>,
    #[serde(skip)]
    assets: Vec<Asset>,
}

#[derive(Deserialize)]
struct Fees {
    fee_tokens: Vec<FeeToken>,
}

#[derive(Deserialize)]
struct FeeToken {
    denom: String,
    average_gas_price: Option<Value>,
    low_gas_price: Option<Value>,
    fixed_min_gas_price: Option<Value>,
}

#[derive(Deserialize)]
struct Apis {
    rpc: Option<Vec<Api>>,
}

#[derive(Deserialize)]
struct Api {
    address: String,
}

#[derive(Deserialize)]
struct AssetList {
    assets: Vec<Asset>,
}

#[derive(Deserialize)]
struct Asset {
    base: String,
    display: String,
    symbol: String,
    denom_units: Vec<DenomUnit>,
}

#[derive(Deserialize)]
struct DenomUnit {
    denom: String,
    exponent: Value,
}

impl Registry {
    /// `path` is the `chain.json`, or its folder.
    pub fn load(path: &Path) -> Result<Self> {
        let file = match path.is_dir() {
            true => path.join("chain.json"),
            false => path.into(),
        };
        let mut registry: Self = read(&file)?;
        let assets = file.with_file_name(ASSETS_FILE);
        if assets.exists() {
            match read(&assets) {
                Ok(AssetList { assets }) => registry.assets = assets,
                Err(error) => warn(format_args!(
                    "{}; its units are not used",
                    printable(&error.to_string())
                )),
            }
        }
        Ok(registry)
    }

    /// Those with TLS come first.
    pub fn endpoints(&self) -> Vec<HttpUrl> {
        let listed = self.apis.iter().flat_map(|apis| apis.rpc.iter().flatten());
        let mut urls = Vec::<HttpUrl>::new();
        for url in listed.filter_map(|api| api.address.trim().parse().ok()) {
            if !urls.contains(&url) {
                urls.push(url);
            }
        }
        urls.sort_by_key(|url| !url.expose().starts_with("https:"));
        urls
    }

    /// What wallets offer, in the first token that pays fees.
    pub fn gas_price(&self) -> Option<GasPrice> {
        let token = self.fees.as_ref()?.fee_tokens.first()?;
        let price = (token.average_gas_price.as_ref())
            .or(token.low_gas_price.as_ref())
            .or(token.fixed_min_gas_price.as_ref())?;
        let price: GasPrice = format!("{}{}", digits(price)?, token.denom).parse().ok()?;
        // A denomination that starts with a digit would have become part of the price.
        (price.denom() == token.denom).then_some(price)
    }

    /// That of the chain's wallets. Older files tell it by the coin type alone.
    pub fn key_type(&self) -> Option<KeyType> {
        let lists = |name: &str| self.key_algos.iter().flatten().any(|each| each == name);
        let is_ethereum = match (lists("ethsecp256k1"), lists("secp256k1")) {
            (ethereum, cosmos) if ethereum != cosmos => ethereum,
            _ => self.coin_type()? == ETHEREUM_COIN_TYPE,
        };
        Some(match is_ethereum {
            true => KeyType::EthSecp256k1,
            false => KeyType::Secp256k1,
        })
    }

    /// That of a wallet's first account.
    pub fn derivation_path(&self) -> Option<DerivationPath> {
        format!("m/44'/{}'/0'/0/0", self.coin_type()?).parse().ok()
    }

    /// They get the checks that an endpoint's do.
    pub fn units(&self, denom: &str, fee_denom: &str) -> Option<Units> {
        let units = self.listed_units(denom, fee_denom);
        if units.is_none() && !self.assets.is_empty() {
            let denom = printable(denom);
            warn(format_args!(
                "{ASSETS_FILE} has no usable display unit for {denom}"
            ));
        }
        units
    }

    fn listed_units(&self, denom: &str, fee_denom: &str) -> Option<Units> {
        let asset = self.assets.iter().find(|asset| asset.base == denom)?;
        let unit = (asset.denom_units.iter()).find(|unit| unit.denom == asset.display)?;
        let exponent = digits(&unit.exponent)?.parse().ok()?;
        Units::claimed(denom, &asset.symbol, exponent, fee_denom)
    }

    fn coin_type(&self) -> Option<u32> {
        digits(self.slip44.as_ref()?)?.parse().ok()
    }
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<T> {
    Ok(Document::load_at_most(path, MAX_BYTES)?.parse_json()?)
}

/// A number, quoted or not, with no exponent: files have prices such as 1e-7.
fn digits(number: &Value) -> Option<String> {
    let number: f64 = number
        .as_f64()
        .or_else(|| number.as_str()?.trim().parse().ok())?;
    Some(number.to_string())
}
