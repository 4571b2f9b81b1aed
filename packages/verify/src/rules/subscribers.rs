//! Whether an alert makes anything happen.

use lookout_api::config::Rules;
use lookout_guardian::msg::Action;
use lookout_toolkit::guardian::check::calls_to;
use lookout_toolkit::guardian::{GOOD_MARGIN, Trial, with_margin};

use super::common::{NEW_TERMS, raised};
use crate::facts::{Facts, GuardianFacts, Subscriber};
use crate::finding::{Code, Finding};
use crate::watch::Watch;

/// Less than any chain charges for reading a contract's record and running it.
const LEAST_CALL_GAS: u64 = 10_000;
/// What wasmd charges for loading a contract that is not pinned.
const LOADING_GAS: u64 = 60_000;
/// Ample for a subscriber that stores a notice.
const USUAL_GAS: u64 = 300_000;

pub fn findings(facts: &Facts) -> Vec<Finding> {
    let of_one = |subscriber: &Subscriber| {
        let mut found = raised([gas(subscriber), refusal(facts, subscriber)]);
        let guardian = subscriber.guardian().into_iter();
        found.extend(guardian.flat_map(|it| of_guardian(facts, &subscriber.called(), it)));
        Vec::from_iter(found.into_iter().map(|it| it.about(&subscriber.part)))
    };
    let mut findings = raised([nobody(facts), free_fail_safe(&facts.rules)]);
    findings.extend(facts.each_subscriber().flat_map(of_one));
    findings
}

fn nobody(facts: &Facts) -> Option<Finding> {
    facts.subscribers.as_ref()?.is_empty().then(|| {
        Code::NoSubscriber.because(
            "nothing is subscribed, so an alert pauses nothing, and watchers find no guardian.",
            "Add a guardian, with a [guardian] table or `lookout guardian deploy`.",
        )
    })
}

fn free_fail_safe(rules: &Rules) -> Option<Finding> {
    let Rules::CommitReveal(rules) = rules else {
        return None;
    };
    let remedy = match rules.attested {
        Some(_) => "Let it run only actions that do little harm.",
        None => "Let it run only actions that do little harm, or deploy with slash_absent = true.",
    };
    let message = "one node can raise the fail-safe in every round for free, by staying absent, and \
        so trip whatever acts on it. A real alarm is then lost among false ones.";
    (!rules.slash_absent).then(|| Code::FreeFailSafe.because(message, remedy))
}

/// A guardian's need is what its actions may take, and another subscriber's what a simulated notice took.
fn gas(subscriber: &Subscriber) -> Option<Finding> {
    let limit = subscriber.gas_limit;
    let actions = subscriber.guardian().map(|it| it.config.gas_limit);
    let (code, flaw) = match (actions, subscriber.notice_gas) {
        _ if limit < LEAST_CALL_GAS => (
            Code::SubscriberGasImpossible,
            "too little for any call, so every notice fails".into(),
        ),
        (Some(need), _) if limit < need => (
            Code::SubscriberGasLow,
            format!(
                "below the {need} that its actions may take, so one of them can block the others"
            ),
        ),
        (None, Some(need)) if limit < need => (
            Code::SubscriberGasLow,
            format!("below the {need} that a simulated notice takes"),
        ),
        (None, None) if limit <= LOADING_GAS => (
            Code::SubscriberGasLow,
            "used up by loading the contract, unless the chain has pinned it".into(),
        ),
        _ => return None,
    };
    let ample = subscriber
        .notice_gas
        .map(|gas| with_margin(gas, GOOD_MARGIN));
    let better = actions.or(ample).unwrap_or(USUAL_GAS);
    let remedy = match &subscriber.part.address {
        Some(address) => {
            format!("The owner runs `lookout owner add-subscriber {address} --gas-limit {better}`.")
        }
        None => format!("Try gas_limit = {better}."),
    };
    let message = format!(
        "for {}, a gas_limit of {limit} is {flaw}.",
        subscriber.called()
    );
    Some(code.because(message, remedy))
}

fn refusal(facts: &Facts, subscriber: &Subscriber) -> Option<Finding> {
    let it = subscriber.called();
    if let Some(other) = (subscriber.protocol.as_ref()).filter(|it| facts.is_foreign(it)) {
        return Some(Code::ForeignSubscriber.because(
            format!("{it} was made for the protocol {other}, and refuses this one's notices."),
            "Replace it with one that names this protocol.",
        ));
    }
    if subscriber.takes_notices == Some(false) {
        return Some(Code::SubscriberDeaf.because(
            format!("{it} has no `lookout_alert` message, so every notice to it fails."),
            "To pause a contract as it is, give its pause role to a guardian: see docs/guardian.md.",
        ));
    }
    Some(Code::SubscriberFails.because(
        format!(
            "{it} fails a simulated notice: {}.",
            subscriber.failure.as_ref()?
        ),
        "Make it accept `lookout_alert` from this protocol.",
    ))
}

fn of_guardian(facts: &Facts, it: &str, guardian: &GuardianFacts) -> Vec<Finding> {
    if guardian.config.actions.is_empty() {
        let message = format!("{it} has no actions, so it does nothing.");
        let remedy = "Its owner runs `lookout guardian set-actions`.";
        return vec![Code::GuardianIdle.because(message, remedy)];
    }
    let mut findings = raised([
        long_grace(facts, it, guardian),
        ignored_fail_safe(&facts.rules, it, guardian),
    ]);
    findings.extend(
        guardian
            .trials
            .iter()
            .filter_map(|trial| failure(it, trial)),
    );
    let actions = guardian.config.actions.iter();
    findings.extend(actions.filter_map(|action| never_run(facts, it, action)));
    findings.extend(touches_condition(facts, guardian));
    findings
}

/// A target's refusal comes with the grants that would mend it. Want of gas or coins, or a message that
/// the target lacks, comes with none.
fn failure(it: &str, trial: &Trial) -> Option<Finding> {
    let (name, error) = (&trial.name, trial.error.as_ref()?);
    let message = format!("the action {name} of {it} fails in a rehearsal: {error}.");
    let grants = Vec::from_iter(trial.grants.iter().map(ToString::to_string));
    Some(match grants.is_empty() {
        false => Code::GuardianLacksRole.because(message, grants.join(" ")),
        true => Code::ActionFails.because(
            message,
            "Its owner mends it with `lookout guardian set-actions`, or `rehearse --set-gas`.",
        ),
    })
}

/// A rehearsal runs every action whatever its prefix, and so does not show this.
fn never_run(facts: &Facts, it: &str, action: &Action) -> Option<Finding> {
    let (prefix, stems) = (action.id_prefix.as_ref()?, facts.watch.id_stems()?);
    let fits = |stem: &String| stem.starts_with(prefix) || prefix.starts_with(stem);
    let is_for_fail_safe = action.on_fail_safe && matches!(facts.rules, Rules::CommitReveal(_));
    (!is_for_fail_safe && !stems.iter().any(fits)).then(|| {
        Code::ActionNeverRuns.because(
            format!(
                "the action {} of {it} is only for ids that start with {prefix:?}, and the \
                 validator's start with {}.",
                action.name,
                stems.join(" or ")
            ),
            "Mend its `id_prefix`, or leave that out.",
        )
    })
}

fn long_grace(facts: &Facts, it: &str, guardian: &GuardianFacts) -> Option<Finding> {
    let slowest = u128::from(facts.params.max_block_time_ms);
    let (age, block_ms) = match &facts.watch {
        Watch::PriceDeviation(terms) => (terms.max_report_age_seconds, slowest),
        // On its own chain an onset is a height, and a proof's age starts a step after it.
        Watch::State(state) if state.is_own_chain => (
            (state.timing.max_age_seconds).saturating_add(state.timing.onset_step_seconds),
            facts.chain.block_time?.as_millis(),
        ),
        Watch::State(state) => (state.timing.max_age_seconds, slowest),
        _ => return None,
    };
    let blocks = guardian.config.grace_blocks;
    let grace_ms = u128::from(blocks) * block_ms;
    let message = format!(
        "{it} takes no report at all: its grace of {blocks} blocks counts as {} s, and evidence \
         lapses after {age} s.",
        grace_ms.div_ceil(1000)
    );
    (grace_ms >= u128::from(age) * 1000)
        .then(|| Code::GraceOutlastsEvidence.because(message, NEW_TERMS))
}

fn ignored_fail_safe(rules: &Rules, it: &str, guardian: &GuardianFacts) -> Option<Finding> {
    let is_heeded = guardian.config.actions.iter().any(|it| it.on_fail_safe);
    (matches!(rules, Rules::CommitReveal(_)) && !is_heeded).then(|| {
        Code::FailSafeIgnored.because(
            format!(
                "{it} does nothing when nodes withhold their reveals. The cost of silence in \
                 attested mode holds only for subscribers that act on the fail-safe."
            ),
            "Give an action `on_fail_safe = true`.",
        )
    })
}

/// An action that changes the validator or its feed lets a report spoil the paid alert's evidence.
fn touches_condition(facts: &Facts, guardian: &GuardianFacts) -> Vec<Finding> {
    let feed = facts.watch.feed().map(|it| &*it.part);
    let is_watched = |target: &str| {
        let mut parts = feed.into_iter().chain([&facts.validator]);
        parts.any(|part| part.address.as_deref() == Some(target))
    };
    let remedy = "Leave that call to a contract that the validator does not read.";
    let flaws = calls_to(&guardian.config.actions, is_watched).into_iter();
    (flaws.map(|flaw| Code::ActionTouchesCondition.because(flaw, remedy))).collect()
}
