//! What the watcher does after each block.

use std::sync::Arc;
use std::time::Duration;

use super::chores::{Chores, Readiness};
use super::duty::{self, Booth, Desk};
use super::enclave::Keeper;
use super::evidence::{Candidates, Intake, Source};
use super::gas::Budget;
use super::hazard::Sentry;
use super::monitor::{Concern, Health, Limits, Message, Metrics, News, Standing, Webhook};
use super::outbox::Outbox;
use super::role::Role;
use super::state::{Identity, StateDir};
use super::survey::Survey;
use super::view::View;
use super::{Link, Post, Result, WatchConfig, WatchOptions};

/// While all is quiet, the node's standing and the chores are looked at once in this many blocks.
const QUIET_BLOCKS: u64 = 6;

pub struct Watcher<L> {
    link: L,
    post: Post,
    routine: Routine,
}

/// Everything but the chain, which each step borrows as a [`View`].
struct Routine {
    role: Role,
    source: Source,
    intake: Intake,
    candidates: Candidates,
    keeper: Option<Keeper>,
    /// How the duty stood when it was last looked at.
    readiness: Readiness,
    /// The height at which the house was last kept.
    tidied_at: Option<u64>,
    /// Whether that failed. The next block then tries again, so that health does not stay red for nothing.
    is_untidy: bool,
    outbox: Outbox,
    chores: Chores,
    sentry: Sentry,
    state: StateDir,
    news: News,
    limits: Limits,
    /// Whether the stake, and the fee balance, were low in the last block.
    was_low: [bool; 2],
    webhook: Arc<Webhook>,
    health: Health,
    metrics: Metrics,
}

impl<L: Link> Watcher<L> {
    /// As [`Self::with_options`], with the default options.
    pub fn new(
        link: L,
        post: Post,
        config: &WatchConfig,
        secrets: &[String],
        height: u64,
    ) -> Result<Self> {
        let options = &WatchOptions::default();
        Self::with_options(link, post, config, options, secrets, height)
    }

    /// Takes the state folder and starts fetching evidence. `secrets` names the environment
    /// variables that an evidence command must not see.
    pub fn with_options(
        mut link: L,
        mut post: Post,
        config: &WatchConfig,
        options: &WatchOptions,
        secrets: &[String],
        height: u64,
    ) -> Result<Self> {
        let (role, keeper) = Role::equip(&mut link, &mut post, (config, options), height)?;
        let identity = Identity {
            chain_id: link.chain_id().into(),
            contract: post.contract.clone(),
            node: post.node.clone(),
        };
        let state = StateDir::open(&config.state_dir, &identity)?;
        let view = View::new(&mut link, &post, height);
        let source = Source::open(&view, (&config.evidence, options), secrets)?;
        let metrics = Metrics::default();
        let budget = Budget::new(view.link, config.extra_gas.get());
        let routine = Routine {
            news: News::load(&view, &state)?,
            source,
            intake: Intake::default(),
            candidates: Candidates::load(&state)?,
            keeper,
            role,
            readiness: Readiness::MayOwe,
            tidied_at: None,
            is_untidy: false,
            outbox: Outbox::new(budget, metrics.clone()),
            chores: Chores::new(config, options, &state)?,
            sentry: Sentry::default(),
            state,
            limits: Limits::new(config, options),
            was_low: [false; 2],
            webhook: Arc::new(Webhook::new(config, options, identity, metrics.clone())),
            health: Health::new(Duration::from_secs(config.stall_seconds.get().into())),
            metrics,
        };
        Ok(Self {
            link,
            post,
            routine,
        })
    }

    pub fn health(&self) -> &Health {
        &self.routine.health
    }

    pub fn metrics(&self) -> &Metrics {
        &self.routine.metrics
    }

    pub(super) fn webhook(&self) -> Arc<Webhook> {
        Arc::clone(&self.routine.webhook)
    }

    /// Does what is due after block `height`. A part that fails shows in [`Self::health`] and does
    /// not hold up the others. With a state validator, it first waits for the block to be examined.
    pub fn step(&mut self, height: u64) {
        let mut view = View::new(&mut self.link, &self.post, height);
        if let Some(survey) = self.routine.source.survey() {
            survey.catch_up(&view);
        }
        self.routine.tidied_at = None;
        self.routine.step(&mut view, || false);
    }

    /// Whether a breach has been found since the last step, which is then worth doing again. `None` if
    /// nothing is found between blocks.
    pub(super) fn has_news(&self) -> Option<bool> {
        self.routine.source.survey().map(Survey::has_news)
    }

    /// As [`Self::step`], sparing with requests: what can wait does, while all is quiet or the step
    /// `is_overtaken` by a block that matters more. Gives the next height at which a duty may be at
    /// stake, unless this step could not tell.
    pub(super) fn follow(&mut self, height: u64, is_overtaken: impl Fn() -> bool) -> Option<u64> {
        let mut view = View::new(&mut self.link, &self.post, height);
        let routine = &mut self.routine;
        routine.step(&mut view, is_overtaken);
        let has_evidence = routine.candidates.may_count() || routine.outbox.record.is_owing();
        let is_known = has_evidence || routine.readiness == Readiness::HasNoAlert;
        (duty::next_at_stake(&view, has_evidence).ok()).filter(|_| is_known)
    }
}

impl Routine {
    fn step(&mut self, view: &mut View<impl Link>, is_overtaken: impl Fn() -> bool) {
        if let Some(survey) = self.source.survey() {
            survey.begin(view.height);
        }
        // Only what must be in the next block is worth a second try in this one.
        if !self.do_urgent(view) {
            self.do_urgent(view);
        }
        self.do_rest(view, is_overtaken);
        if let Some(survey) = self.source.survey() {
            survey.report(&self.health, survey.refresh(view));
        }
        self.candidates.save(&self.state);
        self.health.note(Concern::State, self.state.flush());
        (self.health).note(Concern::Missed, self.outbox.record.recent_miss(view));

        self.health.note_block(view.height);
        self.metrics.height.set(view.height as f64);
        let round = view.next_round().unwrap_or_default();
        self.metrics.round.set(round.0 as f64);
    }

    /// Returns whether all of it worked.
    fn do_urgent(&mut self, view: &mut View<impl Link>) -> bool {
        let followed = self.follow_up(view);
        let gathered = self.gather(view);
        let health = &self.health;
        let is_informed = health.note(Concern::Evidence, gathered);
        if let Some(keeper) = &mut self.keeper {
            health.note(Concern::Enclave, keeper.tend(view, &mut self.outbox));
        }
        let booth = Booth {
            is_informed: is_informed == Some(true),
            reads_the_chain: !matches!(self.source, Source::Outside(_)),
            keeper: self.keeper.as_mut(),
            state: &self.state,
        };
        let desk = Desk {
            candidates: &self.candidates,
            outbox: &mut self.outbox,
            booth: Some(booth),
        };
        let duty = match self.role.lack() {
            Some(_) => Ok(()),
            None => duty::perform(view, desk),
        };
        let performed = health.note(Concern::Duty, duty);
        self.readiness = match (followed, is_informed, performed) {
            (Some(()), Some(true), Some(())) => Readiness::HasNoAlert,
            _ => Readiness::MayOwe,
        };
        followed.is_some() && is_informed.is_some() && performed.is_some()
    }

    /// A transaction that is stuck shows in health, and is no reason to do the step again.
    fn follow_up(&mut self, view: &mut View<impl Link>) -> Option<()> {
        if let Err(error) = self.outbox.follow_up(view) {
            return self.health.note(Concern::Transactions, Err(error));
        }
        (self.health).note(Concern::Transactions, self.outbox.all_moving());
        Some(())
    }

    /// Returns whether the source has answered.
    fn gather(&mut self, view: &View<impl Link>) -> Result<bool> {
        let answered = (self.source).gather(view, &mut self.intake, &mut self.candidates);
        if self.is_alarmed() {
            // A report needs these, and should not wait for them after the duty.
            self.candidates.prefetch_verdicts(view);
            view.prefetch_pricing();
        }
        answered
    }

    /// Whether there may be evidence for an alert, or for a guardian.
    fn is_alarmed(&self) -> bool {
        self.candidates.may_count() || (self.candidates.has_proof() && self.chores.is_reporting())
    }

    fn do_rest(&mut self, view: &mut View<impl Link>, is_overtaken: impl Fn() -> bool) {
        let is_due = (self.tidied_at).is_none_or(|at| at.abs_diff(view.height) >= QUIET_BLOCKS);
        let is_idle = self.chores.is_idle(view.height);
        let has_work = self.is_untidy || self.outbox.has_errands() || !is_idle;
        let is_wanted = is_due || has_work || self.is_alarmed();
        // Read first, so that its queries share a round trip with the sifting's.
        let standing = is_wanted.then(|| Standing::read(view, self.limits));
        let is_sifted = !(is_wanted || self.candidates.has_doubts()) || self.sift(view);
        let late = || self.is_alarmed().then(|| Standing::read(view, self.limits));
        let Some(standing) = standing.or_else(late) else {
            return;
        };
        let reported = (standing.as_ref()).map_or(Ok(()), |standing| self.report(view, standing));
        if reported.is_ok() && !is_due && is_overtaken() {
            return;
        }
        let tidied = standing.and_then(|standing| self.keep_house(view, &standing));
        let done = self.health.note(Concern::Chores, reported.and(tidied));
        self.tidied_at = Some(view.height);
        self.is_untidy = done.is_none() || !is_sifted;
    }

    /// Returns whether it worked.
    fn sift(&mut self, view: &View<impl Link>) -> bool {
        let sifted = self.candidates.sift(view);
        self.health.note(Concern::Validator, sifted).is_some()
    }

    fn report(&mut self, view: &mut View<impl Link>, standing: &Standing) -> Result<()> {
        let (outbox, candidates) = (&mut self.outbox, &mut self.candidates);
        let reported = (self.chores).report(view, outbox, standing, candidates, self.readiness);
        (self.health).note(Concern::Guardians, self.chores.all_guarded());
        reported
    }

    fn keep_house(&mut self, view: &mut View<impl Link>, standing: &Standing) -> Result<()> {
        standing.measure(&self.metrics);
        self.outbox.budget.has_subscribers = !standing.subscribers.is_empty();
        // Found out now, so that the block before a window does not have to.
        if standing.node.is_some() {
            self.outbox.support.recall(view);
        }
        let is_reporter =
            standing.node.is_none() && !view.is_hot_key() && self.chores.is_reporting();
        (self.health).note(Concern::Seat, self.role.seat(view, standing, is_reporter)?);
        self.health.note(Concern::Fees, standing.fees());

        let latest = view.alerts(None, 1)?.pop();
        let latest = latest.as_ref();
        let told = (self.news).catch_up(view, latest, &self.state, &self.webhook, &self.metrics);
        self.warn_once([standing.low_stake(), standing.low_fee_balance()]);
        let upkeep = self.source.survey().and_then(Survey::upkeep);
        let done = (self.chores).perform(view, &mut self.outbox, standing, latest, upkeep);
        self.earn(view, standing);
        (self.health).note(Concern::Notices, self.chores.all_delivered());
        (self.chores.take_news().iter()).for_each(|news| self.webhook.announce(news));

        let told = told.and(self.warn_of_joining(view, standing));
        done.and(told).and(self.patrol(view, standing, is_reporter))
    }

    fn earn(&mut self, view: &mut View<impl Link>, standing: &Standing) {
        let (outbox, node) = (&mut self.outbox, (standing, self.readiness));
        let trouble = (self.chores).earn(view, outbox, node, &self.state, &self.metrics);
        self.health.caution(Concern::Payroll, trouble);
    }

    fn warn_of_joining(&self, view: &View<impl Link>, standing: &Standing) -> Result<()> {
        let survey = (self.source.survey()).filter(|_| standing.seat_number().is_none());
        let risk = survey.map(|it| it.risk_of_joining(view)).transpose()?;
        self.health.caution(Concern::Conditions, risk.flatten());
        Ok(())
    }

    /// Hazards are to stakes, so a reporter is not told of them.
    fn patrol(
        &mut self,
        view: &View<impl Link>,
        standing: &Standing,
        is_reporter: bool,
    ) -> Result<()> {
        let (sentry, budget) = (&mut self.sentry, &mut self.outbox.budget);
        if is_reporter {
            return sentry.stand_down(view, budget, &self.health);
        }
        if let Some(reason) = self.intake.take_shortfall() {
            self.webhook.announce(&Message::AtRisk { reason });
        }
        let subscribers = &standing.subscribers;
        sentry.patrol(view, budget, subscribers, &self.health, &self.webhook)
    }

    /// Announces a balance when it becomes low, and not again until it has recovered.
    fn warn_once(&mut self, warnings: [Option<Message>; 2]) {
        for (warning, was_low) in warnings.iter().zip(&mut self.was_low) {
            if let (Some(message), false) = (warning, *was_low) {
                self.webhook.announce(message);
            }
            *was_low = warning.is_some();
        }
    }
}
