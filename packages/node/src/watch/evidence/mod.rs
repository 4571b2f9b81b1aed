//! Getting evidence, and choosing what to send.

mod answer;
mod candidate;
mod candidates;
mod command;
mod fetch;
mod gateway;
mod intake;
mod outages;
mod poller;
mod reports;

use cosmwasm_std::Binary;

pub(super) use self::candidates::{Candidates, Choice, Proof};
pub(super) use self::fetch::Fetcher;
pub(super) use self::intake::Intake;
pub(super) use self::poller::Poller;
use super::view::View;
use super::{Link, Result};

/// What a source has said since it was last asked.
#[derive(Default)]
pub(super) struct Samples {
    /// Oldest first. The last answer is given again until there is a new one.
    pub evidence: Vec<Binary>,
    /// Whether the last request was answered, with evidence or without; `None` before the first.
    pub last: Option<Result<(), String>>,
}

pub(super) enum Source {
    Chain,
    Outside(Poller),
}

impl Source {
    /// Never waits for an outside source: a slow one must not cost the node its window.
    pub fn sample(&self, view: &View<impl Link>) -> Result<Samples> {
        match self {
            Self::Chain => Ok(Samples {
                evidence: Vec::from_iter(view.evidence_on_chain()?),
                last: Some(Ok(())),
            }),
            Self::Outside(poller) => Ok(poller.take()),
        }
    }
}
