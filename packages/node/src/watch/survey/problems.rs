//! What would keep this node from proving a breach now.

use std::collections::BTreeMap;

use super::anchors::{Comparison, Entry};
use super::comparing::{is_unexpired, matters};
use super::notes::Notes;
use super::site::Site;
use crate::watch::monitor::Concern;

/// How many blocks of its own chain a watcher may lag, from the shortest notice to the longest.
const TOLERATED_LAG: (u64, u64) = (3, 10);

pub struct Problems {
    pub problems: BTreeMap<Concern, String>,
    /// Why a false checkpoint could not be told.
    pub uncompared: Option<String>,
    /// Why the light client may expire.
    pub stale: Option<String>,
    /// Why another node could have an earlier onset.
    pub straddled: Option<String>,
}

pub fn find(site: &Site, notes: &Notes) -> Problems {
    let found = [
        (Concern::Scan, scan(site, notes)),
        (Concern::Conditions, conditions(notes)),
        (Concern::LightClient, light_client(site, notes)),
    ];
    let found = found.into_iter().filter_map(|(it, text)| Some((it, text?)));
    Problems {
        problems: found.collect(),
        uncompared: uncompared(site, notes),
        stale: stale(site, notes),
        straddled: (notes.straddle.as_ref()).and_then(|it| it.warning(notes.now())),
    }
}

fn scan(site: &Site, notes: &Notes) -> Option<String> {
    let chain = &site.terms.chain_id;
    let cause = notes.follower_problems.values().next();
    let cause = cause.map_or(String::new(), |cause| format!(": {cause}"));
    if notes.progress.top().is_none() {
        return Some(format!("no block of {chain} has been examined yet{cause}"));
    }
    if let Some((height, problem, count)) = notes.progress.trouble() {
        return Some(format!(
            "{count} blocks whose evidence still counts cannot be examined; has the endpoint pruned \
             them? The highest is {height}: {problem}"
        ));
    }
    let Some((through, time)) = notes.progress.tried_through() else {
        return Some(format!(
            "it is still scanning back over the blocks of {chain}"
        ));
    };
    let (blocks, seconds) = (
        notes.height.saturating_sub(through),
        notes.seconds_since(time),
    );
    let tolerated = site.notice_blocks.clamp(TOLERATED_LAG.0, TOLERATED_LAG.1);
    match site.terms.is_own_chain {
        true => {
            (blocks > tolerated).then(|| format!("it has fallen {blocks} blocks behind{cause}"))
        }
        false => (seconds > site.tolerated_lag_seconds()).then(|| {
            format!("it has fallen {seconds} s behind {chain}, or that chain has halted{cause}")
        }),
    }
}

fn conditions(notes: &Notes) -> Option<String> {
    let now = notes.progress.top().map(|(_, time)| time);
    let prices = notes.prices.as_ref();
    let prices = prices.and_then(|it| it.problem(now, notes.progress.scans_back()));
    let all = (notes.setbacks.problem().into_iter()).chain(notes.head_problems.iter().cloned());
    Some(Vec::from_iter(all.chain(prices)).join("; ")).filter(|text| !text.is_empty())
}

fn light_client(site: &Site, notes: &Notes) -> Option<String> {
    let (client, entries) = (&notes.client, notes.anchors.entries());
    let mut relevant = entries.iter().filter(|it| matters(site, notes, it));
    if let Some(Entry { anchor, .. }) = relevant.find(|entry| entry.differs()) {
        let what = match anchor.number {
            0 => "checkpoint".into(),
            number => format!("anchor {number}"),
        };
        return Some(format!(
            "the validator's {what}, block {}, differs from the endpoint's. Unless an endpoint lies, \
             whoever made it can prove false incidents and slash every node",
            anchor.height
        ));
    }
    if let Some(freeze) = client.freeze {
        return Some(format!(
            "the validator is frozen by conflicting headers, and proves no block from {} on",
            freeze.from_height
        ));
    }
    if notes.now() >= client.proves_until {
        return Some(format!(
            "the light client has expired, and proves no new block: its latest anchor is {} s old",
            notes.seconds_since(client.latest.time)
        ));
    }
    is_comparing(site, notes)
        .then(|| "the validator's anchors are still being compared with the endpoint's".into())
}

/// Unless the checkpoint is true, any anchor that was there at the start may descend from a false one.
pub fn is_comparing(site: &Site, notes: &Notes) -> bool {
    let entries = notes.anchors.entries();
    let is_untried = |it: &Entry| it.comparison == Comparison::Untried && matters(site, notes, it);
    let inherited = notes.inherited.min(notes.client.anchor_count);
    (entries.first()).is_none_or(|checkpoint| checkpoint.comparison != Comparison::Same)
        && (notes.anchors.count() < inherited
            || entries.iter().take(inherited as usize).any(is_untried))
}

/// A true checkpoint vouches for what the chain's validators signed after it.
fn uncompared(site: &Site, notes: &Notes) -> Option<String> {
    let (checkpoint, others) = notes.anchors.entries().split_first()?;
    let trusting = site.terms.timing.trusting_period_seconds;
    let is_in_doubt = |entry: &&Entry| {
        entry.comparison == Comparison::Unavailable && is_unexpired(site, notes, entry)
    };
    let entry = [checkpoint].into_iter().chain(others).find(is_in_doubt)?;
    (checkpoint.comparison != Comparison::Same).then(|| {
        format!(
            "the endpoint lacks block {}, which the validator trusts, so a false checkpoint would go \
             unnoticed. Use one that keeps the headers of the last {trusting} s",
            entry.anchor.height
        )
    })
}

fn stale(site: &Site, notes: &Notes) -> Option<String> {
    let age = notes.seconds_since(notes.client.latest.time);
    let trusting = u64::from(site.terms.timing.trusting_period_seconds);
    (2 * age > trusting).then(|| {
        format!(
            "the light client has not been advanced for {age} s, and expires after {trusting} s"
        )
    })
}
