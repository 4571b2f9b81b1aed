//! Making a report of what one RedStone gateway lists.

use std::time::{Duration, SystemTime};

use lookout_price_deviation::msg::ConfigResponse;
use lookout_redstone::{MAX_PACKAGES, MAX_PAYLOAD_BYTES, assemble};

use super::answer::Answer;
use crate::config::Gateways;
use crate::redstone::{Gateway, Listing, Signed, is_bundle};

/// What a payload holds beside its packages.
const ENVELOPE_BYTES: usize = 14;

/// What to ask the gateways for, and what to keep.
#[derive(Clone)]
pub(super) struct Order {
    feed: String,
    /// If the validator is `price-deviation`.
    terms: Option<ConfigResponse>,
    max_evidence_bytes: usize,
    stall_seconds: u32,
}

impl Order {
    pub fn new(
        settings: &Gateways,
        terms: Option<ConfigResponse>,
        max_evidence_bytes: usize,
    ) -> Result<Self, String> {
        let judged = terms.as_ref().map(|terms| &terms.report_feed);
        let feed = (settings.feed.as_ref().or(judged))
            .ok_or("the validator names no `report_feed`; set `feed` under [watch.evidence]")?;
        if let Some(judged) = judged.filter(|judged| *judged != feed && !is_bundle(feed)) {
            return Err(format!(
                "`feed` is {feed}, and the validator takes reports of {judged}; remove `feed`"
            ));
        }
        let max_age = (terms.as_ref()).map_or(u32::MAX, |terms| terms.max_report_age_seconds);
        Ok(Self {
            feed: feed.clone(),
            stall_seconds: settings.stall_seconds.get().min(max_age),
            terms,
            max_evidence_bytes,
        })
    }

    /// A stale report comes with its problem, as it may still count.
    pub fn place(&self, gateway: &mut Gateway) -> Answer {
        let listing = gateway.latest(&[&self.feed]);
        let mut answer = match listing.and_then(|listing| self.select(listing)) {
            Ok(packages) => Answer {
                outcome: self.require_fresh(&packages),
                evidence: assemble(&Vec::from_iter(packages.iter().map(|each| &each.bytes)))
                    .map(Into::into),
            },
            Err(problem) => Err(problem).into(),
        };
        answer.outcome = (answer.outcome).map_err(|problem| gateway.blame(&problem));
        answer
    }

    /// Never empty.
    fn select(&self, listing: Listing) -> Result<Vec<Signed>, String> {
        let (feed, flaw, is_listed) = (&self.feed, listing.flaw, !listing.own.is_empty());
        let packages = match &self.terms {
            Some(terms) => self.trusted(listing, terms),
            None => best_moment(one_payload(listing.own)),
        };
        match flaw {
            _ if !packages.is_empty() => Ok(packages),
            Some(flaw) => Err(format!("a package of {feed} is unusable: {flaw}")),
            None if is_listed => Err(format!(
                "no package of {feed} is from a trusted signer; check `data_service`"
            )),
            None => Err(format!("the reply has no package of the feed {feed}")),
        }
    }

    /// A bundled package stands in for one that is missing, if evidence has room for such packages.
    fn trusted(&self, listing: Listing, terms: &ConfigResponse) -> Vec<Signed> {
        let room = self.max_evidence_bytes.saturating_sub(ENVELOPE_BYTES);
        let fits = |package: &Signed| package.bytes.len() * terms.threshold as usize <= room;
        let packages = (listing.own.into_iter()).chain(listing.bundled.into_iter().filter(fits));
        one_payload(packages.filter(|each| terms.signers.contains(&each.signer.to_string())))
    }

    fn require_fresh(&self, packages: &[Signed]) -> Result<(), String> {
        let newest = packages.iter().map(|package| package.timestamp_ms).max();
        let newest = Duration::from_millis(newest.unwrap_or(0));
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        if now.saturating_sub(newest) <= Duration::from_secs(self.stall_seconds.into()) {
            return Ok(());
        }
        Err(format!(
            "its packages of {} are stale: the newest, of Unix time {}, is over {} seconds old by \
             this machine's clock",
            self.feed,
            newest.as_secs(),
            self.stall_seconds
        ))
    }
}

/// Each signer's first package of each timestamp, as far as a payload holds them.
fn one_payload(packages: impl IntoIterator<Item = Signed>) -> Vec<Signed> {
    let (mut kept, mut size) = (Vec::new(), ENVELOPE_BYTES);
    let key = |package: &Signed| (package.signer, package.timestamp_ms);
    for package in packages {
        let fits = kept.len() < MAX_PACKAGES && size + package.bytes.len() <= MAX_PAYLOAD_BYTES;
        if fits && kept.iter().all(|each| key(each) != key(&package)) {
            size += package.bytes.len();
            kept.push(package);
        }
    }
    kept
}

/// The packages of the latest timestamp among those with the most signers. An unknown validator
/// gets a report as it is, and would hardly take one that mixes timestamps.
fn best_moment(mut packages: Vec<Signed>) -> Vec<Signed> {
    let times = || packages.iter().map(|package| package.timestamp_ms);
    let best = times().max_by_key(|time| (times().filter(|other| other == time).count(), *time));
    packages.retain(|package| Some(package.timestamp_ms) == best);
    packages
}
