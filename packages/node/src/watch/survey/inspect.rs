//! One look at a state validator, before anyone relies on it.

use std::time::{Duration, Instant};

use cosmwasm_std::Binary;

use super::{Brief, Survey, problems};
use crate::watch::view::View;
use crate::watch::{EvidenceSource, Link, Post, Result, WatchOptions};

/// How long anchors are compared. That some are left is then a problem.
const PATIENCE: Duration = Duration::from_secs(60);

/// What [`inspect_state_validator`] found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Inspection {
    /// What would keep a watcher from proving a breach, or let others prove a false one.
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
    /// Evidence of a condition that holds in the latest block, or of a freeze.
    pub evidence: Option<Binary>,
}

/// Compares the checkpoint with the endpoint's block, reads each condition, and makes sure that the
/// blocks whose evidence still counts have not been pruned. Without `source`, prices are left out.
/// `None` for any other validator.
pub fn inspect_state_validator(
    link: &mut impl Link,
    post: &Post,
    (source, options): (Option<&EvidenceSource>, &WatchOptions),
    secrets: &[String],
    height: u64,
) -> Result<Option<Inspection>> {
    let view = View::new(link, post, height);
    let brief = Brief {
        source,
        options,
        secrets,
        scans_back: false,
    };
    let survey = Survey::start(&view, &brief)?;
    survey.map(|survey| survey.inspect(&view)).transpose()
}

impl Survey {
    fn inspect(&self, view: &View<impl Link>) -> Result<Inspection> {
        let site = &self.site;
        let start = Instant::now();
        loop {
            self.settle();
            self.refresh(view)?;
            let is_comparing = site.notes.read(|it| problems::is_comparing(site, it));
            if !is_comparing || start.elapsed() > PATIENCE {
                break;
            }
        }
        let (found, gap, heights, now) = site.notes.read(|notes| {
            let ends = notes.anchors.checkpoint().zip(notes.progress.top());
            let heights = ends.map(|(checkpoint, (top, _))| checkpoint.height + 1..=top);
            let gap = notes.progress.top_problem().map(String::from);
            (problems::find(site, notes), gap, heights, notes.now())
        });
        let span = (now, site.reach_seconds());
        let history = heights.map(|it| site.archives.require_history(&site.conditions, it, span));
        let pruned = history.and_then(|it| it.err()).map(|it| it.to_string());
        // A running watcher only warns of this, as its node was shown the checkpoint when it staked.
        let others = found.uncompared.into_iter().chain(gap.or(pruned));
        Ok(Inspection {
            problems: (found.problems.into_values().chain(others)).collect(),
            warnings: Vec::from_iter(found.stale),
            evidence: self.offers().pop().map(|offer| offer.evidence),
        })
    }
}
