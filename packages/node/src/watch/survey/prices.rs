//! Blocks that wait for RedStone's packages, and getting those.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use cosmwasm_std::Timestamp;
use lookout_condition::{State, Truth};

use super::notes::Notes;
use super::site::Site;
use crate::facts::Packages;
use crate::redstone::{Gateway, Listing};
use crate::watch::EvidenceSource;
use crate::watch::evidence::Samples;

/// The most past timestamps that a gateway is asked for before its latest again.
const AT_ONCE: usize = 32;
/// The pause before a timestamp is asked for again doubles from one second up to this.
const MAX_PAUSE: Duration = Duration::from_secs(60);

pub struct Prices {
    pub packages: Packages,
    /// By the two timestamps that they wait for, and then by height.
    waiting: BTreeMap<[u64; 2], BTreeMap<u64, Undecided>>,
    /// How each part of the source last answered.
    answers: BTreeMap<usize, Result<(), String>>,
    /// Why a gateway last gave no past packages.
    history_problem: Option<String>,
    source: Supply,
}

struct Undecided {
    state: State,
    /// Their places.
    conditions: Vec<u8>,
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

    pub fn wait_for(&mut self, height: u64, state: &State, conditions: Vec<u8>) {
        let (moments, state) = (self.packages.oracle().moments(state.time), state.clone());
        if !moments.iter().all(|it| self.packages.is_complete(*it)) {
            let blocks = self.waiting.entry(moments).or_default();
            blocks.insert(height, Undecided { state, conditions });
        }
    }

    pub fn forget_before(&mut self, horizon: Timestamp) {
        self.waiting = (self.waiting).split_off(&self.packages.oracle().moments(horizon));
        self.packages.forget_before(horizon);
    }

    /// Whether a block waits for packages that every node should have by `now`.
    pub fn leaves_undecided(&self, now: Timestamp) -> bool {
        let last = self.packages.oracle().last_published(now);
        (self.waiting.keys().next()).is_some_and(|[_, after]| *after <= last)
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
        let moment = self.overdue(now.filter(|_| scans_back)?).next()?;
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
    /// such timestamp, and then any that leaves a block undecided, from the latest.
    fn overdue(&self, now: Timestamp) -> impl Iterator<Item = u64> {
        let last = self.packages.oracle().last_published(now);
        let awaited = self.awaited().filter(move |moment| *moment < last);
        (Some(last)
            .filter(|it| !self.packages.is_complete(*it))
            .into_iter())
        .chain(awaited)
    }

    /// From the latest, and some of them twice.
    fn awaited(&self) -> impl Iterator<Item = u64> {
        let moments = self.waiting.keys().flatten().rev().copied();
        moments.filter(|moment| !self.packages.is_complete(*moment))
    }

    /// A gateway may cache a reply that it gave too early, so a timestamp is asked for only once it
    /// has been overtaken or is overdue.
    fn wanted(&self, now: Timestamp) -> BTreeSet<u64> {
        let overtaken = self
            .awaited()
            .filter(|it| Some(*it) < self.packages.newest());
        overtaken.chain(self.overdue(now)).collect()
    }

    /// Gives the heights at which a condition has turned out to hold, now that `moment` has more packages.
    fn review(&mut self, site: &Site, moment: u64) -> Vec<u64> {
        let around = self.waiting.range(..=[moment, u64::MAX]).rev().take(2);
        let touched = Vec::from_iter(around.map(|(it, _)| *it).filter(|it| it.contains(&moment)));
        let mut holding = Vec::new();
        for moments in touched {
            let mut blocks = self.waiting.remove(&moments).unwrap_or_default();
            blocks.retain(|height, block| {
                holding.extend(block.decide(site, &self.packages).then_some(*height));
                !block.conditions.is_empty()
            });
            let is_complete = moments.iter().all(|it| self.packages.is_complete(*it));
            (self.waiting)
                .extend((!is_complete && !blocks.is_empty()).then_some((moments, blocks)));
        }
        holding
    }
}

impl Undecided {
    /// Keeps the conditions that are still unknown, and returns whether any of the others holds.
    fn decide(&mut self, site: &Site, packages: &Packages) -> bool {
        let (quotes, mut holds) = (packages.quotes(self.state.time), false);
        self.conditions.retain(|place| {
            let prices = Some((packages.oracle(), &quotes));
            let truth = (site.conditions[usize::from(*place)].assess(&self.state, prices)).truth;
            holds |= truth == Truth::True;
            truth == Truth::Unknown
        });
        holds
    }
}

const NO_SOURCE: &str = "a condition reads a RedStone price, which the source \"chain\" does not \
     give; use the source \"redstone\"";

/// Has `add` change the prices, and examines again what its timestamps decide.
fn supply(site: &Site, notes: &mut Notes, add: impl FnOnce(&mut Prices) -> BTreeSet<u64>) {
    let Some(prices) = &mut notes.prices else {
        return;
    };
    for moment in add(prices) {
        (prices.review(site, moment).into_iter()).for_each(|it| notes.progress.redo(it));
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
