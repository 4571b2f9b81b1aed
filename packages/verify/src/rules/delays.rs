//! Waits that are so long that they amount to never. Blocks count at `max_block_time_ms`.

use lookout_node::watch::seconds_to_count;
use lookout_toolkit::terms::count;

use super::common::{NEW_TERMS, raised};
use crate::facts::{Facts, Subscriber};
use crate::finding::{Code, Finding};
use crate::watch::Watch;

const DAY: u64 = 24 * 60 * 60;
/// From an incident to what it sets off.
const LONGEST_WAIT: u64 = DAY;
/// Some feeds are updated only once a day, and not at weekends.
const LONGEST_BLINDNESS: u64 = 7 * DAY;
const LONGEST_LEAVING: u64 = 180 * DAY;

pub fn findings(facts: &Facts) -> Vec<Finding> {
    let mut findings = raised([
        slow_rounds(facts),
        blindness(&facts.watch),
        late_start(facts),
        long_leaving(facts),
    ]);
    findings.extend(
        facts
            .each_subscriber()
            .flat_map(|it| slow_guardian(facts, it)),
    );
    findings
}

/// "3 days", if `seconds` is over `bound`.
fn beyond(bound: u64, seconds: u64) -> Option<String> {
    (seconds > bound).then(|| count(seconds.div_ceil(DAY), "day"))
}

fn seconds_of(facts: &Facts, blocks: u64) -> u64 {
    blocks.saturating_mul(facts.params.max_block_time_ms.into()) / 1000
}

fn slow_rounds(facts: &Facts) -> Option<Finding> {
    let wait = beyond(LONGEST_WAIT, seconds_to_count(&facts.params, &facts.rules))?;
    let message = format!(
        "an incident may have to last up to {wait} before its round has ended, with a notice of {}, \
         rounds of {} and up to {} ms for each. Silence about a shorter one can be free.",
        count(facts.params.notice_blocks, "block"),
        facts.period_blocks,
        facts.params.max_block_time_ms
    );
    Some(Code::SlowAlarm.because(message, NEW_TERMS))
}

fn blindness(watch: &Watch) -> Option<Finding> {
    let message = match watch {
        Watch::StaleFeed(terms) => format!(
            "the feed counts as stale only after up to {} without an update.",
            beyond(LONGEST_BLINDNESS, terms.max_age_seconds)?
        ),
        Watch::State(state) => format!(
            "once a condition has paid, no node need tell of it again for up to {}.",
            beyond(LONGEST_BLINDNESS, state.timing.period_seconds.into())?
        ),
        _ => return None,
    };
    Some(Code::SlowAlarm.because(message, NEW_TERMS))
}

fn late_start(facts: &Facts) -> Option<Finding> {
    let start = facts.start_height?;
    let blocks = start.saturating_sub(facts.chain.height?);
    let wait = beyond(LONGEST_WAIT, seconds_of(facts, blocks))?;
    Some(Code::LateStart.because(
        format!("no alert counts before height {start}, which is up to {wait} away."),
        "Until then, only a report to a guardian protects anything.",
    ))
}

fn long_leaving(facts: &Facts) -> Option<Finding> {
    let rounds = facts.params.unbonding_rounds;
    let blocks = (u64::from(rounds) + 1).saturating_mul(facts.period_blocks);
    let wait = beyond(LONGEST_LEAVING, seconds_of(facts, blocks))?;
    Some(Code::LongLockup.because(
        format!(
            "with unbonding_rounds = {rounds}, a stake stays locked for up to {wait} after notice."
        ),
        "Stake only what you can do without, and keep a watcher running for that long.",
    ))
}

fn slow_guardian(facts: &Facts, subscriber: &Subscriber) -> Vec<Finding> {
    let Some(config) = subscriber.guardian().map(|it| &it.config) else {
        return vec![];
    };
    let waits = [
        ("grace_blocks", config.grace_blocks, "takes a report"),
        (
            "cooldown_blocks",
            config.cooldown_blocks,
            "acts again on an incident that stands",
        ),
    ];
    raised(waits.map(|(key, blocks, deed)| {
        let (it, wait) = (
            subscriber.called(),
            beyond(LONGEST_WAIT, seconds_of(facts, blocks.into()))?,
        );
        let message = format!("with {key} = {blocks}, {it} waits up to {wait} before it {deed}.");
        let finding = Code::SlowGuardian.because(message, "Only a new guardian changes that.");
        Some(finding.about(&subscriber.part))
    }))
}
