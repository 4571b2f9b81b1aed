//! From a package's JSON back to the bytes that were signed.

use cosmwasm_std::testing::MockApi;
use cosmwasm_std::{Binary, from_hex};
use lookout_redstone::{MAX_VALUE_BYTES, Signer, assemble, parse};
use serde::Deserialize;
use sha3::{Digest, Keccak256};

use super::number;

const DEFAULT_DECIMALS: u8 = 8;

/// A package, as it stands in a payload.
pub(crate) struct Signed {
    /// Recovered from the signature.
    pub signer: Signer,
    pub timestamp_ms: u64,
    pub bytes: Vec<u8>,
}

/// No message quotes the package, as a gateway could repeat the API key in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("it is not the JSON of a signed package")]
    Shape,
    #[error("it is about another feed")]
    Foreign,
    #[error("a value is negative or too large")]
    Value,
    #[error("it does not fit the layout of a payload")]
    Layout,
    #[error("its signature is not that of its `signerAddress`")]
    Signature,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Listed {
    timestamp_milliseconds: u64,
    data_points: Vec<Point>,
    signature: Binary,
    signer_address: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Point {
    data_feed_id: String,
    value: Value,
    decimals: Option<u8>,
    value_byte_size: Option<usize>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Value {
    Bytes(Binary),
    /// As [`keep_digits`] writes it.
    Number {
        digits: String,
    },
}

impl Listed {
    /// `json` has no white space between its tokens.
    pub fn read(json: &[u8]) -> Result<Self, Flaw> {
        serde_json::from_str(&keep_digits(&String::from_utf8_lossy(json))).map_err(|_| Flaw::Shape)
    }

    pub fn has(&self, feed: &str) -> bool {
        (self.data_points.iter()).any(|point| point.data_feed_id == feed)
    }

    pub fn pack(&self) -> Result<Signed, Flaw> {
        let bytes = self.to_bytes()?;
        let signer = recover(&bytes)?;
        // Wrong bytes still recover to some address, so only this shows that they are wrong.
        let claimed = self.signer_address.as_deref().map(str::parse::<Signer>);
        if claimed.is_some_and(|claimed| claimed.ok() != Some(signer)) {
            return Err(Flaw::Signature);
        }
        Ok(Signed {
            signer,
            timestamp_ms: self.timestamp_milliseconds,
            bytes,
        })
    }

    fn to_bytes(&self) -> Result<Vec<u8>, Flaw> {
        let points = self.data_points.iter().map(Point::to_parts);
        let mut points = points.collect::<Result<Vec<_>, _>>()?;
        // Signers sort by id, and a gateway need not.
        points.sort();
        let size = points.first().map_or(0, |(_, value)| value.len());
        if self.signature.len() != 65 || points.iter().any(|(_, value)| value.len() != size) {
            return Err(Flaw::Layout);
        }
        let mut bytes = Vec::new();
        for (id, value) in &points {
            bytes.extend(id.iter().chain(value));
        }
        let (count, size) = (points.len() as u64, size as u64);
        for (field, width) in [(self.timestamp_milliseconds, 6), (size, 4), (count, 3)] {
            bytes.extend(narrow(&field.to_be_bytes(), width).ok_or(Flaw::Layout)?);
        }
        bytes.extend(self.signature.as_slice());
        Ok(bytes)
    }
}

impl Point {
    fn to_parts(&self) -> Result<([u8; 32], Vec<u8>), Flaw> {
        let value = match &self.value {
            Value::Bytes(bytes) => bytes.to_vec(),
            Value::Number { digits } => self.scale(digits).ok_or(Flaw::Value)?,
        };
        Ok((feed_id(&self.data_feed_id), value))
    }

    fn scale(&self, digits: &str) -> Option<Vec<u8>> {
        let value = number::scale(digits, self.decimals.unwrap_or(DEFAULT_DECIMALS))?;
        let width = self.value_byte_size.unwrap_or(MAX_VALUE_BYTES);
        narrow(&value.to_be_bytes(), width)
    }
}

/// Turns each `"value":1.5` into `"value":{"digits":"1.5"}`.
///
/// serde_json may miss the nearest `f64` by one, which breaks the signature. The feature that mends
/// this would also apply to any contract that is built together with this crate.
fn keep_digits(json: &str) -> String {
    const KEY: &str = r#""value":"#;
    let is_numeric = |c: char| c.is_ascii_digit() || "+-.eE".contains(c);
    let wrap = |piece: &str| {
        let rest = piece.trim_start_matches(is_numeric);
        match &piece[..piece.len() - rest.len()] {
            "" => piece.to_owned(),
            digits => format!(r#"{{"digits":"{digits}"}}{rest}"#),
        }
    };
    Vec::from_iter(json.split(KEY).map(wrap)).join(KEY)
}

/// A name of up to 31 bytes is padded. A longer one is hashed, as the bytes it spells if it is hex.
fn feed_id(name: &str) -> [u8; 32] {
    let mut id = [0; 32];
    if name.len() < id.len() {
        id[..name.len()].copy_from_slice(name.as_bytes());
        return id;
    }
    let spelled = name.strip_prefix("0x").and_then(|hex| from_hex(hex).ok());
    Keccak256::digest(spelled.as_deref().unwrap_or(name.as_bytes())).into()
}

/// A big-endian number in `width` bytes, if it fits.
fn narrow(number: &[u8], width: usize) -> Option<Vec<u8>> {
    let (high, low) = number.split_at(number.len().checked_sub(width)?);
    high.iter().all(|byte| *byte == 0).then(|| low.to_vec())
}

/// With the contracts' own parser, so that what passes here cannot make them refuse a payload.
fn recover(package: &[u8]) -> Result<Signer, Flaw> {
    let payload = assemble(&[package]).ok_or(Flaw::Layout)?;
    let package = parse(&payload).ok().and_then(|mut all| all.pop());
    let signer = package.ok_or(Flaw::Layout)?.signer(&MockApi::default());
    signer.map_err(|_| Flaw::Signature)
}
