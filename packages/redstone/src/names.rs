//! What a price is of, and who signed it.

use std::fmt;
use std::str::FromStr;

use cosmwasm_std::{from_hex, to_hex};
use sha3::{Digest, Keccak256};

use crate::NameError;

/// A name such as `ETH`, padded with zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FeedId(pub [u8; 32]);

impl FeedId {
    fn name(&self) -> Option<&str> {
        let name = str::from_utf8(&self.0).ok()?.trim_end_matches('\0');
        is_name(name).then_some(name)
    }
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic())
}

impl FromStr for FeedId {
    type Err = NameError;

    fn from_str(name: &str) -> Result<Self, NameError> {
        let mut id = [0; 32];
        let start = id.get_mut(..name.len()).filter(|_| is_name(name));
        start
            .ok_or_else(|| NameError::FeedId(name.into()))?
            .copy_from_slice(name.as_bytes());
        Ok(Self(id))
    }
}

/// An id that is no name shows as `0x` and hex, so a payload cannot write to a terminal or a log.
impl fmt::Display for FeedId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "0x{}", to_hex(self.0)),
        }
    }
}

/// An Ethereum address. It shows as lower-case hex without `0x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signer(pub [u8; 20]);

impl Signer {
    /// The address of a public key in uncompressed SEC 1 form.
    pub(crate) fn of(public_key: &[u8]) -> Option<Self> {
        let coordinates = public_key.strip_prefix(&[4])?;
        Keccak256::digest(coordinates)
            .last_chunk()
            .copied()
            .map(Self)
    }
}

impl FromStr for Signer {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let bytes = from_hex(text.strip_prefix("0x").unwrap_or(text)).ok();
        let address = bytes.and_then(|bytes| bytes.try_into().ok());
        address
            .map(Self)
            .ok_or_else(|| NameError::Signer(text.into()))
    }
}

impl fmt::Display for Signer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&to_hex(self.0))
    }
}
