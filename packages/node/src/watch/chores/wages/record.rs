//! What the payroll last said, and when it may be asked again.

use std::time::Instant;

use lookout_payroll::response::{Account, ConfigResponse};
use tracing::info;

use crate::chain::PATIENCE;
use crate::watch::Link;
use crate::watch::chores::backoff::{Backoff, MAX_PAUSE_BLOCKS};
use crate::watch::chores::timing::Opening;
use crate::watch::payroll::{Flaw, Inquiry};
use crate::watch::view::View;

#[derive(Default)]
pub(super) struct Record {
    pub terms: Option<ConfigResponse>,
    pub account: Option<Account>,
    /// The height from which the terms are read again. They cannot change, but an answer can be false.
    pub terms_due: u64,
    /// Present while the last answer was slow.
    slowness: Option<Backoff>,
}

impl Record {
    /// The first height at which to ask, if the last answer was slow.
    pub fn rests_until(&self) -> Option<u64> {
        self.slowness.as_ref().map(|it| it.due)
    }

    /// A slow payroll is asked near a duty only where no other block has come for long.
    pub fn may_ask(&self, height: u64, opening: &Opening) -> bool {
        let extra = if opening.is_near_duty {
            MAX_PAUSE_BLOCKS
        } else {
            0
        };
        (self.rests_until()).is_none_or(|due| due.saturating_add(extra) <= height)
    }

    /// Brings the account up to date, and gives the terms.
    pub fn read(&mut self, view: &View<impl Link>, address: &str) -> Result<ConfigResponse, Flaw> {
        let known = self.terms.clone().filter(|_| view.height < self.terms_due);
        let questions = if known.is_some() { 1 } else { 2 };
        let usual_end = Instant::now() + questions * view.link.round_trip();
        let deadline = usual_end + PATIENCE;
        let terms = self.ask(view, &Inquiry { address, deadline }, known);
        if usual_end.elapsed() > PATIENCE / 2 {
            let slowness = (self.slowness).get_or_insert(Backoff::starting_at(view.height));
            slowness.postpone(view.height);
        } else {
            self.slowness = None;
        }
        terms
    }

    fn ask(
        &mut self,
        view: &View<impl Link>,
        inquiry: &Inquiry,
        known: Option<ConfigResponse>,
    ) -> Result<ConfigResponse, Flaw> {
        let terms = known.map_or_else(|| self.read_terms(view, inquiry), Ok)?;
        self.account = inquiry.account(view, &terms)?;
        Ok(terms)
    }

    fn read_terms(
        &mut self,
        view: &View<impl Link>,
        inquiry: &Inquiry,
    ) -> Result<ConfigResponse, Flaw> {
        let terms = inquiry.terms(view)?;
        if self.terms.as_ref() != Some(&terms) {
            let (wage, denom, epoch_blocks) = (terms.wage, &terms.denom, terms.epoch_blocks);
            info!(payroll = inquiry.address, %wage, denom, epoch_blocks, "found the payroll");
        }
        self.terms = Some(terms.clone());
        self.terms_due = view.height.saturating_add(MAX_PAUSE_BLOCKS);
        Ok(terms)
    }
}
