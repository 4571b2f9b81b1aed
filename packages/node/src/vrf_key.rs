//! The secret that a sequential deployment's nodes share, and from which they work out their order.

use cosmwasm_std::HexBinary;
use lookout_api::config::Rules;
use lookout_game::Round;
use lookout_vrf::SecretKey;
use zeroize::Zeroizing;

use crate::config::KeySource;
use crate::key::{KeyError, read_secret, write_secret};

/// Keeps an account key, which may also be 64 hex digits, from being shared by mistake.
const PREFIX: &str = "vrf:";

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum VrfKeyError {
    #[error(transparent)]
    Key(#[from] KeyError),
    #[error("{0} holds no VRF key: expected \"{PREFIX}\" and 64 hex digits")]
    Malformed(KeySource),
    #[error("the contract has the vrf order; set `vrf_key` under [watch]")]
    Missing,
    #[error("the contract does not have the vrf order; remove `vrf_key` from [watch]")]
    Unused,
    #[error("{from} has the VRF public key {found}, and the contract has {wanted}")]
    Mismatch {
        from: KeySource,
        found: HexBinary,
        wanted: HexBinary,
    },
    #[error(transparent)]
    Vrf(#[from] lookout_vrf::Error),
}

pub struct VrfKey(SecretKey);

impl VrfKey {
    /// Writes a new key, as [`write_secret`] does.
    pub fn generate(path: &std::path::Path) -> Result<(), KeyError> {
        let mut secret = Zeroizing::new([0; 32]);
        getrandom::fill(secret.as_mut_slice()).map_err(crate::key::generation_failed)?;
        let digits = Zeroizing::new(hex::encode(secret.as_slice()));
        write_secret(path, &Zeroizing::new([PREFIX, &digits].concat()))
    }

    pub fn load(source: &KeySource) -> Result<Self, VrfKeyError> {
        let (text, mut secret) = (read_secret(source)?, Zeroizing::new([0; 32]));
        (text.strip_prefix(PREFIX))
            .and_then(|digits| hex::decode_to_slice(digits, secret.as_mut_slice()).ok())
            .ok_or_else(|| VrfKeyError::Malformed(source.clone()))?;
        Ok(Self(SecretKey::from_bytes(&secret)))
    }

    /// The key that the rules call for, if any. A wrong one must fail now, and not in an incident.
    pub fn for_rules(
        rules: &Rules,
        source: Option<&KeySource>,
    ) -> Result<Option<Self>, VrfKeyError> {
        let (wanted, source) = match (rules.vrf_public_key(), source) {
            (Some(wanted), Some(source)) => (wanted.clone(), source),
            (None, None) => return Ok(None),
            (Some(_), None) => return Err(VrfKeyError::Missing),
            (None, Some(_)) => return Err(VrfKeyError::Unused),
        };
        let key = Self::load(source)?;
        let (from, found) = (source.clone(), key.public_key());
        if found != wanted {
            return Err(VrfKeyError::Mismatch {
                from,
                found,
                wanted,
            });
        }
        Ok(Some(key))
    }

    pub fn public_key(&self) -> HexBinary {
        self.0.public_key().to_bytes().into()
    }

    /// Whoever sees the proof learns the round's order.
    pub fn prove(
        &self,
        chain_id: &str,
        contract: &str,
        round: Round,
    ) -> Result<HexBinary, VrfKeyError> {
        Ok(self
            .0
            .prove(&lookout_api::vrf::input(chain_id, contract, round))?
            .into())
    }
}
