//! What one guardian has to be told, and how often this node has paid for it.
//!
//! Every node reports a new incident at once, as it cannot know which others will. What follows is
//! left to lower seats first, and repeated less and less often.

use std::collections::BTreeMap;

use lookout_api::validator::is_valid_id;
use lookout_guardian::msg::FAIL_SAFE_ID;
use lookout_guardian::response::{Failure, Outlook, OutlookResponse};

use crate::watch::chores::backoff::{Backoff, MAX_PAUSE_BLOCKS};
use crate::watch::chores::unpaid::Urgency;
use crate::watch::evidence::Proof;

/// How many of a guardian's latest failures are followed.
const MAX_FAILURES: usize = 32;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    Report { id: String },
    Retry { id: String, action: String },
}

/// A task that is due.
pub struct Job<'a> {
    pub task: Task,
    /// For a report: what would act, newest first.
    pub proofs: Vec<&'a Proof>,
    /// What the guardian says that its part takes.
    pub gas: u64,
    pub times_starved: u32,
    pub urgency: Urgency,
}

#[derive(Default)]
pub struct Tasks(BTreeMap<Task, Effort>);

struct Effort {
    backoff: Backoff,
    /// Whether this node has ever paid for it, and whether it has since the last dismissal.
    was_ever_paid: bool,
    is_paid: bool,
    times_starved: u32,
    /// Whether the guardian has acted on the id, and not dismissed it since.
    has_acted: bool,
    /// Whether a paid try has left it undone.
    is_in_vain: bool,
    is_announced: bool,
    /// The last height at which it had evidence or a failure behind it.
    seen_at: u64,
}

impl Tasks {
    /// Takes in a guardian's answer about `proofs`, and gives the jobs that are due.
    pub fn review<'a>(
        &mut self,
        proofs: &'a [Proof],
        outlook: &OutlookResponse,
        height: u64,
        deference: u64,
    ) -> Vec<Job<'a>> {
        let mut by_id: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for pair in proofs.iter().zip(&outlook.incidents) {
            by_id.entry(&pair.0.incident.id).or_default().push(pair);
        }
        let mut jobs = Vec::new();
        for (id, outlooks) in by_id {
            jobs.extend(self.report(id, &outlooks, height, deference));
        }
        for failure in outlook.failed.iter().take(MAX_FAILURES) {
            jobs.extend(self.retry(failure, height, deference));
        }
        self.forget(height);
        jobs
    }

    pub fn note_paid(&mut self, task: &Task, height: u64, has_starved: bool, cooldown: u64) {
        let Some(effort) = self.0.get_mut(task) else {
            return;
        };
        (effort.was_ever_paid, effort.is_paid) = (true, true);
        effort.times_starved = effort.times_starved.saturating_add(has_starved.into());
        match task {
            // A wider limit is worth a try at once, but only the first.
            _ if has_starved && effort.times_starved == 1 => {}
            Task::Report { .. } => effort.backoff.postpone_at_most(height, cooldown),
            Task::Retry { .. } => effort.backoff.postpone(height),
        }
    }

    pub fn has_retries(&self) -> bool {
        (self.0.keys()).any(|task| matches!(task, Task::Retry { .. }))
    }

    pub fn trouble(&self) -> Option<String> {
        let (task, _) = self.0.iter().find(|(_, effort)| effort.is_in_vain)?;
        Some(match task {
            Task::Report { id } => format!("has not acted on the report of {id}"),
            Task::Retry { id, action } => format!("cannot run its action {action} for {id}"),
        })
    }

    /// The id and action of each failure that a retry has not mended, once.
    pub fn take_failures(&mut self) -> Vec<(String, String)> {
        let mut failures = Vec::new();
        for (task, effort) in &mut self.0 {
            if let (Task::Retry { id, action }, true) = (task, effort.is_in_vain)
                && !std::mem::replace(&mut effort.is_announced, true)
            {
                failures.push((id.clone(), action.clone()));
            }
        }
        failures
    }

    fn report<'a>(
        &mut self,
        id: &str,
        outlooks: &[(&'a Proof, &Outlook)],
        height: u64,
        deference: u64,
    ) -> Option<Job<'a>> {
        let task = Task::Report { id: id.into() };
        let effort = self.effort(&task, height);
        let (_, outlook) = outlooks.first()?;
        if std::mem::replace(&mut effort.has_acted, outlook.has_acted) && !outlook.has_acted {
            // The owner has dismissed it, so a later onset is news again.
            (effort.backoff, effort.is_paid) = (Backoff::starting_at(height), false);
        }
        let due = outlooks.iter().filter(|(_, it)| it.obstacle.is_none());
        let proofs = Vec::from_iter(due.map(|(proof, _)| *proof));
        effort.is_in_vain = !proofs.is_empty() && !effort.has_acted && effort.is_paid;
        if proofs.is_empty() {
            if effort.has_acted {
                effort.defer_to(height + 1 + deference);
            }
            return None;
        }
        // A guardian can feign dismissals, and so only the validator's new ids are urgent.
        let urgency = match effort.has_acted || effort.was_ever_paid {
            true => Urgency::Doubtful,
            false => Urgency::Proven,
        };
        effort.job(task, proofs, outlook.gas_limit, urgency, height)
    }

    /// A sender can make an action fail at no fault of its own, so the first retry does not wait.
    fn retry<'a>(&mut self, failure: &Failure, height: u64, deference: u64) -> Option<Job<'a>> {
        let (id, action) = (failure.id.clone(), failure.action.clone());
        let urgency = match id.as_str() {
            FAIL_SAFE_ID => Urgency::FailSafe,
            id if is_valid_id(id) => Urgency::Doubtful,
            _ => return None,
        };
        // The names go into the log and to the webhook.
        if !is_valid_id(&action) {
            return None;
        }
        let task = Task::Retry { id, action };
        let effort = self.effort(&task, height);
        effort.is_in_vain = effort.is_paid;
        let wait = if effort.is_in_vain { deference } else { 0 };
        let height = height.saturating_sub(wait);
        effort.job(task, Vec::new(), failure.gas_limit, urgency, height)
    }

    fn effort(&mut self, task: &Task, height: u64) -> &mut Effort {
        let effort = self.0.entry(task.clone()).or_insert(Effort {
            backoff: Backoff::starting_at(height),
            was_ever_paid: false,
            is_paid: false,
            times_starved: 0,
            has_acted: false,
            is_in_vain: false,
            is_announced: false,
            seen_at: height,
        });
        effort.seen_at = height;
        effort
    }

    /// A report's record outlives its evidence, or evidence that comes and goes would reset the pause.
    fn forget(&mut self, height: u64) {
        self.0.retain(|task, effort| {
            effort.is_in_vain &= effort.seen_at == height;
            let kept = match task {
                Task::Report { .. } => MAX_PAUSE_BLOCKS,
                Task::Retry { .. } => 0,
            };
            effort.seen_at + kept >= height
        });
    }
}

impl Effort {
    fn defer_to(&mut self, height: u64) {
        self.backoff.due = self.backoff.due.max(height);
    }

    fn job<'a>(
        &self,
        task: Task,
        proofs: Vec<&'a Proof>,
        gas: u64,
        urgency: Urgency,
        height: u64,
    ) -> Option<Job<'a>> {
        (self.backoff.due <= height).then_some(Job {
            task,
            proofs,
            gas,
            times_starved: self.times_starved,
            urgency,
        })
    }
}
