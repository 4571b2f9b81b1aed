//! The proofs of each incident.
//!
//! An id's earliest proof is the first to have had its notice. Its latest is the last to lapse, and
//! the one that a guardian needs after a dismissal.

use std::collections::BTreeMap;

use cosmwasm_std::{Binary, Timestamp};
use lookout_state_validator::Dating;

/// Evidence, and how much it is wanted.
pub struct Offer {
    pub evidence: Binary,
    /// Of those that count, the lowest is sent.
    pub rank: usize,
}

#[derive(Clone)]
struct Exhibit {
    height: u64,
    dating: Dating,
    evidence: Binary,
}

/// A breach that no evidence can be made of.
struct Setback {
    height: u64,
    counts_until: Timestamp,
    reason: String,
}

#[derive(Default)]
pub struct Dossier {
    /// The earliest and the latest, by id.
    proofs: BTreeMap<String, [Exhibit; 2]>,
    /// The earliest, by id, while it is earlier than any proof.
    setbacks: BTreeMap<String, Setback>,
}

impl Dossier {
    /// Returns whether the incident, or so early a proof of it, is news.
    pub fn file(&mut self, height: u64, dating: Dating, evidence: Binary) -> bool {
        let id = dating.incident.id.clone();
        self.setbacks
            .retain(|each, it| *each != id || it.height < height);
        let exhibit = Exhibit {
            height,
            dating,
            evidence,
        };
        let Some([earliest, latest]) = self.proofs.get_mut(&id) else {
            self.proofs.insert(id, [exhibit.clone(), exhibit]);
            return true;
        };
        let is_earlier = height < earliest.height;
        if is_earlier {
            *earliest = exhibit;
        } else if height > latest.height {
            *latest = exhibit;
        }
        is_earlier
    }

    pub fn note_setback(&mut self, height: u64, dating: &Dating, reason: String) {
        let id = &dating.incident.id;
        let proven = self.proofs.get(id).map(|[earliest, _]| earliest.height);
        let known = self.setbacks.get(id).map(|setback| setback.height);
        if proven.is_none_or(|it| height < it) && known.is_none_or(|it| height <= it) {
            let setback = Setback {
                height,
                counts_until: dating.counts_until,
                reason,
            };
            self.setbacks.insert(id.clone(), setback);
        }
    }

    pub fn unproven_heights(&self) -> Vec<u64> {
        self.setbacks.values().map(|it| it.height).collect()
    }

    pub fn setback(&self) -> Option<String> {
        let (id, Setback { height, reason, .. }) = self.setbacks.first_key_value()?;
        Some(format!(
            "{id} holds under header {height}, and cannot be proven: {reason}"
        ))
    }

    /// A proof that has lapsed still counts in a round in which another node was just in time.
    pub fn forget(&mut self, now: Timestamp, wait_seconds: u64) {
        let is_spent = |it: &Exhibit| seconds_between(it.dating.counts_until, now) > wait_seconds;
        self.proofs.retain(|_, [_, latest]| !is_spent(latest));
        self.setbacks.retain(|_, it| it.counts_until >= now);
    }

    /// Oldest first. The oldest is also ranked first, as it is the surest to have had its notice, unless
    /// it may lapse before its round is over.
    pub fn offers(&self, now: Timestamp, wait_seconds: u64) -> Vec<Offer> {
        let mut exhibits = Vec::new();
        for [earliest, latest] in self.proofs.values() {
            let is_latest_enough = seconds_between(latest.dating.since, now) > wait_seconds;
            exhibits
                .extend((earliest.height < latest.height && !is_latest_enough).then_some(earliest));
            exhibits.push(latest);
        }
        exhibits.sort_by_key(|exhibit| (exhibit.dating.since, exhibit.height));
        let count = exhibits.len();
        let offer = |(place, exhibit): (usize, &Exhibit)| Offer {
            evidence: exhibit.evidence.clone(),
            rank: match seconds_between(now, exhibit.dating.counts_until) > wait_seconds {
                true => 1 + place,
                false => 1 + 2 * count - place,
            },
        };
        exhibits.into_iter().enumerate().map(offer).collect()
    }
}

fn seconds_between(earlier: Timestamp, later: Timestamp) -> u64 {
    later.seconds().saturating_sub(earlier.seconds())
}
