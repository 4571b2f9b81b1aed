//! The proofs of each incident.
//!
//! An id's earliest proof is the first to have had its notice. Its latest is the last to lapse, and
//! the one that a guardian needs after a dismissal. In a long violation the one may have lapsed while
//! the other is too recent, so some in between are kept too.

use std::collections::BTreeMap;

use cosmwasm_std::{Binary, Timestamp};
use lookout_api::validator::Onset;
use lookout_state_validator::Dating;

/// The most stretches in the maximum age.
const MAX_STRETCHES: u64 = 16;
/// How many files an id may have for anchors that endpoints differ about.
const DISPUTED_FILES: usize = 4;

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

/// Once endpoints have given different anchors: the number and height of the one that a proof starts
/// from. Each such claim has a file of its own, so that a false one displaces no good proof.
pub type Claim = Option<(u32, u64)>;

struct File {
    claim: Claim,
    /// The earliest of each stretch of time.
    earliest: BTreeMap<u64, Exhibit>,
    latest: Exhibit,
}

pub struct Dossier {
    /// The longest that evidence may have to wait for the end of a round in which it counts.
    wait_seconds: u64,
    /// The longest from the choice of evidence for a round to the end of its last window.
    round_seconds: u64,
    /// Half of the span of onsets that count throughout any round, so that one stretch begins in it.
    stretch_seconds: u64,
    /// By id. The file that was added to last comes last.
    files: BTreeMap<String, Vec<File>>,
}

impl Dossier {
    pub fn new(max_age_seconds: u64, wait_seconds: u64, round_seconds: u64) -> Self {
        let span = max_age_seconds.saturating_sub(wait_seconds);
        Self {
            wait_seconds,
            round_seconds,
            stretch_seconds: (span / 2).max(max_age_seconds / MAX_STRETCHES).max(1),
            files: BTreeMap::new(),
        }
    }

    /// Returns whether the id is new.
    pub fn file(&mut self, claim: Claim, height: u64, dating: Dating, evidence: Binary) -> bool {
        let stretch = self.stretch_of(&dating);
        let files = self.files.entry(dating.incident.id.clone()).or_default();
        let is_new = files.is_empty();
        let new = Exhibit {
            height,
            dating,
            evidence,
        };
        let mut file = match files.iter().position(|file| file.claim == claim) {
            Some(at) => files.remove(at),
            None => File::new(claim, new.clone()),
        };
        file.add(stretch, new);
        files.push(file);
        let disputed = || {
            files
                .iter()
                .enumerate()
                .filter(|(_, it)| it.claim.is_some())
        };
        if let Some((stalest, _)) = disputed().nth_back(DISPUTED_FILES) {
            files.remove(stalest);
        }
        is_new
    }

    pub fn stretch_of(&self, dating: &Dating) -> u64 {
        dating.since.seconds() / self.stretch_seconds
    }

    /// The ids that can still be proven, and whose onset is a time.
    pub fn timed_ids(&self, now: Timestamp) -> Vec<String> {
        let is_timed = |File { latest, .. }: &File| {
            matches!(latest.dating.incident.onset, Onset::Time(_))
                && latest.dating.counts_until >= now
        };
        let timed = self.files.iter().filter(|(_, it)| it.iter().any(is_timed));
        timed.map(|(id, _)| id.clone()).collect()
    }

    /// The lowest header that proves the id.
    pub fn proven_from(&self, id: &str) -> Option<u64> {
        let exhibits = self.files.get(id)?.iter().flat_map(File::exhibits);
        exhibits.map(|exhibit| exhibit.height).min()
    }

    /// An id's last proof is kept past its lapse, as it still counts in a round in which another node
    /// was just in time.
    pub fn forget(&mut self, now: Timestamp) {
        self.files.retain(|_, files| {
            files.retain_mut(|file| {
                file.earliest.retain(|_, it| it.dating.counts_until >= now);
                seconds_between(file.latest.dating.counts_until, now) <= self.wait_seconds
            });
            !files.is_empty()
        });
    }

    /// Oldest first. The oldest is also ranked first, as it is the surest to have had its notice, unless
    /// it may lapse before its round is over. Those come last, and the youngest of them first.
    pub fn offers(&self, now: Timestamp) -> Vec<Offer> {
        let mut exhibits = Vec::from_iter(self.files.values().flatten().flat_map(File::exhibits));
        exhibits.sort_by_key(|exhibit| (exhibit.dating.since, exhibit.height));
        exhibits.dedup_by(|one, other| one.evidence == other.evidence);
        let count = exhibits.len();
        let offer = |(place, exhibit): (usize, &Exhibit)| Offer {
            evidence: exhibit.evidence.clone(),
            rank: match seconds_between(now, exhibit.dating.counts_until) > self.round_seconds {
                true => 1 + place,
                false => 1 + 2 * count - place,
            },
        };
        exhibits.into_iter().enumerate().map(offer).collect()
    }
}

impl File {
    fn new(claim: Claim, latest: Exhibit) -> Self {
        Self {
            claim,
            earliest: BTreeMap::new(),
            latest,
        }
    }

    fn add(&mut self, stretch: u64, new: Exhibit) {
        if new.height > self.latest.height {
            self.latest = new.clone();
        }
        if (self.earliest.get(&stretch)).is_none_or(|it| new.height < it.height) {
            self.earliest.insert(stretch, new);
        }
    }

    /// In order, and each once.
    fn exhibits(&self) -> impl Iterator<Item = &Exhibit> {
        let others = (self.earliest.values()).filter(|it| it.height != self.latest.height);
        others.chain([&self.latest])
    }
}

pub fn seconds_between(earlier: Timestamp, later: Timestamp) -> u64 {
    later.seconds().saturating_sub(earlier.seconds())
}
