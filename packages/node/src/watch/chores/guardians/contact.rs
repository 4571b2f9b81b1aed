//! One subscriber: whether it is a guardian, and what it says is due.

use cosmwasm_std::Addr;
use lookout_guardian::msg::QueryMsg;
use lookout_guardian::response::{ConfigResponse, OutlookResponse};
use serde::de::DeserializeOwned;

use super::tasks::{Job, Now, Task, Tasks};
use crate::chain::ChainError;
use crate::watch::evidence::Proof;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// How often a guardian is asked for failed actions while all is quiet.
const QUIET_BLOCKS: u64 = 8;
/// How often another subscriber is asked what it is, since it may have been migrated.
const STRANGER_BLOCKS: u64 = 100;

#[derive(Default)]
pub struct Contact {
    /// Present once it has answered as a guardian of this protocol.
    cooldown_blocks: Option<u32>,
    pub asked_at: Option<u64>,
    /// The last block in which this node paid for one of its tasks.
    pub paid_at: Option<u64>,
    pub tasks: Tasks,
    /// What was wrong when it was last asked, as a sentence without its subject.
    pub trouble: Option<String>,
}

impl Contact {
    pub fn is_guardian(&self) -> bool {
        self.cooldown_blocks.is_some()
    }

    pub fn is_worth_asking(&self, height: u64, has_evidence: bool) -> bool {
        let pause = match self.is_guardian() {
            false => STRANGER_BLOCKS,
            true if has_evidence || self.tasks.has_retries() => 0,
            true => QUIET_BLOCKS,
        };
        self.asked_at.is_none_or(|asked| asked + pause <= height)
    }

    /// The jobs to do now. `deference` is how long to leave a repeat to lower seats.
    pub fn ask<'a>(
        &mut self,
        view: &View<impl Link>,
        address: &Addr,
        proofs: &'a [Proof],
        deference: u64,
    ) -> Result<Vec<Job<'a>>> {
        if !self.is_guardian() {
            self.cooldown_blocks = guardian_config(view, address)?.map(|it| it.cooldown_blocks);
        }
        self.asked_at = Some(view.height);
        if !self.is_guardian() {
            return Ok(Vec::new());
        }
        let incidents = proofs.iter().map(|each| each.incident.clone()).collect();
        let outlook: Option<OutlookResponse> =
            query(view, address, &QueryMsg::Outlook { incidents })?;
        let Some(outlook) = outlook else {
            self.trouble = Some("does not say what is due".into());
            return Ok(Vec::new());
        };
        let height = view.height;
        let jobs = (self.tasks).review(proofs, &outlook, Now { height, deference });
        self.trouble = self.tasks.trouble();
        Ok(jobs)
    }

    pub fn note_paid(&mut self, task: &Task, height: u64, has_starved: bool) {
        self.paid_at = Some(height);
        let cooldown = self.cooldown_blocks.unwrap_or(0).into();
        self.tasks.note_paid(task, height, has_starved, cooldown);
    }
}

pub fn has_a_guardian(view: &View<impl Link>) -> Result<bool> {
    for subscriber in view.subscribers()? {
        if guardian_config(view, &subscriber.address)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// `None` unless it answers as a guardian of this protocol.
fn guardian_config(view: &View<impl Link>, address: &Addr) -> Result<Option<ConfigResponse>> {
    let config: Option<ConfigResponse> = query(view, address, &QueryMsg::Config {})?;
    let protocol = &view.post.contract;
    Ok(config.filter(|config| config.protocol.as_str().eq_ignore_ascii_case(protocol)))
}

/// `None` if the subscriber fails, or answers something else.
fn query<T: DeserializeOwned>(
    view: &View<impl Link>,
    address: &Addr,
    msg: &QueryMsg,
) -> Result<Option<T>> {
    match view.link.query(address.as_str(), msg, view.height) {
        Ok(answer) => Ok(Some(answer)),
        Err(ChainError::Refused { .. } | ChainError::Decode { .. }) => Ok(None),
        Err(error) => Err(error.into()),
    }
}
