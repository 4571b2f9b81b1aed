//! What the survey's threads share.

use std::collections::BTreeMap;

use cosmwasm_std::Timestamp;
use lookout_condition::{Condition, Oracle};
use lookout_light::Trusted;
use lookout_state_validator::Terms;
use lookout_state_validator::evidence::Evidence;
use lookout_state_validator::response::{Anchor, ClientResponse, ConfigResponse};

use super::anchors::Anchors;
use super::dossier::{Dossier, Offer};
use super::prices::Prices;
use super::progress::Progress;
use super::{Brief, Upkeep};
use crate::facts::{Archives, Packages};
use crate::sync::Watched;
use crate::watch::hazard::seconds_to_count;
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

/// A sound watcher of another chain is at most this many onset steps behind.
const STEPS_BEHIND: u64 = 3;

/// What never changes, and the notes.
pub struct Site {
    pub terms: Terms,
    pub conditions: Vec<Condition>,
    /// If a condition reads prices.
    pub oracle: Option<Oracle>,
    pub archives: Archives,
    pub max_evidence_bytes: usize,
    pub notice_blocks: u64,
    /// The longest that evidence may have to wait for the end of a round in which it counts.
    pub wait_seconds: u64,
    pub notes: Watched<Notes>,
}

impl Site {
    pub fn new(
        view: &View<impl Link>,
        (config, client): (ConfigResponse, ClientResponse),
        archives: Archives,
        brief: &Brief,
    ) -> Result<Self> {
        let (terms, conditions, params) =
            (config.terms, config.conditions, &view.post.config.params);
        let oracle = (terms.timing.check().and(terms.oracle()))
            .map_err(|flaw| WatchError::Evidence(format!("the validator's terms: {flaw}")))?
            .filter(|_| conditions.iter().any(Condition::reads_prices));
        let packages = oracle.clone().map(|it| Packages::new(it, &conditions));
        let notes = Notes {
            client,
            height: view.height,
            anchors: Anchors::default(),
            progress: Progress::new(brief.scans_back),
            dossier: Dossier::default(),
            prices: packages.map(|packages| Prices::new(packages, brief.source)),
            head_problems: Vec::new(),
            follower_problems: BTreeMap::new(),
            upkeep: None,
            has_news: false,
            call: 1,
            answered: Vec::new(),
            is_closed: false,
        };
        Ok(Self {
            max_evidence_bytes: params.max_evidence_bytes as usize,
            notice_blocks: params.notice_blocks.into(),
            wait_seconds: seconds_to_count(params, &view.post.config.rules),
            notes: Watched::new(notes),
            terms,
            conditions,
            oracle,
            archives,
        })
    }

    /// Once a header is this old, no block before it counts any more.
    pub fn reach_seconds(&self) -> u64 {
        let prices = self.terms.redstone.iter().filter(|_| self.oracle.is_some());
        let prices = prices.flat_map(|terms| [terms.interval_seconds, terms.delay_seconds]);
        let timing = [
            self.terms.timing.max_age_seconds,
            self.terms.timing.onset_step_seconds,
        ];
        prices.chain(timing).map(u64::from).sum()
    }

    pub fn tolerated_lag_seconds(&self) -> u64 {
        STEPS_BEHIND * u64::from(self.terms.timing.onset_step_seconds)
    }
}

pub struct Notes {
    pub client: ClientResponse,
    /// The latest block of the contract's chain.
    pub height: u64,
    pub anchors: Anchors,
    pub progress: Progress,
    pub dossier: Dossier,
    pub prices: Option<Prices>,
    /// What is wrong with the conditions in the highest block that has been examined.
    pub head_problems: Vec<String>,
    /// Why each thread that follows the chain last failed to.
    pub follower_problems: BTreeMap<usize, String>,
    pub upkeep: Option<Upkeep>,
    pub has_news: bool,
    /// Raised to have each thread that has a routine go through it now.
    pub call: u64,
    /// The last call that each of them has been through.
    pub answered: Vec<u64>,
    pub is_closed: bool,
}

impl Notes {
    /// The time on the contract's chain, which is what evidence ages by.
    pub fn now(&self) -> Timestamp {
        self.client.time
    }

    /// What is older than this no longer matters.
    pub fn horizon(&self, site: &Site) -> Timestamp {
        let reach = Timestamp::from_seconds(site.reach_seconds());
        Timestamp::from_nanos(self.now().nanos().saturating_sub(reach.nanos()))
    }

    pub fn begin(&mut self, height: u64) {
        if std::mem::replace(&mut self.height, height) != height {
            self.wake();
        }
    }

    pub fn wake(&mut self) {
        self.call += 1;
    }

    pub fn is_settled(&self) -> bool {
        self.answered.iter().all(|call| *call >= self.call) && self.progress.is_idle()
    }

    /// Forgets what has lapsed, and gives the anchors whose validators are needed.
    pub fn take_in(&mut self, site: &Site, client: ClientResponse) -> Vec<Anchor> {
        self.has_news |= client.freeze.is_some() && self.client.freeze.is_none();
        self.client = client;
        if let Some(checkpoint) = self.anchors.checkpoint() {
            self.progress.start_after(checkpoint.height);
        }
        self.forget_lapsed(site);
        self.anchors.select(self.horizon(site))
    }

    pub fn forget_lapsed(&mut self, site: &Site) {
        let horizon = self.horizon(site);
        self.progress.forget_before(horizon);
        self.dossier.forget(self.now(), site.wait_seconds);
        if let Some(prices) = &mut self.prices {
            prices.forget_before(horizon);
        }
    }

    /// A new anchor may bring within reach what was too large, or too late for the others.
    pub fn add_trail(&mut self, anchor: u32, trusted: Trusted) {
        self.anchors.add_trail(anchor, trusted);
        self.upkeep = None;
        for height in self.dossier.unproven_heights() {
            self.progress.redo(height);
        }
    }

    pub fn offers(&mut self, site: &Site) -> Vec<Offer> {
        self.has_news = false;
        let mut offers = self.dossier.offers(self.now(), site.wait_seconds);
        offers.extend(self.client.freeze.map(|_| Offer {
            evidence: Evidence::Freeze.encode(),
            rank: 0,
        }));
        offers
    }

    /// Whether all blocks up to `cutoff` have been looked at or, on another chain, all recent ones.
    pub fn has_seen(&self, site: &Site, cutoff: u64) -> bool {
        let Some((through, time)) = self.progress.seen_through() else {
            return false;
        };
        match site.terms.is_own_chain {
            true => through >= cutoff,
            false => self.seconds_since(time) <= site.tolerated_lag_seconds(),
        }
    }

    pub fn seconds_since(&self, time: Timestamp) -> u64 {
        self.now().seconds().saturating_sub(time.seconds())
    }
}
