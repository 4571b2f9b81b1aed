//! The `[key]` table: where the account's secret is, and which type of key it is.

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::key_source::{self, env, file};
use super::{ChainConfig, InvalidValue, KeySource, KeyType};

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "KeyTable")]
pub struct KeyConfig {
    /// `None` if the table gives only the type, and leaves the place to a flag.
    source: Option<KeySource>,
    key_type: Option<KeyType>,
    public_key_type: Option<String>,
}

impl KeyConfig {
    /// Hands the type to `chain`, whose derivation path carries it, and gives the secret's place.
    pub fn apply(self, chain: &mut ChainConfig) -> Option<KeySource> {
        if let Some(key_type) = self.key_type {
            chain.derivation_path = chain.derivation_path.for_type(key_type);
        }
        chain.derivation_path.public_key_type = self.public_key_type;
        self.source
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `file` or `env`")]
struct KeyTable {
    #[serde(default, deserialize_with = "file")]
    file: Option<KeySource>,
    #[serde(default, deserialize_with = "env")]
    env: Option<KeySource>,
    #[serde(rename = "type")]
    key_type: Option<KeyType>,
    #[serde(default, deserialize_with = "type_url")]
    public_key_type: Option<String>,
}

impl TryFrom<KeyTable> for KeyConfig {
    type Error = InvalidValue;

    fn try_from(table: KeyTable) -> Result<Self, InvalidValue> {
        if table.public_key_type.is_some() && table.key_type != Some(KeyType::EthSecp256k1) {
            return Err(InvalidValue::expected(
                "type = \"eth_secp256k1\" beside `public_key_type`",
            ));
        }
        let source = match (table.file, table.env) {
            (None, None) if table.key_type.is_some() => None,
            (file, env) => Some(key_source::one_of(file, env)?),
        };
        Ok(Self {
            source,
            key_type: table.key_type,
            public_key_type: table.public_key_type,
        })
    }
}

fn type_url<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    let url = String::deserialize(input)?;
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "._".contains(c);
    match url.strip_prefix('/') {
        Some(name) if name.contains('.') && name.chars().all(is_allowed) => Ok(Some(url)),
        _ => Err(D::Error::custom(
            "expected a type URL such as /ethermint.crypto.v1.ethsecp256k1.PubKey",
        )),
    }
}
