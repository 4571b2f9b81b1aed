//! What differs between the two types of key: the address, the signed digest and the type URL.

use cosmrs::bip32::secp256k1::ecdsa;
use cosmrs::crypto::PublicKey;
use cosmrs::proto::cosmos::crypto::secp256k1::PubKey;
use cosmrs::proto::traits::Message;
use cosmrs::{AccountId, Any};
use sha2::{Digest, Sha256};
use sha3::Keccak256;

use super::{Key, KeyError, generation_failed};
use crate::config::{KeyType, check_prefix};

const SDK_URL: &str = "/cosmos.crypto.secp256k1.PubKey";
const INJECTIVE_URL: &str = "/injective.crypto.v1beta1.ethsecp256k1.PubKey";
/// Of cosmos/evm, which has succeeded Ethermint.
const COSMOS_EVM_URL: &str = "/cosmos.evm.crypto.v1.ethsecp256k1.PubKey";
const INJECTIVE_PREFIX: &str = "inj";

impl KeyType {
    /// What the wallets of the chain with this address prefix use, as far as Lookout knows.
    pub fn of_wallets(prefix: &str) -> Self {
        match prefix {
            INJECTIVE_PREFIX => Self::EthSecp256k1,
            _ => Self::Secp256k1,
        }
    }
}

impl Key {
    pub fn address(&self, prefix: &str) -> Result<String, KeyError> {
        check_prefix(prefix)?;
        let public = self.secret.verifying_key();
        let id = match self.key_type {
            KeyType::Secp256k1 => PublicKey::from(public).account_id(prefix),
            KeyType::EthSecp256k1 => {
                // The last 20 bytes of the hash of both coordinates, without SEC 1's tag.
                let point = public.to_encoded_point(false);
                AccountId::new(prefix, &Keccak256::digest(&point.as_bytes()[1..])[12..])
            }
        };
        id.map(String::from).map_err(generation_failed)
    }

    /// The type URL is not asked of an endpoint: one that lied would spoil every transaction.
    pub(crate) fn public_key(&self, prefix: &str) -> Any {
        let type_url = match (self.key_type, &self.public_key_type) {
            (KeyType::Secp256k1, _) => SDK_URL,
            (_, Some(configured)) => configured,
            _ if prefix == INJECTIVE_PREFIX => INJECTIVE_URL,
            _ => COSMOS_EVM_URL,
        };
        // Each of these types is a message whose one field is the compressed point.
        let point = self.secret.verifying_key().to_encoded_point(true);
        let key = point.as_bytes().to_vec();
        Any {
            type_url: type_url.into(),
            value: PubKey { key }.encode_to_vec(),
        }
    }

    pub(crate) fn sign(&self, message: &[u8]) -> Result<Vec<u8>, ecdsa::Error> {
        let digest = match self.key_type {
            KeyType::Secp256k1 => Sha256::digest(message),
            KeyType::EthSecp256k1 => Keccak256::digest(message),
        };
        let (signature, recovery) = self.secret.sign_prehash_recoverable(&digest)?;
        let mut bytes = signature.to_vec();
        bytes.extend((self.key_type == KeyType::EthSecp256k1).then_some(recovery.to_byte()));
        Ok(bytes)
    }
}
