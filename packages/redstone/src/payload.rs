//! The layout. Integers are big-endian, and a size follows what it measures, so reading runs from
//! the end.
//!
//! ```text
//! payload = package… ‖ package count (2) ‖ metadata ‖ metadata size (3) ‖ marker (9)
//! package = point… ‖ milliseconds (6) ‖ value size (4) ‖ point count (3) ‖ r (32) ‖ s (32) ‖ v (1)
//! point   = feed id (32) ‖ value
//! ```

use cosmwasm_std::{Api, Uint256};
use sha3::{Digest, Keccak256};

use crate::{
    FeedId, MAX_PACKAGES, MAX_PAYLOAD_BYTES, MAX_POINTS, MAX_VALUE_BYTES, PayloadError, Signer,
};

const MARKER: [u8; 9] = [0x00, 0x00, 0x02, 0xed, 0x57, 0x01, 0x1e, 0x00, 0x00];

type Result<T> = std::result::Result<T, PayloadError>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub feed: FeedId,
    /// The payload does not say how many of its digits are decimals.
    pub value: Uint256,
}

/// What one signer said at one time.
#[derive(Debug)]
pub struct Package<'a> {
    pub points: Vec<Point>,
    /// Unix milliseconds, below 2⁴⁸.
    pub timestamp_ms: u64,
    signed: &'a [u8],
    signature: [u8; 65],
}

impl Package<'_> {
    /// Recovers who signed the package, with the chain's native secp256k1.
    ///
    /// Anyone can turn a signature into a second one that recovers to the same address. Tell
    /// packages apart by their signer, never by their bytes.
    pub fn signer(&self, api: &dyn Api) -> Result<Signer> {
        let [r_and_s @ .., v] = &self.signature;
        let parity = match v {
            27 => 0,
            28 => 1,
            _ => return Err(PayloadError::BadRecoveryByte(*v)),
        };
        let key = api
            .secp256k1_recover_pubkey(&Keccak256::digest(self.signed), r_and_s, parity)
            .map_err(|error| PayloadError::BadSignature(error.to_string()))?;
        Signer::of(&key).ok_or_else(|| PayloadError::BadSignature("the key is compressed".into()))
    }

    /// The package as it stands in a payload.
    pub fn to_bytes(&self) -> Vec<u8> {
        [self.signed, &self.signature].concat()
    }
}

/// A payload of these packages, without metadata. `None` if their count does not fit its field.
pub fn assemble(packages: &[impl AsRef<[u8]>]) -> Option<Vec<u8>> {
    let count = u16::try_from(packages.len()).ok()?.to_be_bytes();
    let parts = packages.iter().map(AsRef::as_ref);
    let end: [&[u8]; 3] = [&count, &[0; 3], &MARKER];
    Some(parts.chain(end).flatten().copied().collect())
}

/// The packages of a payload, first to last. The metadata is unsigned, so it is dropped.
pub fn parse(payload: &[u8]) -> Result<Vec<Package<'_>>> {
    if payload.len() > MAX_PAYLOAD_BYTES {
        return Err(PayloadError::TooLarge(payload.len()));
    }
    let body = payload.strip_suffix(&MARKER);
    let mut unread = Unread(body.ok_or(PayloadError::NoMarker)?);
    let metadata_size = unread.number("metadata size", 3)?;
    unread.take("metadata", metadata_size.try_into().unwrap_or(usize::MAX))?;
    let count = unread.count("package count", 2, MAX_PACKAGES)?;
    let packages = unread.repeat(count, Unread::package)?;
    match unread.0.len() {
        0 => Ok(packages),
        leftover => Err(PayloadError::Leftover(leftover)),
    }
}

/// The front of a payload, which shrinks as it is read.
struct Unread<'a>(&'a [u8]);

impl<'a> Unread<'a> {
    fn package(&mut self) -> Result<Package<'a>> {
        let signature = self.padded("signature", 65)?;
        let mut through_package = Self(self.0);
        let count = self.count("point count", 3, MAX_POINTS)?;
        let value_size = self.count("value size", 4, MAX_VALUE_BYTES)?;
        let timestamp_ms = self.number("timestamp", 6)?;
        let points = self.repeat(count, |unread| unread.point(value_size))?;
        let signed_size = through_package.0.len().saturating_sub(self.0.len());
        Ok(Package {
            points,
            timestamp_ms,
            signed: through_package.take("package", signed_size)?,
            signature,
        })
    }

    fn point(&mut self, value_size: usize) -> Result<Point> {
        let value = Uint256::from_be_bytes(self.padded("value", value_size)?);
        let feed = FeedId(self.padded("feed id", 32)?);
        Ok(Point { feed, value })
    }

    /// Reads `count` items, and returns them in the order in which they were written.
    fn repeat<T>(&mut self, count: usize, read: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items: Vec<T> = (0..count).map(|_| read(self)).collect::<Result<_>>()?;
        items.reverse();
        Ok(items)
    }

    fn count(&mut self, part: &'static str, size: usize, limit: usize) -> Result<usize> {
        let found = self.number(part, size)?;
        let count = usize::try_from(found).ok();
        count
            .filter(|count| (1..=limit).contains(count))
            .ok_or(PayloadError::OutOfRange { part, found, limit })
    }

    fn number(&mut self, part: &'static str, size: usize) -> Result<u64> {
        self.padded(part, size).map(u64::from_be_bytes)
    }

    /// Takes `size` bytes, at most `N`, and puts zeros in front.
    fn padded<const N: usize>(&mut self, part: &'static str, size: usize) -> Result<[u8; N]> {
        let mut padded = [0; N];
        let taken = self.take(part, size)?;
        for (place, byte) in padded.iter_mut().rev().zip(taken.iter().rev()) {
            *place = *byte;
        }
        Ok(padded)
    }

    fn take(&mut self, part: &'static str, needed: usize) -> Result<&'a [u8]> {
        let left = self.0.len();
        let (front, taken) = left
            .checked_sub(needed)
            .and_then(|start| self.0.split_at_checked(start))
            .ok_or(PayloadError::CutShort { part, needed, left })?;
        self.0 = front;
        Ok(taken)
    }
}
