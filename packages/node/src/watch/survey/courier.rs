//! Getting RedStone's packages for the blocks that wait for them.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::notes::Notes;
use super::prices::Prices;
use super::site::Site;
use crate::redstone::{Gateway, Listing};
use crate::watch::evidence::Samples;

/// The most past timestamps that a gateway is asked for before its latest again.
const AT_ONCE: usize = 32;
/// The pause before a timestamp is asked for again doubles from one second up to this.
const MAX_PAUSE: Duration = Duration::from_secs(60);

/// Has `add` change the prices, and examines again what its timestamps decide.
fn supply(site: &Site, notes: &mut Notes, add: impl FnOnce(&mut Prices) -> BTreeSet<u64>) {
    let Some(prices) = &mut notes.prices else {
        return;
    };
    for moment in add(prices) {
        (prices.review(&site.conditions, moment).into_iter())
            .for_each(|it| notes.progress.redo(it));
    }
}

/// From a URL or a command.
pub fn take_samples(site: &Site, notes: &mut Notes, samples: Samples) {
    supply(site, notes, |prices| {
        prices
            .answers
            .extend(samples.last.map(|answer| (0, answer)));
        let payloads = samples.evidence.iter();
        payloads.flat_map(|it| prices.packages.add(it)).collect()
    });
}

/// Asks one gateway.
pub struct Courier {
    index: usize,
    gateway: Gateway,
    /// When each past timestamp may be asked for again, and the pause before that.
    pauses: BTreeMap<u64, (Instant, Duration)>,
}

impl Courier {
    pub fn new(index: usize, gateway: Gateway) -> Self {
        Self {
            index,
            gateway,
            pauses: BTreeMap::new(),
        }
    }

    pub fn make_round(&mut self, site: &Site) {
        let feeds = site
            .notes
            .read(|it| Some(it.prices.as_ref()?.packages.feeds()));
        let feeds = Vec::from_iter(feeds.iter().flatten().map(String::as_str));
        let latest = self.gateway.latest(&feeds);
        self.deliver(site, latest, |prices, problem| {
            let is_useless = problem.is_none() && prices.packages.newest().is_none();
            let problem = problem.or(is_useless.then(|| self.gateway.blame(NO_PACKAGE)));
            prices
                .answers
                .insert(self.index, problem.map_or(Ok(()), Err));
        });
        for moment in self.due(site) {
            let past = self.gateway.at(&feeds, moment);
            self.deliver(site, past, |prices, it| prices.history_problem = it);
        }
    }

    /// The latest first.
    fn due(&mut self, site: &Site) -> Vec<u64> {
        let wanted = |notes: &Notes| Some(notes.prices.as_ref()?.wanted(notes.progress.top()?.1));
        let (wanted, now) = (site.notes.read(wanted).unwrap_or_default(), Instant::now());
        self.pauses.retain(|moment, _| wanted.contains(moment));
        let is_due = |moment: &u64| self.pauses.get(moment).is_none_or(|(due, _)| *due <= now);
        let due = Vec::from_iter(wanted.into_iter().rev().filter(is_due).take(AT_ONCE));
        for moment in &due {
            let last = self.pauses.get(moment).map(|(_, pause)| *pause);
            let pause = last.map_or(Duration::from_secs(1), |it| MAX_PAUSE.min(2 * it));
            self.pauses.insert(*moment, (now + pause, pause));
        }
        due
    }

    fn deliver(
        &self,
        site: &Site,
        reply: Result<Listing, String>,
        note: impl FnOnce(&mut Prices, Option<String>),
    ) {
        site.notes.change(|notes| {
            supply(site, notes, |prices| {
                let gained = reply.as_ref().map(|it| prices.packages.add_listing(it));
                let problem = reply.as_ref().err();
                note(prices, problem.map(|it| self.gateway.blame(it)));
                gained.unwrap_or_default()
            });
        });
    }
}

const NO_PACKAGE: &str = "it has no package of the validator's feeds from a trusted signer; check \
     `data_service`";
