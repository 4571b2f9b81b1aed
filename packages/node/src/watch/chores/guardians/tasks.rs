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

#[derive(Clone, Copy)]
pub struct Now {
    pub height: u64,
    /// For how many blocks this node leaves a repeat to lower seats.
    pub deference: u64,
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
pub struct Tasks {
    efforts: BTreeMap<Task, Effort>,
    /// Whether it ignored the last report that this node paid for.
    is_doubted: bool,
}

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
        now: Now,
    ) -> Vec<Job<'a>> {
        let mut by_id: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for pair in proofs.iter().zip(&outlook.incidents) {
            by_id.entry(&pair.0.incident.id).or_default().push(pair);
        }
        let mut jobs = Vec::new();
        let mut failures = Vec::from_iter(outlook.failed.iter().take(MAX_FAILURES));
        for (id, outlooks) in &by_id {
            let has_failed = failures.iter().any(|failure| failure.id == *id);
            let report = self.report(id, outlooks, has_failed, now);
            // A report runs the failed actions too.
            failures.retain(|failure| report.is_none() || failure.id != *id);
            jobs.extend(report);
        }
        for failure in failures {
            jobs.extend(self.retry(failure, by_id.contains_key(&*failure.id), now));
        }
        self.forget(now.height);
        jobs
    }

    pub fn note_paid(&mut self, task: &Task, height: u64, has_starved: bool, cooldown: u64) {
        let Some(effort) = self.efforts.get_mut(task) else {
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
        (self.efforts.keys()).any(|task| matches!(task, Task::Retry { .. }))
    }

    pub fn trouble(&self) -> Option<String> {
        let (task, _) = self.efforts.iter().find(|(_, effort)| effort.is_in_vain)?;
        Some(match task {
            Task::Report { id } => format!("has not acted on the report of {id}"),
            Task::Retry { id, action } => format!("cannot run its action {action} for {id}"),
        })
    }

    /// The id and action of each failure that a retry has not mended, once.
    pub fn take_failures(&mut self) -> Vec<(String, String)> {
        let mut failures = Vec::new();
        for (task, effort) in &mut self.efforts {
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
        has_failed: bool,
        now: Now,
    ) -> Option<Job<'a>> {
        let (task, was_doubted) = (Task::Report { id: id.into() }, self.is_doubted);
        let (_, outlook) = outlooks.first()?;
        let effort = self.effort(&task, now.height);
        effort.note_acted(outlook.has_acted, now.height);
        // Each id is news once. More would let a guardian feign dismissals or failures.
        let is_news = !effort.was_ever_paid && (!effort.has_acted || has_failed);
        let is_due = |outlook: &Outlook| outlook.obstacle.is_none() || (is_news && has_failed);
        let due = outlooks.iter().filter(|(_, outlook)| is_due(outlook));
        let proofs = Vec::from_iter(due.map(|(proof, _)| *proof));
        effort.is_in_vain = effort.is_paid && !effort.has_acted && !proofs.is_empty();
        match (is_news, proofs.is_empty()) {
            (true, _) => effort.backoff.due = now.height,
            (false, true) if effort.has_acted => effort.defer_to(now.height + 1 + now.deference),
            (false, _) => {}
        }
        let urgency = match (is_news, was_doubted || effort.is_in_vain) {
            (true, false) => Urgency::News,
            (true, true) | (false, false) => Urgency::Doubtful,
            (false, true) => Urgency::Spare,
        };
        let job = effort.job(task, outlook.gas_limit, urgency, now.height);
        if effort.is_paid {
            self.is_doubted = effort.is_in_vain;
        }
        job.filter(|_| !proofs.is_empty())
            .map(|job| Job { proofs, ..job })
    }

    /// A sender can make an action fail at no fault of its own, so the first retry does not wait.
    fn retry<'a>(&mut self, failure: &Failure, has_proof: bool, now: Now) -> Option<Job<'a>> {
        let (id, action) = (failure.id.clone(), failure.action.clone());
        // These go into the log and to the webhook.
        if !(is_valid_id(&id) || id == FAIL_SAFE_ID) || !is_valid_id(&action) {
            return None;
        }
        let (task, is_believed) = (Task::Retry { id, action }, has_proof && !self.is_doubted);
        let effort = self.effort(&task, now.height);
        effort.is_in_vain = effort.is_paid;
        let (urgency, wait) = match (effort.is_paid, is_believed) {
            (false, true) => (Urgency::Doubtful, 0),
            (false, false) => (Urgency::Spare, 0),
            (true, _) => (Urgency::Spare, now.deference),
        };
        effort.job(
            task,
            failure.gas_limit,
            urgency,
            now.height.saturating_sub(wait),
        )
    }

    fn effort(&mut self, task: &Task, height: u64) -> &mut Effort {
        let effort = self.efforts.entry(task.clone()).or_insert(Effort {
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
        self.efforts.retain(|task, effort| {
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
    /// After a dismissal, a later onset is reported without a pause.
    fn note_acted(&mut self, has_acted: bool, height: u64) {
        if std::mem::replace(&mut self.has_acted, has_acted) && !has_acted {
            (self.backoff, self.is_paid) = (Backoff::starting_at(height), false);
        }
    }

    fn defer_to(&mut self, height: u64) {
        self.backoff.due = self.backoff.due.max(height);
    }

    fn job<'a>(&self, task: Task, gas: u64, urgency: Urgency, height: u64) -> Option<Job<'a>> {
        (self.backoff.due <= height).then_some(Job {
            task,
            proofs: Vec::new(),
            gas,
            times_starved: self.times_starved,
            urgency,
        })
    }
}
