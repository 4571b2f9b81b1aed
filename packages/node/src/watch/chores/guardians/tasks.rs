//! What one guardian has to be told, and how often this node has paid for it.
//!
//! Every node reports a new incident at once, as it cannot know which others will. What follows is
//! left to lower seats first, and repeated less and less often.

use std::collections::BTreeMap;

use lookout_api::validator::is_valid_id;
use lookout_guardian::msg::FAIL_SAFE_ID;
use lookout_guardian::response::{Failure, Outlook, OutlookResponse};

use crate::watch::chores::backoff::{Backoff, MAX_PAUSE_BLOCKS};
use crate::watch::chores::deference;
use crate::watch::evidence::Proof;
use crate::watch::monitor::Standing;

/// How many of a guardian's latest failures are followed.
const MAX_FAILURES: usize = 32;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    Report { id: String },
    Retry { id: String, action: String },
}

/// Why a task that is due has not been done.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hitch {
    /// The node paid for it, to no effect.
    InVain,
    /// It got into no block.
    Lost,
    Unaffordable,
}

#[derive(Clone, Copy)]
pub struct Now {
    pub height: u64,
    /// For how many blocks this node leaves a repeat to lower seats.
    deference: u64,
}

impl Now {
    /// Whoever runs a reporter does not count on the nodes, so it hardly waits for them.
    pub fn of(height: u64, standing: &Standing) -> Self {
        let deference = (standing.node.as_ref()).map_or(1, |node| deference(Some(node)));
        Self { height, deference }
    }
}

/// A task to do for the next block.
pub struct Job<'a> {
    pub task: Task,
    /// For a report: what would act, newest first.
    pub proofs: Vec<&'a Proof>,
    /// What the guardian says that its part takes.
    pub gas: u64,
    /// How often to double the gas.
    pub widenings: u32,
    /// Whether the incident's actions may never have worked.
    pub is_news: bool,
}

#[derive(Default)]
pub struct Tasks(BTreeMap<Task, Effort>);

struct Effort {
    backoff: Backoff,
    /// Since the last dismissal.
    paid_tries: u32,
    times_starved: u32,
    /// Whether the guardian has acted on the id, and not dismissed it since.
    has_acted: bool,
    hitch: Option<Hitch>,
    is_announced: bool,
    /// The last height at which it had evidence or a failure behind it.
    seen_at: u64,
}

impl Tasks {
    /// Takes in a guardian's answer about `proofs`, and gives the jobs to do now, most pressing first.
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
        for (id, outlooks) in by_id {
            let has_failed = failures.iter().any(|failure| failure.id == id);
            let report = self.report(id, &outlooks, has_failed, now);
            // A report runs the failed actions too.
            failures.retain(|failure| report.is_none() || failure.id != id);
            jobs.extend(report);
        }
        jobs.extend(failures.into_iter().filter_map(|it| self.retry(it, now)));
        self.forget(now.height);
        // The newest evidence is the likeliest to be good still.
        let age = |job: &Job| {
            let newest = job.proofs.first()?;
            proofs.iter().position(|it| it.evidence == newest.evidence)
        };
        jobs.sort_by_key(|job| (!job.is_news, self.0[&job.task].paid_tries, age(job)));
        jobs
    }

    pub fn note_paid(&mut self, task: &Task, height: u64, has_starved: bool, cooldown: u64) {
        let Some(effort) = self.0.get_mut(task) else {
            return;
        };
        (effort.paid_tries, effort.hitch) = (effort.paid_tries.saturating_add(1), None);
        effort.times_starved = effort.times_starved.saturating_add(has_starved.into());
        match task {
            // A wider limit is worth a try at once, but only the first.
            _ if has_starved && effort.times_starved == 1 => {}
            Task::Report { .. } => effort.backoff.postpone_at_most(height, cooldown),
            Task::Retry { .. } => effort.backoff.postpone(height),
        }
    }

    pub fn note_hitch(&mut self, task: &Task, hitch: Hitch) {
        if let Some(effort) = self.0.get_mut(task) {
            effort.hitch = Some(hitch);
        }
    }

    pub fn has_retries(&self) -> bool {
        (self.0.keys()).any(|task| matches!(task, Task::Retry { .. }))
    }

    /// A sentence whose subject is the guardian.
    pub fn trouble(&self) -> Option<String> {
        let (task, hitch) = (self.0.iter()).find_map(|(task, it)| Some((task, it.hitch?)))?;
        let what = match task {
            Task::Report { id } => format!("the report of {id}"),
            Task::Retry { id, action } => format!("a retry of its action {action} for {id}"),
        };
        Some(match hitch {
            Hitch::InVain => format!("had {what} to no effect; see `lookout status`"),
            Hitch::Lost => format!("waits for {what}, which got into no block"),
            Hitch::Unaffordable => {
                format!(
                    "waits for {what}, as the fee balance or its share of the budget is too low"
                )
            }
        })
    }

    /// The id and action of each failure that a retry has not mended, once.
    pub fn take_failures(&mut self) -> Vec<(String, String)> {
        let mut failures = Vec::new();
        for (task, effort) in &mut self.0 {
            if let (Task::Retry { id, action }, Some(Hitch::InVain)) = (task, effort.hitch)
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
        let (task, (_, outlook)) = (Task::Report { id: id.into() }, outlooks.first()?);
        let effort = self.effort(&task, now.height);
        effort.note_acted(outlook.has_acted, now.height);
        // Another sender may have been first only to make the actions fail.
        let is_spoiled = has_failed && effort.paid_tries == 0;
        let due = (outlooks.iter()).filter(|(_, it)| is_spoiled || it.obstacle.is_none());
        let proofs = Vec::from_iter(due.map(|(proof, _)| *proof));
        if proofs.is_empty() {
            effort.rest(now);
            return None;
        }
        if effort.paid_tries > 0 && !effort.has_acted {
            effort.hitch.get_or_insert(Hitch::InVain);
            // The endpoint may give no receipts, and too little gas is the one cause that the node can mend.
            effort.times_starved = effort.times_starved.max(effort.paid_tries);
        }
        (is_spoiled || effort.backoff.due <= now.height).then_some(Job {
            task,
            proofs,
            gas: outlook.gas_limit,
            widenings: effort.times_starved,
            is_news: is_spoiled || !effort.has_acted,
        })
    }

    /// A sender can make an action fail at no fault of its own, so the first retry does not wait.
    fn retry<'a>(&mut self, failure: &Failure, now: Now) -> Option<Job<'a>> {
        let (id, action) = (failure.id.clone(), failure.action.clone());
        // These go into the log and to the webhook.
        if !(is_valid_id(&id) || id == FAIL_SAFE_ID) || !is_valid_id(&action) {
            return None;
        }
        let task = Task::Retry { id, action };
        let effort = self.effort(&task, now.height);
        let mut due = effort.backoff.due;
        if effort.paid_tries > 0 {
            effort.hitch = Some(Hitch::InVain);
            due += now.deference;
        }
        (due <= now.height).then_some(Job {
            task,
            proofs: Vec::new(),
            gas: failure.gas_limit,
            widenings: effort.times_starved,
            is_news: false,
        })
    }

    fn effort(&mut self, task: &Task, height: u64) -> &mut Effort {
        let effort = self.0.entry(task.clone()).or_insert(Effort {
            backoff: Backoff::starting_at(height),
            paid_tries: 0,
            times_starved: 0,
            has_acted: false,
            hitch: None,
            is_announced: false,
            seen_at: height,
        });
        effort.seen_at = height;
        effort
    }

    /// A report's record outlives its evidence, or evidence that comes and goes would reset the pause.
    fn forget(&mut self, height: u64) {
        self.0.retain(|task, effort| {
            effort.hitch.take_if(|_| effort.seen_at < height);
            let kept = match task {
                Task::Report { .. } => MAX_PAUSE_BLOCKS,
                Task::Retry { .. } => 0,
            };
            effort.seen_at + kept >= height
        });
    }
}

impl Effort {
    /// After a dismissal, a later onset is news again.
    fn note_acted(&mut self, has_acted: bool, height: u64) {
        if std::mem::replace(&mut self.has_acted, has_acted) == has_acted {
            return;
        }
        self.hitch = None;
        if !has_acted {
            (self.backoff, self.paid_tries) = (Backoff::starting_at(height), 0);
        }
    }

    /// While nothing is due, the wait for lower seats to send a repeat begins anew in each block.
    fn rest(&mut self, now: Now) {
        self.hitch = None;
        if self.has_acted {
            self.backoff.due = (self.backoff.due).max(now.height + 1 + now.deference);
        }
    }
}
