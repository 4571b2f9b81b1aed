//! What the survey's threads share.

use std::collections::BTreeMap;

use cosmwasm_std::Timestamp;
use lookout_state_validator::evidence::Evidence;
use lookout_state_validator::response::{Anchor, ClientResponse};
use tracing::warn;

use super::anchors::Anchors;
use super::dossier::{Dossier, Offer, seconds_between};
use super::prices::Prices;
use super::progress::Progress;
use super::setbacks::Setbacks;
use super::straddle::Straddle;
use super::upkeep::Upkeep;
use crate::facts::Trail;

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
    /// The one that counts longest.
    pub straddle: Option<Straddle>,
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
    pub fn new(
        (client, height): (ClientResponse, u64),
        progress: Progress,
        dossier: Dossier,
        prices: Option<Prices>,
    ) -> Self {
        Self {
            inherited: client.anchor_count,
            client,
            height,
            anchors: Anchors::default(),
            is_disputed: false,
            progress,
            dossier,
            setbacks: Setbacks::default(),
            straddle: None,
            prices,
            head_problems: Vec::new(),
            follower_problems: BTreeMap::new(),
            upkeep: None,
            has_news: false,
            call: 1,
            answered: Vec::new(),
            is_closed: false,
        }
    }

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

    /// No later than a true header, so that no endpoint can make proofs look spent.
    pub fn proven_now(&self) -> Option<Timestamp> {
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

    pub fn seconds_since(&self, time: Timestamp) -> u64 {
        seconds_between(time, self.now())
    }
}
