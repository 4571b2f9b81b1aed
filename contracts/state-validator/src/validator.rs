//! A validator of the watched chain, as messages and answers show it.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Binary, Uint64};
use lookout_light::HeaderError;

/// One of those who sign the watched chain's blocks.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[non_exhaustive]
pub struct Validator {
    /// The 32 bytes of its Ed25519 consensus key.
    pub key: Binary,
    /// Its voting power, as CometBFT gives it.
    pub power: Uint64,
}

impl TryFrom<&lookout_light::Validator> for Validator {
    type Error = HeaderError;

    fn try_from(validator: &lookout_light::Validator) -> Result<Self, HeaderError> {
        let (key, power) = validator.to_ed25519()?;
        let (key, power) = (key.into(), power.into());
        Ok(Self { key, power })
    }
}

impl TryFrom<&Validator> for lookout_light::Validator {
    type Error = HeaderError;

    fn try_from(Validator { key, power }: &Validator) -> Result<Self, HeaderError> {
        Self::ed25519(key, power.u64())
    }
}
