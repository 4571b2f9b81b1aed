//! Validators and feeds under which one node can prove what the others could not.

use lookout_api::config::{Params, Rules};
use lookout_feeds::{Clocks, Feed};

use crate::watch::bundled::Bundled;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// Its validators take a cross pair to have one clock.
const ONE_CLOCK_VERSION: &str = "0.1.0";

pub fn flaws(view: &View<impl Link>, bundled: &Bundled) -> Result<Vec<String>> {
    let (config, feed) = (&view.post.config, bundled.feed());
    let mut flaws = Vec::from_iter(open_feed(feed));
    if let Some(seen) = view.observe(feed).ok().filter(|it| it.clocks.is_cross)
        && let Some(version) = view.link.contract_version(&config.params.validator)?
    {
        flaws.extend(misdated_cross_pair(&version, feed, seen.clocks));
    }
    if let Bundled::PriceDeviation(terms) = bundled {
        let age = terms.max_report_age_seconds;
        flaws.extend(lapsing_reports(&config.params, &config.rules, age));
    }
    Ok(flaws)
}

/// A feed to which anyone can post.
pub fn open_feed(feed: &Feed) -> Option<String> {
    matches!(feed, Feed::Pyth { .. }).then(|| {
        "Pyth no longer supports CosmWasm, so the feed may be frozen. It also lets anyone post a \
         back-dated update, and so slash nodes that had no notice."
            .into()
    })
}

/// For a feed validator of this `version`.
pub fn misdated_cross_pair(version: &str, feed: &Feed, clocks: Clocks) -> Option<String> {
    (clocks.is_cross && version == ONE_CLOCK_VERSION).then(|| {
        format!(
            "the validator has version {ONE_CLOCK_VERSION}, which misdates a cross pair's updates, \
             so one node can slash the others while {feed} is right. Stay out until it is migrated."
        )
    })
}

/// A price report that counts for `age` seconds may not outlast the wait for its round.
pub fn lapsing_reports(params: &Params, rules: &Rules, age: u32) -> Option<String> {
    let needed = seconds_to_count(params, rules);
    (u64::from(age) <= needed).then(|| {
        format!(
            "a report counts for {age} s, and may have to wait {needed} s for its round to end. One \
             node's report can then count where another's has lapsed."
        )
    })
}

/// The longest that evidence may have to stay good: from just missing one round's cutoff, to the end of
/// the next round's last window.
pub fn seconds_to_count(params: &Params, rules: &Rules) -> u64 {
    let (period, windows) = match rules {
        Rules::Lockstep(rules) => (rules.period_blocks.into(), rules.window_blocks.into()),
        Rules::Sequential(rules) => {
            let slots = u64::from(params.max_nodes) * u64::from(rules.slot_blocks);
            (slots, slots)
        }
        Rules::CommitReveal(rules) => (
            rules.period_blocks.into(),
            u64::from(rules.commit_blocks) + u64::from(rules.reveal_blocks),
        ),
    };
    (period.saturating_add(windows))
        .saturating_add(params.notice_blocks.into())
        .saturating_mul(params.max_block_time_ms.into())
        .div_ceil(1000)
}

/// Compares the date of each update with the block in which it lands.
pub struct FeedWatch {
    bundled: Bundled,
    /// The feed's clocks, and the height at which they were read.
    last: Option<(Clocks, u64)>,
    has_warned: bool,
}

impl FeedWatch {
    pub fn new(bundled: Bundled) -> Self {
        Self {
            bundled,
            last: None,
            has_warned: false,
        }
    }

    /// Warns, once, of an update that could make an incident whose notice is already over.
    pub fn back_dating(&mut self, view: &View<impl Link>) -> Result<Option<String>> {
        let (false, Ok(feed)) = (self.has_warned, view.observe(self.bundled.feed())) else {
            return Ok(None);
        };
        let Some((before, read_at)) = self.last.replace((feed.clocks, view.height)) else {
            return Ok(None);
        };
        let (dated, grace) = match &self.bundled {
            Bundled::PriceDeviation(_) => (feed.clocks.newer, 0),
            Bundled::StaleFeed(terms) if feed.clocks.newer == before.newer => {
                (feed.clocks.older, terms.max_age_seconds)
            }
            Bundled::StaleFeed(terms) => (feed.clocks.newer, terms.max_age_seconds),
        };
        if feed.clocks == before {
            return Ok(None);
        }
        // It landed after `read_at`, so a round that opens then must not take it to have been known.
        let notice = view.post.config.params.notice_blocks;
        let cutoff = view.time_of(read_at.saturating_sub(notice.into()).max(1))?;
        self.has_warned = dated.saturating_add(grace) < cutoff;
        Ok(self.has_warned.then(|| {
            format!(
                "the feed posted an update after block {read_at} that is dated {} s before the \
                 notice of {notice} blocks began. A node that expects such an update can slash \
                 those that had no notice of it.",
                cutoff - dated
            )
        }))
    }
}
