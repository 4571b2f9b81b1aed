//! The proofs of each incident.
//!
//! An id's earliest proof is the first to have had its notice. Its latest is the last to lapse, and
//! the one that a guardian needs after a dismissal. In a long violation the one may have lapsed while
//! the other is too recent, so some in between are kept too.

use std::collections::BTreeMap;

use cosmwasm_std::{Binary, Timestamp};
use lookout_state_validator::Dating;

/// The most stretches in the maximum age.
const MAX_STRETCHES: u64 = 16;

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
    /// Whether it may name an anchor that an endpoint made up. Any other then takes its place.
    is_in_doubt: bool,
}

/// One id's.
struct File {
    /// The earliest of each stretch of time.
    earliest: BTreeMap<u64, Exhibit>,
    latest: Exhibit,
}

/// A breach that no evidence can be made of.
struct Setback {
    height: u64,
    counts_until: Timestamp,
    reason: String,
}

pub struct Dossier {
    /// The longest that evidence may have to wait for the end of a round in which it counts.
    wait_seconds: u64,
    /// Half of the span of onsets that count throughout any round, so that one stretch begins in it.
    stretch_seconds: u64,
    files: BTreeMap<String, File>,
    /// The earliest, by id, while it is earlier than any proof.
    setbacks: BTreeMap<String, Setback>,
}

impl Dossier {
    pub fn new(max_age_seconds: u64, wait_seconds: u64) -> Self {
        let span = max_age_seconds.saturating_sub(wait_seconds);
        Self {
            wait_seconds,
            stretch_seconds: (span / 2).max(max_age_seconds / MAX_STRETCHES).max(1),
            files: BTreeMap::new(),
            setbacks: BTreeMap::new(),
        }
    }

    /// Returns whether the id is new.
    pub fn file(&mut self, height: u64, dating: Dating, evidence: Binary) -> bool {
        let id = dating.incident.id.clone();
        let stretch = dating.since.seconds() / self.stretch_seconds;
        let new = Exhibit {
            height,
            dating,
            evidence,
            is_in_doubt: false,
        };
        self.setbacks
            .retain(|each, it| *each != id || it.height < height);
        let is_new = !self.files.contains_key(&id);
        let file = self.files.entry(id).or_insert_with(|| File {
            earliest: BTreeMap::new(),
            latest: new.clone(),
        });
        if file.latest.is_in_doubt || height > file.latest.height {
            file.latest = new.clone();
        }
        if (file.earliest.get(&stretch)).is_none_or(|it| it.is_in_doubt || height < it.height) {
            file.earliest.insert(stretch, new);
        }
        is_new
    }

    pub fn doubt_all(&mut self) {
        for File { earliest, latest } in self.files.values_mut() {
            (earliest.values_mut().chain([latest])).for_each(|it| it.is_in_doubt = true);
        }
    }

    pub fn note_setback(&mut self, height: u64, dating: &Dating, reason: String) {
        let id = &dating.incident.id;
        let proven = (self.files.get(id)).and_then(|file| file.exhibits().next());
        let known = self.setbacks.get(id);
        if proven.is_none_or(|it| height < it.height) && known.is_none_or(|it| height <= it.height)
        {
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

    /// An id's last proof is kept past its lapse, as it still counts in a round in which another node
    /// was just in time.
    pub fn forget(&mut self, now: Timestamp) {
        self.files.retain(|_, File { earliest, latest }| {
            earliest.retain(|_, it| it.dating.counts_until >= now);
            seconds_between(latest.dating.counts_until, now) <= self.wait_seconds
        });
        self.setbacks.retain(|_, it| it.counts_until >= now);
    }

    /// Oldest first. The oldest is also ranked first, as it is the surest to have had its notice, unless
    /// it may lapse before its round is over. Those come last, and the youngest of them first.
    pub fn offers(&self, now: Timestamp) -> Vec<Offer> {
        let mut exhibits = Vec::from_iter(self.files.values().flat_map(File::exhibits));
        exhibits.sort_by_key(|exhibit| (exhibit.dating.since, exhibit.height));
        let count = exhibits.len();
        let offer = |(place, exhibit): (usize, &Exhibit)| Offer {
            evidence: exhibit.evidence.clone(),
            rank: match seconds_between(now, exhibit.dating.counts_until) > self.wait_seconds {
                true => 1 + place,
                false => 1 + 2 * count - place,
            },
        };
        exhibits.into_iter().enumerate().map(offer).collect()
    }
}

impl File {
    /// In order, and each once.
    fn exhibits(&self) -> impl Iterator<Item = &Exhibit> {
        let others = (self.earliest.values()).filter(|it| it.height != self.latest.height);
        others.chain([&self.latest])
    }
}

fn seconds_between(earlier: Timestamp, later: Timestamp) -> u64 {
    later.seconds().saturating_sub(earlier.seconds())
}
