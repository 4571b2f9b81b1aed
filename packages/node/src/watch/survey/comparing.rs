//! Comparing the contract's anchors with the watched chain's blocks.

use std::time::{Duration, Instant};

use lookout_light::{Header, time_of};
use lookout_state_validator::response::Anchor;

use super::anchors::{Comparison, Entry};
use super::notes::Notes;
use super::site::Site;

/// The most anchors that are compared for one block.
const AT_ONCE: usize = 16;
/// When to look again for a block that may be yet to come.
const SOON: Duration = Duration::from_millis(500);
/// When to ask again endpoints that may have lied or failed.
const LATER: Duration = Duration::from_secs(15);

pub fn make_round(site: &Site) {
    for anchor in site.notes.read(|notes| due(site, notes)) {
        let comparison = compare(site, &anchor);
        site.notes.change(|notes| {
            let is_ahead = (notes.progress.top()).is_none_or(|(top, _)| top < anchor.height);
            let pause = match comparison {
                Comparison::Same | Comparison::Conflicts(_) => None,
                Comparison::Unavailable if is_ahead => Some(SOON),
                Comparison::Unavailable | Comparison::Differs | Comparison::Untried => Some(LATER),
            };
            let due = pause.map(|pause| Instant::now() + pause);
            notes.anchors.note(&anchor, comparison, due);
            if comparison == Comparison::Same {
                notes.redo_unproven();
            }
        });
    }
}

/// The checkpoint, and the anchors that evidence can still start from.
pub fn matters(site: &Site, notes: &Notes, entry: &Entry) -> bool {
    entry.anchor.number == 0 || is_unexpired(site, notes, entry)
}

pub fn is_unexpired(site: &Site, notes: &Notes, entry: &Entry) -> bool {
    notes.seconds_since(entry.anchor.time) <= site.terms.timing.trusting_period_seconds.into()
}

/// Those that have waited longest.
fn due(site: &Site, notes: &Notes) -> Vec<Anchor> {
    let (now, entries) = (Instant::now(), notes.anchors.entries().iter());
    let is_due = |entry: &&Entry| entry.due.is_some_and(|due| due <= now);
    let mut due = Vec::from_iter(entries.filter(is_due).filter(|it| matters(site, notes, it)));
    due.sort_by_key(|entry| entry.due);
    let due = due.into_iter().take(AT_ONCE);
    due.map(|entry| entry.anchor.clone()).collect()
}

/// A header that an earlier anchor vouches for settles it. Otherwise every endpoint is heard.
fn compare(site: &Site, anchor: &Anchor) -> Comparison {
    let (out_of_order, lower) = site.notes.read(|notes| {
        let out_of_order = notes.progress.out_of_order_with(anchor.height, anchor.time);
        (out_of_order, notes.anchors.below(anchor.height))
    });
    if let Some(height) = out_of_order {
        return Comparison::Conflicts(height);
    }
    let verified = lower.and_then(|(_, mut trail)| {
        let signed = site.archives.signed_header(anchor.height).ok()?;
        (trail.confirm(&site.archives, signed, &site.terms.timing)).ok()
    });
    if let Some(signed) = verified {
        return match is_of(anchor, &signed.header) {
            true => Comparison::Same,
            false => Comparison::Conflicts(anchor.height),
        };
    }
    match site.archives.headers_of_all(anchor.height).as_slice() {
        [] => Comparison::Unavailable,
        all if all.iter().all(|it| is_of(anchor, &it.header)) => Comparison::Same,
        _ => Comparison::Differs,
    }
}

fn is_of(anchor: &Anchor, header: &Header) -> bool {
    header.hash().as_bytes() == anchor.hash.as_slice()
        && header.next_validators_hash.as_bytes() == anchor.next_validators_hash.as_slice()
        && time_of(header.time) == anchor.time
}
