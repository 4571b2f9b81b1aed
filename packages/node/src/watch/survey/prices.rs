//! Blocks that wait for RedStone's packages.

use std::collections::{BTreeMap, BTreeSet};

use cosmwasm_std::Timestamp;
use lookout_condition::{Condition, State, Truth};

use crate::facts::Packages;
use crate::watch::EvidenceSource;

pub struct Prices {
    pub packages: Packages,
    /// By the two timestamps that they wait for, and then by height.
    waiting: BTreeMap<[u64; 2], BTreeMap<u64, Undecided>>,
    /// How each part of the source last answered.
    pub answers: BTreeMap<usize, Result<(), String>>,
    /// Why a gateway last gave no past packages.
    pub history_problem: Option<String>,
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
    pub fn wanted(&self, now: Timestamp) -> BTreeSet<u64> {
        let overtaken = self
            .awaited()
            .filter(|it| Some(*it) < self.packages.newest());
        overtaken.chain(self.overdue(now)).collect()
    }

    /// Gives the heights at which a condition has turned out to hold, now that `moment` has more packages.
    pub fn review(&mut self, conditions: &[Condition], moment: u64) -> Vec<u64> {
        let around = self.waiting.range(..=[moment, u64::MAX]).rev().take(2);
        let touched = Vec::from_iter(around.map(|(it, _)| *it).filter(|it| it.contains(&moment)));
        let mut holding = Vec::new();
        for moments in touched {
            let mut blocks = self.waiting.remove(&moments).unwrap_or_default();
            blocks.retain(|height, block| {
                holding.extend(block.decide(conditions, &self.packages).then_some(*height));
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
    fn decide(&mut self, conditions: &[Condition], packages: &Packages) -> bool {
        let (quotes, mut holds) = (packages.quotes(self.state.time), false);
        self.conditions.retain(|place| {
            let prices = Some((packages.oracle(), &quotes));
            let truth = (conditions[usize::from(*place)].assess(&self.state, prices)).truth;
            holds |= truth == Truth::True;
            truth == Truth::Unknown
        });
        holds
    }
}

const NO_SOURCE: &str = "a condition reads a RedStone price, which the source \"chain\" does not \
     give; use the source \"redstone\"";
