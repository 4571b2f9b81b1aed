//! Finding the evidence in RedStone reports, for `price-deviation`.
//!
//! A report as the source gives it is not enough, for two reasons. Its sender chooses the signers,
//! so the lowest or the highest few can count where all together do not. And a feed's update is dated
//! before it lands, so it can make evidence of a report that proved nothing when it was new.

use std::collections::BTreeMap;

use cosmwasm_std::testing::MockApi;
use cosmwasm_std::{Binary, Uint256};
use lookout_api::validator::Verdict;
use lookout_feeds::{Median, Observation, Price};
use lookout_price_deviation::msg::ConfigResponse;
use lookout_redstone::{FeedId, Package, Signer, assemble, parse};

use crate::watch::bundled::Bundled;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// Bounds the memory. At a report every ten seconds, it is over half an hour's.
const MAX_MOMENTS: usize = 256;
/// A signer may give a moment's price alone, and again among other feeds'.
const MAX_QUOTES_PER_SIGNER: usize = 4;

/// Evidence, and the height at which it was first seen.
pub(in crate::watch) type Found = (Binary, u64);

pub(in crate::watch) struct Reports {
    terms: ConfigResponse,
    /// By Unix milliseconds.
    moments: BTreeMap<u64, Moment>,
    /// The feed's update that the moments were last held against.
    judged: Option<Observation>,
}

/// What the trusted signers said at one time.
struct Moment {
    since: u64,
    /// Lowest first.
    quotes: Vec<Quote>,
    /// Whether it has been held against the feed's current update.
    is_judged: bool,
}

struct Quote {
    signer: Signer,
    value: Uint256,
    package: Vec<u8>,
}

impl Reports {
    /// `None` unless the validator is `price-deviation`.
    pub fn find(view: &View<impl Link>) -> Result<Option<Self>> {
        Ok(match Bundled::find(view)? {
            Some(Bundled::PriceDeviation(terms)) => Some(Self {
                terms,
                moments: BTreeMap::new(),
                judged: None,
            }),
            _ => None,
        })
    }

    /// Keeps the trusted quotes of a payload, and gives the most signers that one moment of it has.
    pub fn add(&mut self, payload: &[u8], height: u64) -> usize {
        let packages = parse(payload).unwrap_or_default();
        let signers = packages.iter().filter_map(|each| self.keep(each, height));
        let most = signers.max().unwrap_or(0);
        while self.moments.len() > MAX_MOMENTS {
            self.moments.pop_first();
        }
        most
    }

    pub fn threshold(&self) -> usize {
        self.terms.threshold as usize
    }

    pub fn trusted_signers(&self) -> usize {
        self.terms.signers.len()
    }

    /// The evidence that has not been given for the feed's current update yet, and the latest
    /// moment's in any case. `None` if the feed cannot be read.
    pub fn accuse(&mut self, view: &View<impl Link>) -> Result<Option<Vec<Found>>> {
        let before = self.judged.take();
        let Ok(feed) = view.observe(&self.terms.feed) else {
            return Ok(None);
        };
        let is_new = before.is_none_or(|before| !is_same(before, feed));
        let latest = self.moments.last_key_value().map_or(0, |(time, _)| *time);
        let earliest = latest.saturating_sub(u64::from(self.terms.max_report_age_seconds) * 1000);
        let (mut current, mut superseded) = (Vec::new(), Vec::new());
        for (&time, moment) in self.moments.range_mut(earliest..) {
            let was_judged = std::mem::replace(&mut moment.is_judged, true) && !is_new;
            let list = match time / 1000 {
                seconds if seconds <= feed.clocks.older => continue,
                seconds if seconds <= feed.clocks.newer && !was_judged => &mut superseded,
                seconds if seconds > feed.clocks.newer && (!was_judged || time == latest) => {
                    &mut current
                }
                _ => continue,
            };
            list.extend(moment.accusation(&self.terms, feed.price));
        }
        // A validator of version 0.1.0 takes these too, and another node would send them.
        if let Some((newest, _)) = superseded.last()
            && matches!(view.verdict(newest, None)?, Verdict::Incident(_))
        {
            current.append(&mut superseded);
        }
        self.judged = Some(feed);
        Ok(Some(current))
    }

    /// Gives the number of signers that the package's moment has, if it is a trusted quote.
    fn keep(&mut self, package: &Package, height: u64) -> Option<usize> {
        let feed: FeedId = self.terms.report_feed.parse().ok()?;
        let prices = package.points.iter();
        let prices = prices.filter(|point| point.feed == feed && !point.value.is_zero());
        // The validator refuses a signer that gives the price twice.
        let [point] = Vec::from_iter(prices)[..] else {
            return None;
        };
        let (time, bytes) = (package.timestamp_ms, package.to_bytes());
        let is_known = |moment: &&Moment| moment.quotes.iter().any(|it| it.package == bytes);
        if let Some(moment) = self.moments.get(&time).filter(is_known) {
            return Some(moment.signers());
        }
        // Off chain, this is the one implementation of the chain's own recovery.
        let signer = package.signer(&MockApi::default()).ok()?;
        if !self.terms.signers.contains(&signer.to_string()) {
            return None;
        }
        let moment = self.moments.entry(time).or_insert(Moment {
            since: height,
            quotes: Vec::new(),
            is_judged: false,
        });
        moment.add(Quote {
            signer,
            value: point.value,
            package: bytes,
        });
        Some(moment.signers())
    }
}

impl Moment {
    fn add(&mut self, quote: Quote) {
        let own = || (self.quotes.iter()).filter(|each| each.signer == quote.signer);
        if own().count() < MAX_QUOTES_PER_SIGNER && own().all(|each| each.value != quote.value) {
            let at = (self.quotes).partition_point(|each| each.value < quote.value);
            self.quotes.insert(at, quote);
            self.is_judged = false;
        }
    }

    fn signers(&self) -> usize {
        one_each(self.quotes.iter()).len()
    }

    /// A further signer only draws a median towards the middle. So if any choice of signers
    /// contradicts the price, the lowest `threshold` or the highest do.
    fn accusation(&self, terms: &ConfigResponse, price: Price) -> Option<Found> {
        let extremes = [
            one_each(self.quotes.iter()),
            one_each(self.quotes.iter().rev()),
        ];
        extremes.iter().find_map(|quotes| {
            let quotes = quotes.get(..terms.threshold as usize)?;
            let median = Median::of(quotes.iter().map(|quote| quote.value).collect())?;
            if median.admits(terms.report_decimals, price, terms.max_deviation_bps) {
                return None;
            }
            let packages = Vec::from_iter(quotes.iter().map(|quote| &quote.package));
            Some((assemble(&packages)?.into(), self.since))
        })
    }
}

/// Each signer's first quote.
fn one_each<'a>(quotes: impl Iterator<Item = &'a Quote>) -> Vec<&'a Quote> {
    let mut chosen: Vec<&Quote> = Vec::new();
    for quote in quotes {
        if chosen.iter().all(|each| each.signer != quote.signer) {
            chosen.push(quote);
        }
    }
    chosen
}

fn is_same(one: Observation, other: Observation) -> bool {
    let parts = |feed: Observation| (feed.clocks, feed.price.mantissa, feed.price.exponent);
    parts(one) == parts(other)
}
