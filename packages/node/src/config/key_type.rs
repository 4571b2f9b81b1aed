//! How a secret becomes an account: the type of its key, and the path to that key in a phrase.

use std::fmt;
use std::str::FromStr;

use cosmrs::bip32;

use super::values::{InvalidValue, deserialize_by_parsing};

deserialize_by_parsing!(KeyType, DerivationPath);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeyType {
    /// The Cosmos SDK's own.
    #[default]
    Secp256k1,
    /// The same curve, with Keccak-256 for the address and the signed digest, as in Injective's wallets.
    EthSecp256k1,
}

impl KeyType {
    fn name(self) -> &'static str {
        match self {
            Self::Secp256k1 => "secp256k1",
            Self::EthSecp256k1 => "eth_secp256k1",
        }
    }

    /// The first account of the Cosmos Hub's coin type, or of Ethereum's.
    fn usual_path(self) -> bip32::DerivationPath {
        let coin_type = match self {
            Self::Secp256k1 => 118,
            Self::EthSecp256k1 => 60,
        };
        let mut path = bip32::DerivationPath::default();
        let hardened = [44, coin_type, 0].map(|index| index | bip32::ChildNumber::HARDENED_FLAG);
        path.extend(hardened.into_iter().chain([0, 0]).map(bip32::ChildNumber));
        path
    }
}

impl FromStr for KeyType {
    type Err = InvalidValue;

    /// The chain registry writes `ethsecp256k1`.
    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        match text.to_ascii_lowercase().replace(['_', '-'], "").as_str() {
            "secp256k1" => Ok(Self::Secp256k1),
            "ethsecp256k1" => Ok(Self::EthSecp256k1),
            _ => Err(InvalidValue::expected("secp256k1 or eth_secp256k1")),
        }
    }
}

impl fmt::Display for KeyType {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A BIP-32 path, and the type of the key at its end. The default is the Cosmos Hub's first account.
#[derive(Clone, Debug, Default, Eq)]
pub struct DerivationPath {
    /// `None` for the key type's usual one.
    path: Option<bip32::DerivationPath>,
    key_type: Option<KeyType>,
    /// The chain's type URL for an `eth_secp256k1` public key, if it is not the usual one.
    pub(crate) public_key_type: Option<String>,
}

impl DerivationPath {
    /// For a key of this type. A path that was given stays, and the default follows the type.
    pub fn for_type(&self, key_type: KeyType) -> Self {
        Self {
            key_type: Some(key_type),
            ..self.clone()
        }
    }

    /// `None` if none was chosen, which means [`KeyType::Secp256k1`].
    pub fn key_type(&self) -> Option<KeyType> {
        self.key_type
    }

    pub(crate) fn steps(&self) -> bip32::DerivationPath {
        let usual = || self.key_type.unwrap_or_default().usual_path();
        self.path.clone().unwrap_or_else(usual)
    }
}

/// A default equals the same value written out.
impl PartialEq for DerivationPath {
    fn eq(&self, other: &Self) -> bool {
        self.steps() == other.steps()
            && self.key_type.unwrap_or_default() == other.key_type.unwrap_or_default()
            && self.public_key_type == other.public_key_type
    }
}

impl FromStr for DerivationPath {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let path = (text.parse())
            .map_err(|_| InvalidValue::expected("a derivation path such as m/44'/118'/0'/0/0"))?;
        Ok(Self {
            path: Some(path),
            ..Self::default()
        })
    }
}

impl fmt::Display for DerivationPath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.steps().fmt(f)
    }
}
