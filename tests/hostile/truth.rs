//! What is really wrong with the feed, and whether it is proven and acted on in time.
//!
//! It goes by the relay and the market alone. It reads no report, and asks no validator.

use std::collections::{BTreeMap, BTreeSet};

use crate::market::{Market, REPORT_SECONDS, SPREAD_BPS, gap_bps, units};
use crate::relay::{BAND_SCALE, Relay};
use crate::terms::{BOUND_BPS, Condition, MAX_BLOCK_MS, MIN_BLOCK_MS, Terms};

/// Within this of the bound, it depends on the signers whether a rate is wrong.
const DOUBT_BPS: f64 = SPREAD_BPS * 1.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// The update of this second went stale.
    Outage(u64),
    /// This rate, with eight decimals, was wrong.
    Deviation(u128),
}

impl Fault {
    /// Reads an incident's id, as the feed validators' schemas spell it.
    pub fn named(id: &str) -> Self {
        match Vec::from_iter(id.split(':'))[..] {
            ["stale", second] => Self::Outage(second.parse().unwrap()),
            ["deviation", _, rate] => {
                let rate: u128 = rate.strip_suffix("e-18").unwrap().parse().unwrap();
                Self::Deviation(rate / BAND_SCALE)
            }
            _ => panic!("{id} is no id of a bundled validator"),
        }
    }
}

pub struct Truth {
    condition: Condition,
    /// How many blocks a fault may last unproven.
    patience: u64,
    /// How many blocks a fault may last before the guardian has acted on it.
    alarm: u64,
    /// Those that there ever were, or that are within doubt.
    arguable: BTreeSet<Fault>,
    /// Those that are beyond doubt now, with the height since which they have been.
    standing: BTreeMap<Fault, u64>,
    proven: BTreeSet<Fault>,
    paused: BTreeSet<Fault>,
}

impl Truth {
    pub fn new(terms: &Terms) -> Self {
        // A fault waits for a report, then for its notice, which fast blocks stretch, and then for a
        // round. Of a cross pair's two outages, a round may prove only the other.
        let report = (REPORT_SECONDS * 1000).div_ceil(MIN_BLOCK_MS);
        let notice = (terms.notice + terms.windows) * MAX_BLOCK_MS / MIN_BLOCK_MS;
        let wait = match terms.condition {
            Condition::Deviation { .. } => report,
            Condition::Stale { .. } => u64::from(terms.is_cross) * terms.period,
        };
        Self {
            condition: terms.condition,
            patience: wait + notice + terms.period,
            // It needs no notice, and waits only for a block that the windows leave free.
            alarm: report + terms.windows + 3,
            paused: BTreeSet::new(),
            arguable: BTreeSet::new(),
            standing: BTreeMap::new(),
            proven: BTreeSet::new(),
        }
    }

    /// Call it whenever the time or the feed has changed.
    pub fn observe(&mut self, height: u64, relay: &Relay, market: &Market) {
        let certain = match self.condition {
            Condition::Stale { max_age } => {
                let stale = relay.dates().filter(|date| market.now() > date + max_age);
                stale.map(Fault::Outage).collect()
            }
            Condition::Deviation { .. } => Vec::from_iter(self.weigh_rate(relay, market)),
        };
        self.arguable.extend(&certain);
        self.standing.retain(|fault, _| certain.contains(fault));
        for fault in certain {
            self.standing.entry(fault).or_insert(height);
        }
    }

    /// The rate's fault, if it is beyond doubt. A rate says nothing of the market before it was made.
    fn weigh_rate(&mut self, relay: &Relay, market: &Market) -> Option<Fault> {
        let fault = Fault::Deviation(units(relay.rate()));
        let excess = |second| gap_bps(relay.rate(), market.rate_at(second)) - f64::from(BOUND_BPS);
        let mut life = relay.dates().max()?..=market.now();
        if life.any(|second| excess(second) > -DOUBT_BPS) {
            self.arguable.insert(fault);
        }
        (excess(market.now()) > DOUBT_BPS).then_some(fault)
    }

    pub fn prove(&mut self, fault: Fault) -> Result<(), String> {
        self.proven.insert(fault);
        self.require_real(fault)
    }

    pub fn pause(&mut self, fault: Fault) -> Result<(), String> {
        self.paused.insert(fault);
        self.require_real(fault)
    }

    fn require_real(&self, fault: Fault) -> Result<(), String> {
        match self.arguable.contains(&fault) {
            true => Ok(()),
            false => Err(format!("a false incident was proven: {fault:?}")),
        }
    }

    /// A fault that the guardian should have acted on by now, and has not.
    pub fn unguarded(&self, height: u64) -> Option<Fault> {
        let mut late = (self.standing.iter()).filter(|(_, since)| height >= **since + self.alarm);
        late.find_map(|(fault, _)| (!self.paused.contains(fault)).then_some(*fault))
    }

    /// Gives the number of faults whose time ran out in this block, all of them proven.
    pub fn check_deadlines(&self, height: u64) -> Result<usize, String> {
        let due = (self.standing.iter()).filter(|(_, since)| height == **since + self.patience);
        match due.clone().find(|(fault, _)| !self.proven.contains(fault)) {
            Some((fault, since)) => Err(format!("{fault:?} has stood unproven since {since}")),
            None => Ok(due.count()),
        }
    }
}
