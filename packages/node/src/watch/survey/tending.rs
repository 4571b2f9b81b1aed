//! Working out the advance or the freeze that the light client needs.

use lookout_state_validator::evidence::Route;
use lookout_state_validator::msg::ExecuteMsg;
use lookout_state_validator::response::Anchor;
use tracing::debug;

use super::anchors::{Comparison, Entry};
use super::notes::Notes;
use super::site::Site;
use super::upkeep::{Purpose, Upkeep};
use crate::facts::{FactError, Trail};

/// The client is advanced once this part of the trusting period has passed.
const ADVANCES_PER_PERIOD: u64 = 3;

/// What is to be done, before the headers for it have been fetched.
struct Need {
    purpose: Purpose,
    trail: Trail,
    /// The header that the message leads to.
    height: u64,
}

pub fn make_round(site: &Site) {
    let (need, made) = site.notes.read(|notes| {
        let made = notes.upkeep.as_ref().map(|it| it.purpose);
        (need(site, notes), made)
    });
    if need.as_ref().map(|need| need.purpose) == made {
        return;
    }
    let prepared = need.map(|need| need.prepare(site));
    let prepared = prepared.transpose().inspect_err(|error| {
        debug!(%error, "the light client's upkeep could not be prepared");
    });
    (site.notes).change(|notes| notes.upkeep = prepared.ok().flatten());
}

/// What has been prepared, unless another node has seen to it meanwhile.
pub fn still_needed(site: &Site, notes: &Notes) -> Option<Upkeep> {
    let upkeep = notes.upkeep.as_ref()?;
    (need(site, notes)?.purpose == upkeep.purpose).then(|| upkeep.clone())
}

/// Bridges need no true header: one that is too many changes of validators away verifies only after
/// they have become anchors.
fn need(site: &Site, notes: &Notes) -> Option<Need> {
    if notes.client.freeze.is_some() || notes.now() >= notes.client.expires_at {
        return None;
    }
    let entries = || notes.anchors.entries().iter();
    let unproven = || notes.setbacks.heights().into_iter();
    (entries().find_map(|entry| freeze(notes, entry)))
        .or_else(|| entries().find_map(|entry| bridge(notes, entry)))
        .or_else(|| unproven().find_map(|height| rescue(site, notes, height)))
        .or_else(|| refresh(site, notes))
}

/// It takes a true anchor to show the other header from.
fn freeze(notes: &Notes, entry: &Entry) -> Option<Need> {
    let Comparison::Conflicts(height) = entry.comparison else {
        return None;
    };
    let (anchor, trail) = notes.anchors.below(height)?;
    let purpose = Purpose::Freeze {
        false_anchor: entry.anchor.number,
        height,
    };
    (notes.anchors.has(anchor.height)).then_some(Need {
        purpose,
        trail,
        height,
    })
}

/// Evidence can carry its bridges, but is smaller without them.
fn bridge(notes: &Notes, entry: &Entry) -> Option<Need> {
    let trail = entry.trail.as_ref()?;
    let height = *trail.bridge_heights().last()?;
    (!notes.anchors.has(height)).then(|| Need {
        purpose: Purpose::Bridge { height },
        trail: trail.clone(),
        height,
    })
}

/// For a breach whose anchor is too old to prove it. A refresh would pass over it, and yet anyone could
/// add an anchor below it and prove it alone.
fn rescue(site: &Site, notes: &Notes, breach: u64) -> Option<Need> {
    let ((anchor, trail), timing) = (notes.anchors.below(breach)?, site.terms.timing);
    let is_too_old = notes.now() >= timing.proves_until(anchor.time);
    let is_trusted = notes.seconds_since(anchor.time) < timing.trusting_period_seconds.into();
    let (anchor, height) = (anchor.number, breach - 1);
    (is_too_old && is_trusted && !notes.anchors.has(height)).then_some(Need {
        purpose: Purpose::Rescue { anchor, height },
        trail,
        height,
    })
}

fn refresh(site: &Site, notes: &Notes) -> Option<Need> {
    let interval = u64::from(site.terms.timing.trusting_period_seconds) / ADVANCES_PER_PERIOD;
    let is_stale = |anchor: &Anchor| notes.seconds_since(anchor.time) >= interval;
    let (height, _) = (notes.progress.top()).filter(|_| is_stale(&notes.client.latest))?;
    let (Anchor { number: anchor, .. }, trail) = notes.anchors.below(height)?;
    let purpose = Purpose::Refresh { anchor };
    Some(Need {
        purpose,
        trail,
        height,
    })
}

impl Need {
    fn prepare(self, site: &Site) -> Result<Upkeep, FactError> {
        let Self {
            purpose,
            mut trail,
            height,
        } = self;
        let advance = |route: Route| ExecuteMsg::Advance {
            route: route.encode(),
        };
        let msg = match purpose {
            Purpose::Freeze { false_anchor, .. } => ExecuteMsg::Freeze {
                first: Route::new(false_anchor, Vec::new()).encode(),
                second: (trail
                    .reach(&site.archives, height, &site.terms.timing)?
                    .route)
                    .encode(),
            },
            Purpose::Bridge { .. } => advance(trail.bridges()),
            Purpose::Rescue { .. } | Purpose::Refresh { .. } => {
                advance(trail.leap(&site.archives, height)?)
            }
        };
        Ok(Upkeep { msg, purpose })
    }
}
