//! One piece of evidence, and what the validator and the protocol last made of it.

use std::cell::Cell;

use cosmwasm_std::Binary;
use lookout_api::response::{CheckAlertResponse, RefusalCode};
use lookout_api::validator::{Incident, Verdict};
use lookout_game::Round;
use serde::{Deserialize, Serialize};

use crate::chain::ChainError;
use crate::watch::view::{LOOK_BLOCKS, View};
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
    /// For which round, and at which height, the contract last said that its incident has been paid.
    #[serde(skip)]
    pub paid: Cell<Option<(Round, u64)>>,
    /// For how many rounds the contract has said so.
    #[serde(skip)]
    times_paid: Cell<u8>,
    /// The last height at which the source gave it.
    #[serde(skip)]
    pub offered_at: u64,
    /// Where the source knows which evidence is safest to send: the lowest.
    #[serde(skip)]
    pub rank: Option<usize>,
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
    /// `since` is the height at which it was first seen, and `height` the latest.
    pub fn new(evidence: Binary, since: u64, height: u64) -> Self {
        Self {
            evidence,
            since,
            rejections: Some(0),
            finding: Finding::Unknown,
            paid: Cell::default(),
            times_paid: Cell::default(),
            offered_at: height,
            rank: None,
        }
    }

    /// Takes in what `check_alert` said of it.
    pub fn note_answer(&self, answer: &CheckAlertResponse, view: &View<impl Link>) {
        let CheckAlertResponse::Refused { code, .. } = answer else {
            return self.paid.set(None);
        };
        match code {
            RefusalCode::AlreadyPaid => {
                let earlier = self
                    .paid
                    .replace(view.next_round().map(|it| (it, view.height)));
                let is_news = earlier.map(|(round, _)| round) != view.next_round();
                self.times_paid
                    .update(|it| it.saturating_add(is_news.into()));
            }
            RefusalCode::TooRecent => self.paid.set(None),
            _ => {}
        }
    }

    /// The same bytes may come to prove another incident. So what is paid is still asked about once for
    /// each round, no earlier than its last blocks of notice, and near the window whenever the source
    /// gives it again. While endpoints differ, no answer settles it.
    pub fn is_worth_checking(&self, view: &View<impl Link>) -> bool {
        let (Some((round, at)), Some(next)) = (self.paid.get(), view.next_round()) else {
            return true;
        };
        // Ranked evidence is about one block, so its id never changes. There can be a lot of it.
        if self.rank.is_some() && self.times_paid.get() > 1 && !view.link.is_disputed() {
            return false;
        }
        let lead = LOOK_BLOCKS.min(view.post.config.params.notice_blocks.into());
        let due = (view.post.clock.start_of(next)).map_or(0, |start| start.saturating_sub(lead));
        let is_settled = round == next && at >= due && !view.link.is_disputed();
        (!is_settled && view.height >= due) || (self.offered_at > at && view.is_last_look())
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
