//! What a survey watches, and how much time the terms leave it.

use cosmwasm_std::Timestamp;
use lookout_api::response::ConfigResponse as ProtocolConfig;
use lookout_condition::{Condition, Oracle};
use lookout_state_validator::Terms;
use lookout_state_validator::response::{Anchor, ClientResponse, ConfigResponse};

use super::Brief;
use super::dossier::Dossier;
use super::notes::Notes;
use super::prices::Prices;
use super::progress::Progress;
use crate::facts::{Archives, Packages};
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
        let (terms, conditions, protocol) = (config.terms, config.conditions, &view.post.config);
        let oracle = (terms.timing.check().and(terms.oracle()))
            .map_err(|flaw| WatchError::Evidence(format!("the validator's terms: {flaw}")))?
            .filter(|_| conditions.iter().any(Condition::reads_prices));
        let packages = oracle.clone().map(|it| Packages::new(it, &conditions));
        let notes = Notes::new(
            (client, view.height),
            Progress::new(brief.scans_back),
            dossier(protocol, &terms),
            packages.map(|packages| Prices::new(packages, brief.source)),
        );
        let notice_blocks = u64::from(protocol.params.notice_blocks);
        let spare_seconds = seconds(protocol, notice_blocks.saturating_sub(LEAD_BLOCKS));
        Ok(Self {
            max_evidence_bytes: protocol.params.max_evidence_bytes as usize,
            notice_blocks,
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
    pub fn horizon(&self, now: Timestamp) -> Timestamp {
        let reach = Timestamp::from_seconds(self.reach_seconds());
        Timestamp::from_nanos(now.nanos().saturating_sub(reach.nanos()))
    }

    pub fn tolerated_lag_seconds(&self) -> u64 {
        (self.slack_seconds).min(STEPS_BEHIND * u64::from(self.terms.timing.onset_step_seconds))
    }

    /// Forgets what has lapsed, and gives the anchors whose validators are needed.
    pub fn tidy(&self, notes: &mut Notes) -> Vec<Anchor> {
        self.forget_lapsed(notes);
        let now = notes.proven_now().unwrap_or(notes.now());
        notes.anchors.select(self.horizon(now))
    }

    pub fn forget_lapsed(&self, notes: &mut Notes) {
        let Some(now) = notes.proven_now() else {
            return;
        };
        notes.progress.forget_before(self.horizon(now));
        notes.dossier.forget(now);
        notes.setbacks.forget(now);
        if let Some(prices) = &mut notes.prices {
            prices.forget_before(self.horizon(now));
        }
    }

    /// Whether all blocks up to `cutoff` have been decided or, on another chain, all that can count.
    pub fn has_seen(&self, notes: &Notes, cutoff: u64) -> bool {
        let Some((through, time)) = notes.progress.done_through() else {
            return false;
        };
        let is_current = match self.terms.is_own_chain {
            true => through >= cutoff,
            false => notes.seconds_since(time) <= self.slack_seconds,
        };
        is_current && !(notes.prices.iter()).any(|prices| prices.leaves_undecided(time))
    }
}

fn dossier(protocol: &ProtocolConfig, terms: &Terms) -> Dossier {
    let wait_seconds = seconds_to_count(&protocol.params, &protocol.rules);
    // Evidence is chosen just before a round's windows, when the rest of that wait is behind it.
    let blocks_before = (protocol.period_blocks)
        .saturating_add(protocol.params.notice_blocks.into())
        .saturating_sub(LOOK_BLOCKS);
    let round_seconds = wait_seconds.saturating_sub(seconds(protocol, blocks_before));
    let max_age_seconds = terms.timing.max_age_seconds.into();
    Dossier::new(max_age_seconds, wait_seconds, round_seconds)
}

/// At the longest that the protocol takes a block to be.
fn seconds(protocol: &ProtocolConfig, blocks: u64) -> u64 {
    blocks.saturating_mul(protocol.params.max_block_time_ms.into()) / 1000
}
