//! Getting evidence, and choosing what to send.

mod answer;
mod candidate;
mod candidates;
mod choice;
mod command;
mod fetch;
mod gateway;
mod intake;
mod outages;
mod poller;
mod reports;
mod samples;

pub(super) use self::candidates::{Candidates, Proof};
pub(super) use self::choice::Choice;
pub(super) use self::fetch::Fetcher;
pub(super) use self::intake::Intake;
pub(super) use self::poller::Poller;
pub(super) use self::samples::Samples;
use super::survey::{Brief, Survey};
use super::view::View;
use super::{EvidenceSource, Link, Result, WatchError, WatchOptions};

pub(super) enum Source {
    Chain,
    Outside(Poller),
    /// For a state validator, whatever the config names: that only gives its prices.
    Blocks(Survey),
}

impl Source {
    pub fn open(
        view: &View<impl Link>,
        (source, options): (&EvidenceSource, &WatchOptions),
        secrets: &[String],
    ) -> Result<Self> {
        let brief = Brief {
            source: Some(source),
            options,
            secrets,
            scans_back: true,
        };
        if let Some(survey) = Survey::start(view, &brief)? {
            return Ok(Self::Blocks(survey));
        }
        let fetcher = Fetcher::new(source, view, secrets)?;
        Ok(fetcher.map_or(Self::Chain, |each| Self::Outside(Poller::start(each))))
    }

    pub fn survey(&self) -> Option<&Survey> {
        match self {
            Self::Blocks(survey) => Some(survey),
            Self::Chain | Self::Outside(_) => None,
        }
    }

    /// Adds what the source has to `candidates`, and returns whether it has answered. Earlier reports are
    /// searched even if it fails. It is never waited for: a slow one must not cost the node its window.
    pub fn gather(
        &self,
        view: &View<impl Link>,
        intake: &mut Intake,
        candidates: &mut Candidates,
    ) -> Result<bool> {
        let (evidence, answered) = match self {
            Self::Blocks(survey) => {
                // Asked first, so that what it vouches for is among the offers.
                let is_informed = survey.is_informed(view);
                candidates.adopt(survey.offers(), view.height);
                return Ok(is_informed);
            }
            Self::Chain => match view.evidence_on_chain() {
                Ok(evidence) => (Vec::from_iter(evidence), Ok(true)),
                Err(error) => (Vec::new(), Err(error)),
            },
            Self::Outside(poller) => {
                let Samples { evidence, last } = poller.take();
                let answered = last.transpose().map_err(WatchError::Evidence);
                (evidence, answered.map(|answer| answer.is_some()))
            }
        };
        let (found, digested) = intake.digest(view, evidence);
        for (evidence, since) in found {
            candidates.offer(evidence, since, view.height);
        }
        answered.and_then(|answered| digested.map(|()| answered))
    }
}
