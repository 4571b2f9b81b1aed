//! The RedStone packages that blocks are judged with.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use cosmwasm_std::testing::MockApi;
use cosmwasm_std::{Binary, Timestamp};
use lookout_condition::{Condition, Oracle, Quotes};
use lookout_redstone::{Package, Signer, assemble, parse};

use crate::redstone::{Gateway, Listing};
use crate::watch::EvidenceSource;

/// A signer's address, and a feed.
type Slot = ([u8; 20], String);

/// The trusted signers' packages of some feeds, by their timestamps in Unix milliseconds.
pub struct Packages {
    oracle: Oracle,
    feeds: BTreeSet<String>,
    /// The smallest package that fills each slot.
    moments: BTreeMap<u64, BTreeMap<Slot, Vec<u8>>>,
}

impl Packages {
    pub fn new(oracle: Oracle, conditions: &[Condition]) -> Self {
        let feeds = conditions.iter().flat_map(Condition::feeds);
        Self {
            oracle,
            feeds: feeds.map(Into::into).collect(),
            moments: BTreeMap::new(),
        }
    }

    pub fn oracle(&self) -> &Oracle {
        &self.oracle
    }

    /// The prices that count for a block of this time.
    pub fn quotes(&self, time: Timestamp) -> Quotes {
        let mut quotes = Quotes::default();
        for ((signer, _), bytes) in self.around(time) {
            let payload = assemble(&[bytes]).unwrap_or_default();
            (parse(&payload).iter().flatten()).for_each(|it| quotes.add(Signer(*signer), it));
        }
        quotes
    }

    /// The trusted signers of which a package of that timestamp is missing.
    pub fn lacking(&self, moment: u64) -> Vec<Signer> {
        let known = self.moments.get(&moment);
        let has = |signer: &Signer, feed: &String| {
            known.is_some_and(|known| known.contains_key(&(signer.0, feed.clone())))
        };
        let signers = self.oracle.signers().iter().copied();
        (signers.filter(|signer| !self.feeds.iter().all(|feed| has(signer, feed)))).collect()
    }

    /// Whether no signer is [lacking](Self::lacking).
    pub(crate) fn is_complete(&self, moment: u64) -> bool {
        let slots = self.oracle.signers().len() * self.feeds.len();
        self.moments.get(&moment).map_or(0, BTreeMap::len) == slots
    }

    pub(crate) fn feeds(&self) -> Vec<String> {
        self.feeds.iter().cloned().collect()
    }

    pub(crate) fn newest(&self) -> Option<u64> {
        self.moments.keys().next_back().copied()
    }

    /// What these signers said of the condition's feeds around a block of this time.
    pub(crate) fn payload(
        &self,
        condition: &Condition,
        signers: &[Signer],
        time: Timestamp,
    ) -> Option<Binary> {
        let is_wanted = |(signer, feed): &Slot| {
            signers.contains(&Signer(*signer)) && condition.feeds().any(|each| each == feed)
        };
        let wanted = self.around(time).filter(|(slot, _)| is_wanted(slot));
        let packages = Vec::from_iter(BTreeSet::from_iter(wanted.map(|(_, bytes)| bytes)));
        (assemble(&packages).filter(|_| !packages.is_empty())).map(Into::into)
    }

    /// Takes the trusted signers' packages from a payload, and gives the timestamps that gained any.
    pub(crate) fn add(&mut self, payload: &[u8]) -> BTreeSet<u64> {
        let packages = parse(payload).unwrap_or_default();
        let gained = packages.iter().filter(|package| self.add_package(package));
        gained.map(|package| package.timestamp_ms).collect()
    }

    pub(crate) fn add_listing(&mut self, listing: &Listing) -> BTreeSet<u64> {
        let listed = listing.own.iter().chain(&listing.bundled);
        let payloads = listed.filter_map(|package| assemble(&[&package.bytes]));
        payloads.flat_map(|payload| self.add(&payload)).collect()
    }

    /// Keeps what a block of this time or later needs.
    pub fn forget_before(&mut self, time: Timestamp) {
        let [oldest, _] = self.oracle.moments(time);
        self.moments = self.moments.split_off(&oldest);
    }

    fn add_package(&mut self, package: &Package) -> bool {
        let (moment, bytes) = (package.timestamp_ms, package.to_bytes());
        let time = Timestamp::from_nanos(moment.saturating_mul(1_000_000));
        let is_known =
            (self.moments.get(&moment)).is_some_and(|it| it.values().any(|it| *it == bytes));
        if is_known || self.oracle.moments(time)[0] != moment {
            return false;
        }
        let signer = package.signer(&MockApi::default()).ok();
        let Some(signer) = signer.filter(|it| self.oracle.signers().contains(it)) else {
            return false;
        };
        let prices = package.points.iter().filter(|point| !point.value.is_zero());
        let mut has_gained = false;
        for feed in
            (prices.map(|point| point.feed.to_string())).filter(|it| self.feeds.contains(it))
        {
            let slots = self.moments.entry(moment).or_default();
            let kept = slots.entry((signer.0, feed)).or_default();
            if kept.is_empty() || bytes.len() < kept.len() {
                (*kept, has_gained) = (bytes.clone(), true);
            }
        }
        has_gained
    }

    fn around(&self, time: Timestamp) -> impl Iterator<Item = (&Slot, &Vec<u8>)> {
        let moments = self.oracle.moments(time).into_iter();
        moments
            .filter_map(|moment| self.moments.get(&moment))
            .flatten()
    }
}

/// The gateways of a `redstone` source, for packages of the past.
pub struct PriceHistory(Vec<Gateway>);

impl PriceHistory {
    /// `None` for any other source.
    pub fn of(source: &EvidenceSource) -> Option<Self> {
        let EvidenceSource::Url(url, polling) = source else {
            return None;
        };
        let timeout = Duration::from_millis(polling.timeout_ms.get().into());
        let settings = url.gateways()?;
        let gateway = |url| Gateway::new(url, &settings.data_service, timeout);
        Some(Self(settings.urls.iter().map(gateway).collect()))
    }

    /// Asks for what `packages` lacks for a block of this time. It fails only if no gateway answers.
    pub fn fill(&mut self, packages: &mut Packages, time: Timestamp) -> Result<(), String> {
        let feeds = packages.feeds();
        let feeds = Vec::from_iter(feeds.iter().map(String::as_str));
        for moment in packages.oracle.moments(time) {
            let mut problems = Vec::new();
            for gateway in &mut self.0 {
                if packages.is_complete(moment) {
                    break;
                }
                match gateway.at(&feeds, moment) {
                    Ok(listing) => drop(packages.add_listing(&listing)),
                    Err(problem) => problems.push(gateway.blame(&problem)),
                }
            }
            if problems.len() == self.0.len() {
                return Err(problems.join("; "));
            }
        }
        Ok(())
    }

    pub(crate) fn into_gateways(self) -> Vec<Gateway> {
        self.0
    }
}
