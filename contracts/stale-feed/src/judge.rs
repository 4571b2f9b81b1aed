//! When a feed is stale, and what evidence of it is worth. All times are Unix seconds.

use std::cmp::Ordering;

use cosmwasm_std::{Binary, Timestamp};
use lookout_api::validator::{Incident, Onset, Verdict};

/// The facts that evidence is judged against.
pub struct Judge {
    pub now: Timestamp,
    /// The time of the feed's current update.
    pub latest: u64,
    pub max_age: u64,
}

impl Judge {
    /// What proves the incident, while there is one.
    pub fn evidence(&self) -> Option<Binary> {
        self.incident(self.latest).map(|_| encode(self.latest))
    }

    pub fn verdict(&self, evidence: &[u8], proven: Option<Incident>) -> Verdict {
        let Some(named) = decode(evidence) else {
            let reason = "evidence must be a Unix time in decimal, without sign or leading zeros";
            return Verdict::Refused {
                reason: reason.into(),
            };
        };
        match named.cmp(&self.latest) {
            Ordering::Equal => self
                .incident(named)
                .map_or_else(|| self.not_stale(named), Verdict::Incident),
            Ordering::Less => self.superseded(named, proven),
            Ordering::Greater => Verdict::Refused {
                reason: format!(
                    "evidence names an update at {named}, and the feed's latest is at {}",
                    self.latest
                ),
            },
        }
    }

    /// A feed keeps no history, so only this round's proof can show that an older update went stale.
    fn superseded(&self, named: u64, proven: Option<Incident>) -> Verdict {
        match proven {
            Some(proven) if proven.id == incident_id(named) => Verdict::Incident(proven),
            _ if self.incident(named).is_some() => Verdict::Lapsed {
                reason: format!(
                    "evidence names an update at {named}, and the feed has since been updated at {}",
                    self.latest
                ),
            },
            _ => self.not_stale(named),
        }
    }

    /// The incident that an update amounts to by now, if none followed it.
    fn incident(&self, updated_at: u64) -> Option<Incident> {
        let first_stale = updated_at.checked_add(self.max_age)?.checked_add(1)?;
        // Built only when it is no later than `now`, so the onset fits a `Timestamp`.
        (first_stale <= self.now.seconds()).then(|| Incident {
            id: incident_id(updated_at),
            onset: Onset::Time(Timestamp::from_seconds(first_stale)),
        })
    }

    fn not_stale(&self, updated_at: u64) -> Verdict {
        let (max_age, now) = (self.max_age, self.now.seconds());
        Verdict::Refused {
            reason: format!(
                "an update at {updated_at} is fresh for {max_age} seconds, and it is {now}"
            ),
        }
    }
}

fn incident_id(updated_at: u64) -> String {
    format!("stale:{updated_at}")
}

fn encode(updated_at: u64) -> Binary {
    updated_at.to_string().into_bytes().into()
}

/// Accepts only what [`encode`] writes, so that an update has one spelling.
fn decode(evidence: &[u8]) -> Option<u64> {
    let updated_at = str::from_utf8(evidence).ok()?.parse().ok()?;
    (encode(updated_at).as_slice() == evidence).then_some(updated_at)
}
