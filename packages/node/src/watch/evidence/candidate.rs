//! One piece of evidence, and what the validator and the protocol last made of it.

use std::cell::Cell;

use cosmwasm_std::Binary;
use lookout_api::response::{CheckAlertResponse, RefusalCode};
use lookout_api::validator::{Incident, Verdict};
use lookout_game::Round;
use serde::{Deserialize, Serialize};

use crate::chain::ChainError;
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Candidate {
    pub evidence: Binary,
    /// The height at which it was first seen.
    pub since: u64,
    /// `None` if the validator last found an incident in it.
    #[serde(skip)]
    pub rejections: Option<u8>,
    #[serde(skip)]
    pub finding: Finding,
    /// The first round in which the contract last said that its incident has been paid.
    #[serde(skip)]
    pub paid_by: Cell<Option<Round>>,
    /// The last height at which the source gave it.
    #[serde(skip)]
    pub offered_at: u64,
}

/// What the validator last made of a candidate, for reports. No duty depends on it.
#[derive(Clone, Default)]
pub(super) enum Finding {
    #[default]
    Unknown,
    Proves(Incident),
    Nothing,
}

impl Candidate {
    pub fn note_answer(&self, answer: &CheckAlertResponse, round: Option<Round>) {
        let CheckAlertResponse::Refused { code, .. } = answer else {
            return self.paid_by.set(None);
        };
        match code {
            RefusalCode::AlreadyPaid => self.paid_by.set(self.paid_by.get().or(round)),
            RefusalCode::TooRecent => self.paid_by.set(None),
            _ => {}
        }
    }

    /// Whether to put it to the validator, at this place in the list.
    pub fn is_due(&self, at: usize) -> bool {
        at == 0 || self.rejections.is_some()
    }

    pub fn examine(&mut self, view: &View<impl Link>) -> Result<()> {
        self.finding = match view.verdict(&self.evidence, None) {
            Ok(Verdict::Incident(incident)) => Finding::Proves(incident),
            Ok(_) | Err(WatchError::Chain(ChainError::Refused { .. })) => Finding::Nothing,
            Err(error) => return Err(error),
        };
        Ok(())
    }
}
