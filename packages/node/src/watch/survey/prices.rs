//! Blocks that wait for RedStone's packages, and getting those.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use cosmwasm_std::Timestamp;
use lookout_condition::{State, Truth};

use super::notes::{Notes, Site};
use crate::facts::Packages;
use crate::redstone::{Gateway, Listing};
use crate::watch::EvidenceSource;
use crate::watch::evidence::Samples;

/// The most past timestamps that a gateway is asked for before its latest again.
const AT_ONCE: usize = 8;
/// The pause before a timestamp is asked for again doubles from one second up to this.
const MAX_PAUSE: Duration = Duration::from_secs(60);

pub struct Prices {
    pub packages: Packages,
    /// By height and the condition's place.
    waiting: BTreeMap<(u64, u8), State>,
    /// How each part of the source last answered.
    answers: BTreeMap<usize, Result<(), String>>,
    /// Why a gateway last gave no past packages.
    history_problem: Option<String>,
    source: Supply,
}

#[derive(PartialEq)]
enum Supply {
    Unknown,
    Lacking,
    Given,
}

impl Prices {
    pub fn new(packages: Packages, source: Option<&EvidenceSource>) -> Self {
        Self {
            packages,
            waiting: BTreeMap::new(),
            answers: BTreeMap::new(),
            history_problem: None,
            source: match source {
                None => Supply::Unknown,
                Some(EvidenceSource::Chain) => Supply::Lacking,
                Some(_) => Supply::Given,
            },
        }
    }

    pub fn wait_for(&mut self, height: u64, condition: u8, state: &State) {
        if self.is_incomplete(state.time) {
            self.waiting.insert((height, condition), state.clone());
        }
    }

    pub fn forget_before(&mut self, horizon: Timestamp) {
        self.waiting.retain(|_, state| state.time >= horizon);
        self.packages.forget_before(horizon);
    }

    /// `now` is the time of the watched chain's latest block.
    pub fn problem(&self, now: Option<Timestamp>, scans_back: bool) -> Option<String> {
        match self.source {
            Supply::Unknown => return None,
            Supply::Lacking => return Some(NO_SOURCE.into()),
            Supply::Given => {}
        }
        let failures = self.answers.values().map(|answer| answer.clone().err());
        if let Some(failures) = failures
            .collect::<Option<Vec<_>>>()
            .filter(|it| !it.is_empty())
        {
            return Some(failures.join("; "));
        }
        let overdue = now.filter(|_| scans_back).map(|now| self.overdue(now));
        let moment = overdue?.pop_last()?;
        let lacking = Vec::from_iter(
            self.packages
                .lacking(moment)
                .iter()
                .map(ToString::to_string),
        );
        let cause = self.history_problem.iter().map(|it| format!(" ({it})"));
        Some(format!(
            "RedStone's packages of {moment} ms are missing from {}, and a node that has them may \
             prove what this one cannot{}",
            lacking.join(", "),
            String::from_iter(cause)
        ))
    }

    /// The timestamps that every node should have by now, and of which a package is missing: the last
    /// such timestamp, and any that leaves a block undecided.
    fn overdue(&self, now: Timestamp) -> BTreeSet<u64> {
        let last = self.packages.oracle().last_published(now);
        let mut moments = self.awaited();
        moments.extend(Some(last).filter(|it| !self.packages.lacking(*it).is_empty()));
        moments.retain(|moment| *moment <= last);
        moments
    }

    fn awaited(&self) -> BTreeSet<u64> {
        let times = self.waiting.values().map(|state| state.time);
        let mut moments =
            BTreeSet::from_iter(times.flat_map(|it| self.packages.oracle().moments(it)));
        moments.retain(|moment| !self.packages.lacking(*moment).is_empty());
        moments
    }

    /// A gateway may cache a reply that it gave too early, so a timestamp is asked for only once it
    /// has been overtaken or is overdue.
    fn wanted(&self, now: Timestamp) -> BTreeSet<u64> {
        let mut moments = self.awaited();
        moments.retain(|moment| Some(*moment) < self.packages.newest());
        &moments | &self.overdue(now)
    }

    fn is_incomplete(&self, time: Timestamp) -> bool {
        let moments = self.packages.oracle().moments(time);
        (moments.iter()).any(|moment| !self.packages.lacking(*moment).is_empty())
    }

    /// Gives the heights at which a condition has turned out to hold.
    fn review(&mut self, site: &Site, gained: &BTreeSet<u64>) -> Vec<u64> {
        let (mut waiting, mut holding) = (std::mem::take(&mut self.waiting), Vec::new());
        let oracle = self.packages.oracle();
        waiting.retain(|&(height, place), state| {
            if !oracle
                .moments(state.time)
                .iter()
                .any(|it| gained.contains(it))
            {
                return true;
            }
            let quotes = self.packages.quotes(state.time);
            let condition = &site.conditions[usize::from(place)];
            let truth = condition.assess(state, Some((oracle, &quotes))).truth;
            holding.extend((truth == Truth::True).then_some(height));
            truth == Truth::Unknown && self.is_incomplete(state.time)
        });
        self.waiting = waiting;
        holding
    }
}

const NO_SOURCE: &str = "a condition reads a RedStone price, which the source \"chain\" does not \
     give; use the source \"redstone\"";

/// Has `add` change the prices, and examines again what its timestamps decide.
fn supply(site: &Site, notes: &mut Notes, add: impl FnOnce(&mut Prices) -> BTreeSet<u64>) {
    let Some(prices) = &mut notes.prices else {
        return;
    };
    let gained = add(prices);
    for height in prices.review(site, &gained) {
        notes.progress.redo(height);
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
            let problem = problem.or(is_useless.then(|| self.blame(NO_PACKAGE)));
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
                note(prices, reply.as_ref().err().map(|it| self.blame(it)));
                gained.unwrap_or_default()
            });
        });
    }

    fn blame(&self, problem: &str) -> String {
        format!("gateway {}: {problem}", self.gateway.url())
    }
}

const NO_PACKAGE: &str = "it has no package of the validator's feeds from a trusted signer; check \
     `data_service`";
