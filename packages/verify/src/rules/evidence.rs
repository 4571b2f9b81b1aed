//! Whether an incident can be proven, by all nodes alike, and whether one stands already.

use lookout_node::watch::{hazard, seconds_to_count};
use lookout_toolkit::conditions::date;

use super::common::raised;
use crate::facts::Facts;
use crate::finding::{Code, Finding};
use crate::watch::{FeedFacts, PriceDeviation, StaleFeed, StateWatch, Watch};

/// A Unix time in decimal.
const STALE_EVIDENCE_BYTES: u64 = 10;
/// One RedStone package of one price, and what a payload has beside its packages.
const PACKAGE_BYTES: u64 = 142;
const PAYLOAD_BYTES: u64 = 14;
/// An age of this many of the longest waits leaves a watcher time to keep reports.
const WAITS_OF_AGE: u64 = 3;
const EXPOSED: &str = "A node that stakes before its watcher runs can be slashed for it at once. \
    Start the watcher first, or wait until it is mended.";

pub fn findings(facts: &Facts) -> Vec<Finding> {
    let mut findings = match &facts.watch {
        Watch::Unread => vec![],
        Watch::StaleFeed(terms) => raised([
            too_large(facts, STALE_EVIDENCE_BYTES),
            staleness(facts, terms),
        ]),
        Watch::PriceDeviation(terms) => raised([
            too_large(
                facts,
                u64::from(terms.threshold) * PACKAGE_BYTES + PAYLOAD_BYTES,
            ),
            report_age(facts, terms),
        ]),
        Watch::State(state) => of_state(facts, state),
        Watch::Custom { incident } => {
            let stands = |id| format!("the incident {id} stands now.");
            raised(
                [(incident.as_ref()).map(|id| Code::IncidentStands.because(stands(id), EXPOSED))],
            )
        }
    };
    findings.extend(facts.watch.feed().into_iter().flat_map(of_feed));
    findings
}

fn too_large(facts: &Facts, bytes: u64) -> Option<Finding> {
    let limit = facts.params.max_evidence_bytes;
    (u64::from(limit) < bytes).then(|| {
        Code::EvidenceTooLarge.because(
            format!(
                "max_evidence_bytes = {limit}, and the least evidence takes {bytes}, so no alert can \
                 ever count."
            ),
            format!("It takes max_evidence_bytes = {bytes} or more."),
        )
    })
}

fn staleness(facts: &Facts, terms: &StaleFeed) -> Option<Finding> {
    let (updated, most) = (terms.feed.known_clocks()?.older, terms.max_age_seconds);
    let age = facts.chain.now?.saturating_sub(updated);
    let message = format!(
        "the feed {} is stale already: it was last updated {age} s ago, at {}, and the limit is \
         {most} s.",
        terms.feed.feed,
        date(updated)
    );
    (age > most).then(|| (Code::FeedStale.because(message, EXPOSED)).about(&terms.feed.part))
}

fn report_age(facts: &Facts, terms: &PriceDeviation) -> Option<Finding> {
    let (key, age) = ("max_report_age_seconds", terms.max_report_age_seconds);
    let lapse = hazard::lapsing_reports(&facts.params, &facts.rules, age);
    short_age(facts, (key, age), notice_ms(facts), lapse)
}

/// How old an onset time must be, at the least, for the protocol to take it.
fn notice_ms(facts: &Facts) -> u128 {
    u128::from(facts.params.notice_blocks) * u128::from(facts.params.max_block_time_ms)
}

/// `wait_ms` is the least that evidence must outlast, and `lapse` why it may not outlast the most.
fn short_age(
    facts: &Facts,
    (key, age): (&str, u32),
    wait_ms: u128,
    lapse: Option<String>,
) -> Option<Finding> {
    let better = seconds_to_count(&facts.params, &facts.rules).saturating_mul(WAITS_OF_AGE);
    let remedy = format!("It takes {key} = {better} or so.");
    if u128::from(age) * 1000 > wait_ms {
        return Some(Code::EvidenceMayLapse.because(lapse?, remedy));
    }
    let message = format!(
        "{key} = {age}, and the notice makes evidence wait {} s. It lapses first, so no alert can ever \
         count.",
        wait_ms.div_ceil(1000)
    );
    Some(Code::EvidenceNeverCounts.because(message, remedy))
}

fn of_state(facts: &Facts, state: &StateWatch) -> Vec<Finding> {
    let age = ("max_age_seconds", state.timing.max_age_seconds);
    let lapse = hazard::lapsing_proofs(&facts.params, &facts.rules, &state.timing);
    let sudden = hazard::short_notice(&facts.params);
    let mut findings = raised([
        short_age(facts, age, proofs_wait_ms(facts, state), lapse),
        sudden.map(|flaw| Code::ShortNotice.because(flaw, "It takes a larger notice_blocks.")),
    ]);
    findings.extend(state.breached.iter().map(|name| {
        Code::IncidentStands.because(format!("the condition `{name}` is true already."), EXPOSED)
    }));
    findings.extend(state.unreadable.iter().map(|(name, problem)| {
        Code::ConditionUnreadable.because(
            format!("in the condition `{name}`, {problem}. What cannot be read is no incident."),
            "`lookout condition eval` shows each reading.",
        )
    }));
    findings
}

/// On its own chain an onset is a height, so the notice takes as long as its blocks do. A proof's age
/// is counted from a step after its block.
fn proofs_wait_ms(facts: &Facts, state: &StateWatch) -> u128 {
    if !state.is_own_chain {
        return notice_ms(facts);
    }
    let block_ms = facts.chain.block_time.unwrap_or_default().as_millis();
    let step_ms = u128::from(state.timing.onset_step_seconds) * 1000;
    (u128::from(facts.params.notice_blocks) * block_ms).saturating_sub(step_ms)
}

fn of_feed(feed: &FeedFacts) -> Vec<Finding> {
    let pyth = hazard::open_feed(&feed.feed)
        .map(|flaw| Code::PythFeed.because(flaw, "Watch a feed of Band's shape instead."));
    let unreadable = (feed.clocks.clone().and_then(Result::err)).map(|reason| {
        Code::FeedUnreadable.because(
            format!(
                "the validator fails on all evidence, as it cannot read {}: {reason}.",
                feed.feed
            ),
            "No incident can be proven until the feed answers.",
        )
    });
    raised([pyth, unreadable].map(|found| Some(found?.about(&feed.part))))
}
