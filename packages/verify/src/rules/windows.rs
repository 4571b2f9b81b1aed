//! Whether a window has room and time for every node, and keeps their choices apart.

use std::time::Duration;

use lookout_api::config::{Payout, Rules};
use lookout_api::limits::DEFAULT_EVIDENCE_BYTES;
use lookout_node::capacity::Demand;
use lookout_node::watch::hazard;
use lookout_toolkit::terms::count;

use super::common::{NEW_TERMS, raised};
use crate::facts::Facts;
use crate::finding::{Code, Finding};
use crate::watch::Watch;

/// No chain's slowest block is quicker, so a lower figure is a mistake even with no chain to ask.
const QUICKEST_BLOCK: Duration = Duration::from_millis(50);

pub fn findings(facts: &Facts) -> Vec<Finding> {
    raised([
        low_block_time(facts),
        crowding(facts),
        short_window(facts),
        wide_lockstep(&facts.rules),
        late_slots(facts),
    ])
}

/// With every seat taken.
pub fn demand(facts: &Facts) -> Demand {
    let (params, rules) = (&facts.params, &facts.rules);
    let unusual = (params.max_evidence_bytes).saturating_sub(DEFAULT_EVIDENCE_BYTES);
    let limits = facts.each_subscriber().map(|it| it.gas_limit);
    Demand::new(rules, params.max_nodes, limits)
        .with_evidence(rules, facts.evidence_bytes.unwrap_or(unusual as usize))
}

/// A chain may be having a slow spell, so only a figure below half of its pace is a sure mistake.
fn low_block_time(facts: &Facts) -> Option<Finding> {
    let most = Duration::from_millis(facts.params.max_block_time_ms.into());
    let (code, pace) = match facts.chain.block_time {
        Some(usual) if most < usual => (
            match most < usual / 2 {
                true => Code::BlockTimeImpossible,
                false => Code::BlockTimeLow,
            },
            format!("this chain's blocks usually take {} ms", usual.as_millis()),
        ),
        None if most < QUICKEST_BLOCK => (
            Code::BlockTimeImpossible,
            "no chain's blocks are that quick".into(),
        ),
        _ => return None,
    };
    Some(code.because(
        format!(
            "max_block_time_ms = {}, and {pace}. An incident can then count before the notice is \
             over, and slash nodes that had no time for it.",
            most.as_millis()
        ),
        "It is the longest that a block takes, in milliseconds: about three times the usual.",
    ))
}

/// A block fills by the gas that transactions ask for, and a node that finds no room is slashed. The
/// present subscribers are judged first, and then the largest that the owner may add.
fn crowding(facts: &Facts) -> Option<Finding> {
    let (demand, block_gas) = (demand(facts), facts.chain.block_gas);
    let remedy = "The window and the seats are fixed at deployment.";
    if let Some(flaw) = demand.warning(block_gas) {
        return Some(Code::WindowCrowded.because(flaw, remedy));
    }
    let flaw = demand.warning_at_worst(facts.params.max_evidence_bytes, block_gas)?;
    Some(Code::OwnerCanCrowd.because(flaw, remedy))
}

/// A try takes at least a block, so a window of one is always too short.
fn short_window(facts: &Facts) -> Option<Finding> {
    let (rule, blocks) = match &facts.rules {
        Rules::Lockstep(rules) => ("window_blocks", rules.window_blocks),
        Rules::Sequential(rules) => ("slot_blocks", rules.slot_blocks),
        Rules::CommitReveal(rules) => ("commit_blocks", rules.commit_blocks),
    };
    let pace = facts.chain.block_time.zip(facts.chain.round_trip);
    let per_try = pace.map_or(1, |(block, trip)| hazard::blocks_per_try(block, trip));
    let needed = per_try.saturating_mul(2);
    let (way, or_else) = match pace.filter(|_| per_try > 1) {
        Some((_, trip)) => (
            format!(
                " through this endpoint, which is {} ms away",
                trip.as_millis()
            ),
            ", or a nearer endpoint",
        ),
        None => (String::new(), ""),
    };
    (u64::from(blocks) < needed).then(|| {
        Code::WindowTooShort.because(
            format!(
                "{rule} = {blocks} leaves no second try, as two take {needed} blocks{way}. One slow \
                 block or lost transaction slashes an honest node."
            ),
            format!("It takes {rule} = {needed} or more{or_else}."),
        )
    })
}

/// Where penalties are burned, the figure does not rest on who alerts first.
fn wide_lockstep(rules: &Rules) -> Option<Finding> {
    let Rules::Lockstep(rules) = rules else {
        return None;
    };
    (rules.window_blocks > 1 && rules.payout == Payout::Share).then(|| {
        Code::WideLockstep.because(
            format!(
                "the window has {}, so bribed nodes can wait for the first alert and copy it. Silence \
                 may cost far less than the figure.",
                count(rules.window_blocks, "block")
            ),
            format!("The sequential protocol avoids this. {NEW_TERMS}"),
        )
    })
}

fn late_slots(facts: &Facts) -> Option<Finding> {
    let (Rules::Sequential(_), Watch::PriceDeviation(_)) = (&facts.rules, &facts.watch) else {
        return None;
    };
    Some(Code::LateSlots.because(
        format!(
            "price-deviation takes no report from before the feed's last update. If the feed is \
             updated more often than once in a round of {} blocks, the later slots can never alert, \
             and silence costs less than is shown.",
            facts.period_blocks
        ),
        "Use the state validator, a round that is shorter than the feed's heartbeat, or another \
         protocol.",
    ))
}
