//! One subscriber: whether it is a guardian, and what it says is due.

use std::time::{Duration, Instant};

use cosmwasm_std::Addr;
use lookout_api::limits::MAX_SUBSCRIBERS;
use lookout_guardian::msg::QueryMsg;
use lookout_guardian::response::OutlookResponse;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::tasks::{Job, Now, Task, Tasks};
use crate::watch::chores::backoff::Backoff;
use crate::watch::chores::tab::Tab;
use crate::watch::evidence::Proof;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// Once they have taken this much longer than a few honest requests, the other subscribers wait for the
/// next block.
pub const ASKING_TIME: Duration = Duration::from_millis(200);
/// How often a guardian is asked for failed actions while all is quiet.
const QUIET_BLOCKS: u64 = 8;
/// How long a subscriber is waited for at the start.
const LEISURE: Duration = Duration::from_secs(5);

/// The part of a guardian's config that the watcher needs.
#[derive(Deserialize)]
struct Terms {
    protocol: String,
    cooldown_blocks: u32,
}

#[derive(Default)]
pub struct Contact {
    /// Present once it has answered as a guardian of this protocol.
    terms: Option<Terms>,
    /// Present since it last failed to answer as one. Any subscriber may yet be migrated into one.
    silence: Option<Backoff>,
    /// The height at which it was last asked.
    asked_at: u64,
    /// How long that took.
    took: Duration,
    /// How often there has been no time for it since.
    pub times_left_out: u32,
    pub tasks: Tasks,
    pub tab: Tab,
}

impl Contact {
    pub fn is_guardian(&self) -> bool {
        self.terms.is_some()
    }

    pub fn is_worth_asking(&self, height: u64, has_evidence: bool) -> bool {
        match &self.silence {
            _ if self.is_guardian() && has_evidence => true,
            Some(silence) => silence.due <= height,
            None if !self.is_guardian() || self.tasks.has_retries() => true,
            None => self.asked_at + QUIET_BLOCKS <= height,
        }
    }

    /// How many fair shares of [`ASKING_TIME`] its last answer took, spread over the times that it was
    /// left out. Those with none cannot use up that time again and again, so each gets its turn.
    pub fn slowness(&self) -> u128 {
        let share = ASKING_TIME.as_micros() / MAX_SUBSCRIBERS as u128;
        self.took.as_micros() / share / (u128::from(self.times_left_out) + 1)
    }

    /// The jobs to do now. No failure of a subscriber is the watcher's own.
    pub fn ask<'a>(
        &mut self,
        view: &View<impl Link>,
        address: &Addr,
        proofs: &'a [Proof],
        now: Now,
        timeout: Duration,
    ) -> Vec<Job<'a>> {
        let start = Instant::now();
        let outlook = self.outlook(view, address, proofs, start + timeout);
        self.asked_at = now.height;
        self.took = start.elapsed();
        self.times_left_out = 0;
        let Some(outlook) = outlook else {
            let silence = (self.silence).get_or_insert(Backoff::starting_at(now.height));
            silence.postpone(now.height);
            return Vec::new();
        };
        self.silence = None;
        self.tasks.review(proofs, &outlook, now)
    }

    pub fn note_paid(&mut self, task: &Task, height: u64, has_starved: bool) {
        let cooldown = self.terms.as_ref().map_or(0, |terms| terms.cooldown_blocks);
        (self.tasks).note_paid(task, height, has_starved, cooldown.into());
    }

    /// A sentence without its subject.
    pub fn trouble(&self) -> Option<String> {
        match self.is_guardian() && self.silence.is_some() {
            true => Some("does not say what is due".into()),
            false => self.tasks.trouble(),
        }
    }

    fn outlook(
        &mut self,
        view: &View<impl Link>,
        address: &Addr,
        proofs: &[Proof],
        deadline: Instant,
    ) -> Option<OutlookResponse> {
        if self.terms.is_none() {
            self.terms = Some(terms(view, address, deadline)?);
        }
        let incidents = proofs.iter().map(|each| each.incident.clone()).collect();
        let outlook: OutlookResponse =
            query(view, address, &QueryMsg::Outlook { incidents }, deadline)?;
        (outlook.incidents.len() == proofs.len()).then_some(outlook)
    }
}

/// For when no duty is pressing.
pub fn has_a_guardian(view: &View<impl Link>) -> Result<bool> {
    let mut addresses = view.subscribers()?.into_iter().map(|each| each.address);
    Ok(addresses.any(|address| terms(view, &address, Instant::now() + LEISURE).is_some()))
}

/// `None` unless it answers as a guardian of this protocol.
fn terms(view: &View<impl Link>, address: &Addr, deadline: Instant) -> Option<Terms> {
    let terms: Terms = query(view, address, &QueryMsg::Config {}, deadline)?;
    (terms.protocol.eq_ignore_ascii_case(&view.post.contract)).then_some(terms)
}

fn query<T: DeserializeOwned>(
    view: &View<impl Link>,
    address: &Addr,
    msg: &QueryMsg,
    deadline: Instant,
) -> Option<T> {
    let timeout = deadline.saturating_duration_since(Instant::now());
    (view
        .link
        .query_briefly(address.as_str(), msg, view.height, timeout))
    .ok()
}
