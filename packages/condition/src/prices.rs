//! RedStone's prices, as readings.

use std::collections::BTreeMap;

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Timestamp, Uint256};
use lookout_redstone::{FeedId, Package, Signer};

use crate::Invalid;
use crate::limits::MAX_SIGNERS;

const NANOS_PER_MS: u64 = 1_000_000;
const MS_PER_SECOND: u64 = 1_000;
/// The most for `interval_seconds` and for `delay_seconds`.
const MAX_SECONDS: u32 = 3_600;

/// Whose RedStone prices count, and when they are published.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub struct Redstone {
    /// The Ethereum addresses of 1 to 32 trusted signers, as hex with or without `0x`.
    pub signers: Vec<String>,
    /// For how many of the signers a condition must hold. From 1 to their number.
    pub threshold: u32,
    /// The signers date their packages at the multiples of this. From 1 to 3,600; defaults to 10.
    #[serde(default = "ten")]
    pub interval_seconds: u32,
    /// How long after its date every node can have a package. Up to 3,600; defaults to 30.
    #[serde(default = "thirty")]
    pub delay_seconds: u32,
}

fn ten() -> u32 {
    10
}

/// RedStone's gateways can be twenty seconds late.
fn thirty() -> u32 {
    30
}

impl Redstone {
    pub fn new(signers: Vec<String>, threshold: u32) -> Self {
        Self {
            signers,
            threshold,
            interval_seconds: ten(),
            delay_seconds: thirty(),
        }
    }

    pub fn check(&self) -> Result<Oracle, Invalid> {
        let (count, threshold) = (self.signers.len(), self.threshold as usize);
        let seconds = |value: u32| value as usize;
        let most = seconds(MAX_SECONDS);
        Invalid::unless_within("the number of signers", count, 1, MAX_SIGNERS)?;
        Invalid::unless_within("threshold", threshold, 1, count)?;
        Invalid::unless_within("interval_seconds", seconds(self.interval_seconds), 1, most)?;
        Invalid::unless_within("delay_seconds", seconds(self.delay_seconds), 0, most)?;
        let mut signers = Vec::new();
        for text in &self.signers {
            let signer: Signer = text.parse()?;
            if signers.contains(&signer) {
                return Err(Invalid::Repeated("signer", signer.to_string()));
            }
            signers.push(signer);
        }
        Ok(Oracle {
            signers,
            threshold,
            interval_ms: u64::from(self.interval_seconds).saturating_mul(MS_PER_SECOND),
            delay_ms: u64::from(self.delay_seconds).saturating_mul(MS_PER_SECOND),
        })
    }
}

/// [`Redstone`]'s terms, checked.
#[derive(Clone, Debug)]
pub struct Oracle {
    signers: Vec<Signer>,
    threshold: usize,
    interval_ms: u64,
    delay_ms: u64,
}

impl Oracle {
    pub fn signers(&self) -> &[Signer] {
        &self.signers
    }

    pub fn threshold(&self) -> usize {
        self.threshold
    }

    /// The two timestamps, in Unix milliseconds, whose prices count for a block of this time: the
    /// last one that is not after it, and the next.
    pub fn moments(&self, time: Timestamp) -> [u64; 2] {
        let ms = time.nanos() / NANOS_PER_MS;
        let before = ms.saturating_sub(ms.checked_rem(self.interval_ms).unwrap_or(0));
        [before, before.saturating_add(self.interval_ms)]
    }

    /// From when every node can have the prices for a block of this time.
    pub fn published_by(&self, time: Timestamp) -> Timestamp {
        let [_, after] = self.moments(time);
        let ms = after.saturating_add(self.delay_ms);
        Timestamp::from_nanos(ms.saturating_mul(NANOS_PER_MS))
    }

    /// The last timestamp whose prices every node can have at `now`.
    pub fn last_published(&self, now: Timestamp) -> u64 {
        let delay = self.delay_ms.saturating_mul(NANOS_PER_MS);
        let [last, _] = self.moments(Timestamp::from_nanos(now.nanos().saturating_sub(delay)));
        last
    }
}

/// What signers have said. Whoever adds a package vouches for its signer.
#[derive(Clone, Debug, Default)]
pub struct Quotes(BTreeMap<(u64, [u8; 20], [u8; 32]), Uint256>);

impl Quotes {
    /// A signer has one price for a feed and a moment, however often it is repeated. Zero is the
    /// absence of a price.
    pub fn add(&mut self, signer: Signer, package: &Package) {
        for point in package.points.iter().filter(|it| !it.value.is_zero()) {
            let slot = (package.timestamp_ms, signer.0, point.feed.0);
            self.0.entry(slot).or_insert(point.value);
        }
    }

    pub fn get(&self, signer: Signer, feed: &str, timestamp_ms: u64) -> Option<Uint256> {
        let FeedId(feed) = feed.parse().ok()?;
        self.0.get(&(timestamp_ms, signer.0, feed)).copied()
    }
}
