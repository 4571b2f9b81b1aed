//! Looking after the light client: comparing its anchors with the endpoint's blocks, and working out
//! the advance or the freeze that it needs.

use std::time::{Duration, Instant};

use cosmwasm_std::Timestamp;
use lookout_state_validator::evidence::Route;
use lookout_state_validator::msg::ExecuteMsg;
use lookout_state_validator::response::Anchor;
use tracing::debug;

use super::anchors::{Comparison, Entry};
use super::notes::{Notes, Site};
use crate::facts::{FactError, Trail};

/// The client is advanced once this part of the trusting period has passed.
const ADVANCES_PER_PERIOD: u64 = 3;
/// The most anchors that are compared for one block.
const AT_ONCE: usize = 16;
/// When an anchor that the endpoint lacks is asked for again: one that may be yet to come, and one
/// that may have been pruned.
const PAUSES: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(600)];

/// A message for the validator.
#[derive(Clone)]
pub struct Upkeep {
    pub msg: ExecuteMsg,
    /// Whether evidence or safety waits for it, rather than the calendar.
    pub is_urgent: bool,
}

/// What is to be done, before the headers for it have been fetched.
enum Need {
    Freeze {
        false_anchor: u32,
        trail: Trail,
        height: u64,
    },
    Bridge(Route),
    Refresh {
        trail: Trail,
        height: u64,
    },
}

pub fn make_round(site: &Site) {
    let (uncompared, top) = (site.notes).read(|it| (uncompared(site, it), it.progress.top()));
    for anchor in uncompared {
        let comparison = compare(site, &anchor, top);
        (site.notes).change(|notes| notes.anchors.note(anchor.number, comparison));
    }
    let state = |notes: &Notes| (notes.anchors.count(), notes.client.freeze);
    let (need, before, made) = site.notes.read(|notes| {
        let made = notes.upkeep.as_ref().map(|it| it.is_urgent);
        (need(site, notes), state(notes), made)
    });
    if need.as_ref().map(Need::is_urgent) == made && !matches!(need, Some(Need::Freeze { .. })) {
        return;
    }
    match need.map(|need| need.prepare(site)).transpose() {
        Ok(upkeep) => site.notes.change(|notes| {
            notes.upkeep = upkeep.filter(|_| state(notes) == before);
        }),
        Err(error) => debug!(%error, "the light client's upkeep could not be prepared"),
    }
}

/// The checkpoint, and the anchors that evidence can still start from.
pub fn matters(site: &Site, notes: &Notes, entry: &Entry) -> bool {
    let trusting = site.terms.timing.trusting_period_seconds.into();
    entry.anchor.number == 0 || notes.seconds_since(entry.anchor.time) <= trusting
}

fn uncompared(site: &Site, notes: &Notes) -> Vec<Anchor> {
    let is_due = |entry: &&Entry| match entry.comparison {
        Comparison::Untried => true,
        Comparison::Unavailable(due) => due <= Instant::now(),
        Comparison::Same | Comparison::Differs(_) => false,
    };
    let due = notes.anchors.entries().iter().filter(is_due);
    let due = due
        .filter(|entry| matters(site, notes, entry))
        .take(AT_ONCE);
    due.map(|entry| entry.anchor.clone()).collect()
}

fn compare(site: &Site, anchor: &Anchor, top: Option<(u64, Timestamp)>) -> Comparison {
    let is_ahead = top.is_none_or(|(top, _)| top < anchor.height);
    match (site.archives.signed_header(anchor.height), top) {
        (Ok(own), _) if own.header.hash().as_bytes() == anchor.hash.as_slice() => Comparison::Same,
        (Ok(_), _) => Comparison::Differs(anchor.height),
        (Err(_), Some((top, time))) if is_ahead && time >= anchor.time => Comparison::Differs(top),
        (Err(_), _) => Comparison::Unavailable(Instant::now() + PAUSES[usize::from(!is_ahead)]),
    }
}

fn need(site: &Site, notes: &Notes) -> Option<Need> {
    let is_known = notes.anchors.count() == notes.client.anchors;
    let is_usable = notes.client.freeze.is_none() && notes.now() < notes.client.expires_at;
    let (top, _) = notes.progress.top().filter(|_| is_known && is_usable)?;
    let entries = || notes.anchors.entries().iter();
    let freeze = |entry: &Entry| match entry.comparison {
        Comparison::Differs(height) if entry.anchor.number > 0 => Some(Need::Freeze {
            false_anchor: entry.anchor.number,
            trail: notes.anchors.below(height)?.1,
            height,
        }),
        _ => None,
    };
    let bridge = |entry: &Entry| {
        let (height, route) = entry.trail.as_ref()?.bridges()?;
        (!notes.anchors.has(height)).then_some(Need::Bridge(route))
    };
    let refresh = || {
        let (anchor, trail) = notes.anchors.below(top)?;
        let trusting = u64::from(site.terms.timing.trusting_period_seconds);
        let is_stale = |it: &Anchor| notes.seconds_since(it.time) >= trusting / ADVANCES_PER_PERIOD;
        let is_due = is_stale(&anchor) && is_stale(&notes.client.latest);
        is_due.then_some(Need::Refresh { trail, height: top })
    };
    (entries().find_map(freeze))
        .or_else(|| entries().find_map(bridge))
        .or_else(refresh)
}

impl Need {
    fn is_urgent(&self) -> bool {
        !matches!(self, Self::Refresh { .. })
    }

    fn prepare(self, site: &Site) -> Result<Upkeep, FactError> {
        let (is_urgent, archives) = (self.is_urgent(), &site.archives);
        let advance = |route: Route| ExecuteMsg::Advance {
            route: route.encode(),
        };
        let msg = match self {
            Self::Freeze {
                false_anchor,
                mut trail,
                height,
            } => ExecuteMsg::Freeze {
                first: Route::new(false_anchor, Vec::new()).encode(),
                second: (trail.reach(archives, height, &site.terms.timing)?.route).encode(),
            },
            Self::Bridge(route) => advance(route),
            Self::Refresh { trail, height } => advance(trail.leap(archives, height)?),
        };
        Ok(Upkeep { msg, is_urgent })
    }
}
