//! When a feed is stale, and what evidence of it is worth. All times are Unix seconds.
//!
//! Each of a cross pair's two symbols has outages of its own, and both can be proven at any time.
//! If only the older could, mending it would uncover the other with its onset long past, and the
//! first to send that would slash nodes that had no notice.

use cosmwasm_std::{Binary, Timestamp};
use lookout_api::validator::{Incident, Onset, Verdict};
use lookout_feeds::Clocks;

/// The facts that evidence is judged against.
pub struct Judge {
    pub now: Timestamp,
    pub clocks: Clocks,
    pub max_age: u64,
}

impl Judge {
    /// What proves an incident, while there is one. Two outages take turns by `height`, so that a
    /// node which asks in each block holds both.
    pub fn evidence(&self, height: u64) -> Option<Binary> {
        let Clocks { older, newer, .. } = self.clocks;
        let is_newers_turn = self.has_two_outages() && height.is_multiple_of(2);
        let named = if is_newers_turn { newer } else { older };
        self.incident(named).map(|_| encode(named))
    }

    pub fn verdict(&self, evidence: &[u8], proven: Option<Incident>) -> Verdict {
        let Some(named) = decode(evidence) else {
            let reason = "evidence must be a Unix time in decimal, without sign or leading zeros";
            return Verdict::Refused {
                reason: reason.into(),
            };
        };
        let Clocks { older, newer, .. } = self.clocks;
        if named > newer {
            return Verdict::Refused {
                reason: format!(
                    "evidence names an update at {named}, and the feed's latest is at {newer}"
                ),
            };
        }
        match self.incident(named) {
            None => self.not_stale(named),
            Some(incident) if [older, newer].contains(&named) => Verdict::Incident(incident),
            Some(incident) => self.superseded(named, &incident.id, proven),
        }
    }

    /// A feed keeps no history, so only this round's proof can show that an older update went stale.
    fn superseded(&self, named: u64, id: &str, proven: Option<Incident>) -> Verdict {
        let incident = match proven {
            Some(proven) if proven.id == id => Some(proven),
            // A node names one outage of two, and cannot know which will be mended before its
            // evidence is judged. So it also stands for the other.
            _ if self.clocks.is_cross && !self.has_two_outages() => {
                proven.or_else(|| self.incident(self.clocks.older))
            }
            _ => None,
        };
        let lapsed = || Verdict::Lapsed {
            reason: format!(
                "evidence names an update at {named}, and the feed has since been updated at {}",
                self.clocks.newer
            ),
        };
        incident.map_or_else(lapsed, Verdict::Incident)
    }

    fn has_two_outages(&self) -> bool {
        self.clocks.older < self.clocks.newer && self.incident(self.clocks.newer).is_some()
    }

    /// The incident that an update amounts to by now, if none followed it.
    fn incident(&self, updated_at: u64) -> Option<Incident> {
        let first_stale = updated_at.checked_add(self.max_age)?.checked_add(1)?;
        // Built only when it is no later than `now`, so the onset fits a `Timestamp`.
        (first_stale <= self.now.seconds()).then(|| Incident {
            id: format!("stale:{updated_at}"),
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

fn encode(updated_at: u64) -> Binary {
    updated_at.to_string().into_bytes().into()
}

/// Accepts only what [`encode`] writes, so that an update has one spelling.
fn decode(evidence: &[u8]) -> Option<u64> {
    let updated_at = str::from_utf8(evidence).ok()?.parse().ok()?;
    (encode(updated_at).as_slice() == evidence).then_some(updated_at)
}
