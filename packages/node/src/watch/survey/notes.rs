//! What the survey's threads share.

use std::collections::BTreeMap;

use cosmwasm_std::Timestamp;
use lookout_condition::{Condition, Oracle};
use lookout_state_validator::Terms;
use lookout_state_validator::evidence::Evidence;
use lookout_state_validator::response::{Anchor, ClientResponse, ConfigResponse};
use tracing::warn;

use super::anchors::Anchors;
use super::dossier::{Dossier, Offer};
use super::prices::Prices;
use super::progress::Progress;
use super::setbacks::Setbacks;
use super::{Brief, Upkeep};
use crate::facts::{Archives, Packages, Trail};
use crate::sync::Watched;
use crate::watch::hazard::seconds_to_count;
use crate::watch::view::{LOOK_BLOCKS, View};
use crate::watch::{Link, Result, WatchError};

/// A sound watcher of another chain is at most this many onset steps behind.
const STEPS_BEHIND: u64 = 3;
/// A vote is made up to two blocks before it lands, by a clock that was read a block before that.
const LEAD_BLOCKS: u64 = LOOK_BLOCKS + 1;

/// What never changes, and the notes.
pub struct Site {
    pub terms: Terms,
    pub conditions: Vec<Condition>,
    /// If a condition reads prices.
    pub oracle: Option<Oracle>,
    pub archives: Archives,
    pub max_evidence_bytes: usize,
    pub notice_blocks: u64,
    /// How far behind another chain the watcher can be, and still have all that counts.
    pub slack_seconds: u64,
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
        let wait_seconds = seconds_to_count(params, &view.post.config.rules);
        // Evidence is chosen just before a round's windows, when the rest of that wait is behind it.
        let blocks_before = (view.post.config.period_blocks)
            .saturating_add(params.notice_blocks.into())
            .saturating_sub(LOOK_BLOCKS);
        let seconds_before = blocks_before.saturating_mul(params.max_block_time_ms.into()) / 1000;
        let round_seconds = wait_seconds.saturating_sub(seconds_before);
        let spare_blocks = u64::from(params.notice_blocks).saturating_sub(LEAD_BLOCKS);
        let spare_seconds = spare_blocks * u64::from(params.max_block_time_ms) / 1000;
        let notes = Notes {
            inherited: client.anchor_count,
            is_disputed: false,
            setbacks: Setbacks::default(),
            client,
            height: view.height,
            anchors: Anchors::default(),
            progress: Progress::new(brief.scans_back),
            dossier: Dossier::new(
                terms.timing.max_age_seconds.into(),
                wait_seconds,
                round_seconds,
            ),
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
            slack_seconds: spare_seconds + u64::from(terms.timing.onset_step_seconds),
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

    /// What is older than this no longer matters.
    fn horizon(&self, now: Timestamp) -> Timestamp {
        let reach = Timestamp::from_seconds(self.reach_seconds());
        Timestamp::from_nanos(now.nanos().saturating_sub(reach.nanos()))
    }

    pub fn tolerated_lag_seconds(&self) -> u64 {
        (self.slack_seconds).min(STEPS_BEHIND * u64::from(self.terms.timing.onset_step_seconds))
    }
}

pub struct Notes {
    pub client: ClientResponse,
    /// The latest block of the contract's chain.
    pub height: u64,
    pub anchors: Anchors,
    /// How many anchors there were at the start.
    pub inherited: u32,
    /// Whether endpoints have ever given different anchors.
    pub is_disputed: bool,
    pub progress: Progress,
    pub dossier: Dossier,
    pub setbacks: Setbacks,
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

    pub fn take_in(&mut self, client: ClientResponse) {
        self.has_news |= client.freeze.is_some() && self.client.freeze.is_none();
        self.client = client;
    }

    /// If an anchor was false, so may be all that was verified from it, and the scan starts over.
    pub fn learn(&mut self, anchors: Vec<Anchor>, count: u32) {
        if self.anchors.learn(anchors, count) {
            warn!("endpoints have given different anchors of the validator");
            self.progress.start_over();
            self.is_disputed = true;
        }
        if let Some(checkpoint) = self.anchors.checkpoint() {
            self.progress.start_after(checkpoint.height);
        }
    }

    /// Forgets what has lapsed, and gives the anchors whose validators are needed.
    pub fn tidy(&mut self, site: &Site) -> Vec<Anchor> {
        self.forget_lapsed(site);
        let now = self.proven_now().unwrap_or(self.now());
        self.anchors.select(site.horizon(now))
    }

    pub fn forget_lapsed(&mut self, site: &Site) {
        let Some(now) = self.proven_now() else {
            return;
        };
        self.progress.forget_before(site.horizon(now));
        self.dossier.forget(now);
        self.setbacks.forget(now);
        if let Some(prices) = &mut self.prices {
            prices.forget_before(site.horizon(now));
        }
    }

    /// No later than a true header, so that no endpoint can make proofs look spent.
    fn proven_now(&self) -> Option<Timestamp> {
        self.progress.top().map(|(_, time)| time.min(self.now()))
    }

    pub fn add_trail(&mut self, anchor: &Anchor, trail: Trail) {
        self.anchors.keep(anchor, trail);
        self.redo_unproven();
    }

    /// A new anchor may bring within reach what was too large, or too late for the others. It is
    /// preferred to those only once it has both a trail and its comparison.
    pub fn redo_unproven(&mut self) {
        for height in self.setbacks.heights() {
            self.progress.redo(height);
        }
    }

    pub fn offers(&mut self) -> Vec<Offer> {
        self.has_news = false;
        let mut offers = self.dossier.offers(self.now());
        offers.extend(self.client.freeze.map(|_| Offer {
            evidence: Evidence::Freeze.encode(),
            rank: 0,
        }));
        offers
    }

    /// Whether all blocks up to `cutoff` have been decided or, on another chain, all that can count.
    pub fn has_seen(&self, site: &Site, cutoff: u64) -> bool {
        let Some((through, time)) = self.progress.done_through() else {
            return false;
        };
        let is_current = match site.terms.is_own_chain {
            true => through >= cutoff,
            false => self.seconds_since(time) <= site.slack_seconds,
        };
        is_current && !(self.prices.iter()).any(|prices| prices.leaves_undecided(time))
    }

    pub fn seconds_since(&self, time: Timestamp) -> u64 {
        self.now().seconds().saturating_sub(time.seconds())
    }
}
