//! The evidence worth keeping.
//!
//! The latest sample is not enough. An incident counts only if it began some blocks before the
//! round, so a source of signed reports always has a latest one that is too recent. And when a
//! condition is mended in mid-window, only earlier evidence can still match the others' alerts.

use cosmwasm_std::Binary;
use lookout_api::validator::{Incident, Verdict};
use lookout_guardian::limits::MAX_OUTLOOKS;
use serde::{Deserialize, Serialize};

use super::candidate::{Candidate, Finding};
use super::choice::{self, AT_ONCE, Choice};
use crate::chain::ChainError;
use crate::watch::state::StateDir;
use crate::watch::survey::Offer;
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

/// Bounds both memory and the queries made between a block and the alert that must follow it.
const CAPACITY: usize = 16;
/// How many blocks in a row the validator must reject evidence before it is forgotten. A source can
/// be a block or two ahead of the chain.
const REJECTIONS: u8 = 3;
const FILE: &str = "evidence.json";

/// Evidence, and the incident that it proved when the validator was last asked.
pub(in crate::watch) struct Proof {
    pub evidence: Binary,
    pub incident: Incident,
}

/// The candidates that proved an incident. A source may never give them again.
#[derive(Default, Serialize, Deserialize)]
struct Saved {
    candidates: Vec<Candidate>,
}

impl Saved {
    fn contents(&self) -> impl Iterator<Item = (&Binary, u64)> {
        (self.candidates.iter()).map(|each| (&each.evidence, each.since))
    }
}

#[derive(Default)]
pub(in crate::watch) struct Candidates {
    /// Oldest first.
    list: Vec<Candidate>,
    saved: Saved,
    /// For how many blocks in a row the newest candidate was not even well-formed and authentic.
    refusals: u8,
}

impl Candidates {
    pub fn load(state: &StateDir) -> Result<Self> {
        let saved: Saved = state.read_unless_damaged(FILE)?.unwrap_or_default();
        Ok(Self {
            list: saved.candidates.clone(),
            saved,
            refusals: 0,
        })
    }

    /// Writes only what has changed, which is nothing while all is well. What was adopted is found
    /// again after a restart.
    pub fn save(&mut self, state: &StateDir) {
        let offered = self.proving().filter(|each| each.rank.is_none());
        let candidates = offered.cloned().collect();
        let saved = Saved { candidates };
        if !saved.contents().eq(self.saved.contents()) {
            state.write(FILE, &saved);
            self.saved = saved;
        }
    }

    /// Whether the validator last found an incident in any.
    pub fn has_proof(&self) -> bool {
        self.proving().next().is_some()
    }

    /// Whether any proves an incident that is not known to be paid, or has yet to be put to the validator.
    pub fn may_count(&self) -> bool {
        (self.list.iter()).any(|each| each.rejections <= Some(0) && each.paid.get().is_none())
    }

    /// Whether the validator has yet to decide on any.
    pub fn has_doubts(&self) -> bool {
        self.list.iter().any(|each| each.rejections.is_some())
    }

    fn proving(&self) -> impl Iterator<Item = &Candidate> {
        self.list.iter().filter(|each| each.rejections.is_none())
    }

    fn worth_checking(&self, view: &View<impl Link>) -> Vec<&Candidate> {
        let mut worth = Vec::from_iter(self.list.iter().filter(|it| it.is_worth_checking(view)));
        worth.sort_by_key(|each| each.rank);
        worth
    }

    /// Starts what [`Self::choose`] asks.
    pub fn prefetch_checks(&self, view: &View<impl Link>) {
        let first = self.worth_checking(view).into_iter().take(AT_ONCE);
        first.for_each(|each| view.prefetch_check(&each.evidence));
    }

    /// Starts what [`Self::sift`] asks of the validator while no incident is proven.
    pub fn prefetch_verdicts(&self, view: &View<impl Link>) {
        let doubtful = (self.list.iter().enumerate()).filter(|(at, it)| it.is_due(*at));
        (doubtful.take(AT_ONCE)).for_each(|(_, each)| view.prefetch_verdict(&each.evidence));
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// `since` is the height at which it was first seen, and `height` the latest.
    pub fn offer(&mut self, evidence: Binary, since: u64, height: u64) {
        if let Some(known) = self.find(&evidence) {
            (known.finding, known.offered_at) = (Finding::Unknown, height);
            return;
        }
        let candidate = Candidate::new(evidence, since, height);
        let at = self.list.partition_point(|known| known.since <= since);
        self.list.insert(at, candidate);
        if self.list.len() > CAPACITY {
            self.thin();
        }
    }

    /// Holds exactly these, for a source that itself knows what is worth keeping.
    pub fn adopt(&mut self, offers: Vec<Offer>, height: u64) {
        let mut known = std::mem::take(&mut self.list);
        for Offer { evidence, rank } in offers {
            let mut candidate = match known.iter().position(|it| it.evidence == evidence) {
                Some(at) => known.remove(at),
                None => Candidate::new(evidence, height, height),
            };
            candidate.rank = Some(rank);
            self.list.push(candidate);
        }
    }

    /// Drops the candidate whose neighbours are closest, so the rest stay spread over time.
    fn thin(&mut self) {
        let gap = |at: &usize| {
            self.list[at + 1]
                .since
                .saturating_sub(self.list[at - 1].since)
        };
        if let Some(at) = (1..self.list.len() - 1).min_by_key(gap) {
            self.list.remove(at);
        }
    }

    /// Puts the doubtful candidates, and the oldest, to the validator. Evidence on which the
    /// validator fails counts as rejected, and the failure is reported once the rest are done.
    /// So is a source whose evidence is refused block after block, as it could not raise an alert.
    pub fn sift(&mut self, view: &View<impl Link>) -> Result<()> {
        let (mut outcome, mut refusal) = (Ok(()), None);
        // What joins the open round's proof is kept, though the condition is mended.
        let proven = if self.is_empty() {
            None
        } else {
            view.proven()?
        };
        for (at, candidate) in self.list.iter_mut().enumerate() {
            refusal = None;
            if !candidate.is_due(at) {
                continue;
            }
            let rejected = Some(candidate.rejections.unwrap_or(0).saturating_add(1));
            candidate.rejections = match view.verdict(&candidate.evidence, proven.clone()) {
                Ok(Verdict::Incident(incident)) => {
                    candidate.finding = match proven {
                        None => Finding::Proves(incident),
                        Some(_) => Finding::Unknown,
                    };
                    None
                }
                Ok(Verdict::Lapsed { .. }) => rejected,
                Ok(Verdict::Refused { reason }) => {
                    refusal = Some(reason);
                    rejected
                }
                Err(error @ WatchError::Chain(ChainError::Refused { .. })) => {
                    outcome = Err(error);
                    rejected
                }
                Err(error) => return Err(error),
            };
        }
        (self.list).retain(|candidate| candidate.rejections < Some(REJECTIONS));
        self.refusals = refusal
            .as_ref()
            .map_or(0, |_| self.refusals.saturating_add(1));
        match refusal.filter(|_| self.refusals > REJECTIONS) {
            Some(reason) => Err(WatchError::EvidenceRefused(reason)),
            None => outcome,
        }
    }

    /// Newest first, and as many as a guardian takes. Any of them may have lapsed since, which
    /// [`Self::confirm`] tells.
    pub fn proofs(&mut self, view: &View<impl Link>) -> Result<Vec<Proof>> {
        let mut proofs = Vec::new();
        let proving = (self.list.iter_mut().rev()).filter(|each| each.rejections.is_none());
        for candidate in proving.take(MAX_OUTLOOKS) {
            if matches!(candidate.finding, Finding::Unknown) {
                candidate.examine(view)?;
            }
            if let Finding::Proves(incident) = &candidate.finding {
                proofs.push(Proof {
                    evidence: candidate.evidence.clone(),
                    incident: incident.clone(),
                });
            }
        }
        Ok(proofs)
    }

    /// Whether the evidence still proves its incident by itself, as a guardian will ask.
    pub fn confirm(&mut self, view: &View<impl Link>, proof: &Proof) -> Result<bool> {
        let Some(candidate) = self.find(&proof.evidence) else {
            return Ok(false);
        };
        candidate.examine(view)?;
        Ok(matches!(&candidate.finding, Finding::Proves(found) if *found == proof.incident))
    }

    /// Has the next [`Self::proofs`] ask the validator again about what proved `id`.
    pub fn question(&mut self, id: &str) {
        for candidate in &mut self.list {
            if matches!(&candidate.finding, Finding::Proves(incident) if incident.id == id) {
                candidate.finding = Finding::Unknown;
            }
        }
    }

    fn find(&mut self, evidence: &Binary) -> Option<&mut Candidate> {
        (self.list.iter_mut()).find(|known| known.evidence == *evidence)
    }

    /// What to send in the next block. Evidence that has been `sent` is kept to while it counts.
    pub fn choose(&self, view: &View<impl Link>, sent: Option<&Binary>) -> Result<Choice> {
        choice::choose(view, &self.worth_checking(view), sent)
    }
}
