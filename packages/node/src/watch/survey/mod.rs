//! Watching for a state validator: every block of the watched chain is examined, and a breach becomes
//! evidence.
//!
//! The work is done on threads of its own, so no endpoint can hold up a duty. They believe an endpoint
//! in nothing: a header must be signed by validators that the contract trusts, and a value proven.
//! Nothing is kept on disk. A start scans back over the maximum age, and so finds it all again.

mod anchors;
mod brief;
mod comparing;
mod courier;
mod crew;
mod dossier;
mod examine;
mod inspect;
mod notes;
mod prices;
mod problems;
mod progress;
mod reading;
mod setbacks;
mod site;
mod straddle;
mod tending;
mod upkeep;

use std::sync::Arc;
use std::time::Duration;

use lookout_api::config::Rules;
use lookout_api::limits::MAX_PAGE;
use lookout_state_validator::msg::QueryMsg;
use lookout_state_validator::response::ConfigResponse;

pub(super) use self::brief::Brief;
pub(super) use self::dossier::Offer;
pub use self::inspect::{Inspection, inspect_state_validator};
use self::site::Site;
pub(super) use self::upkeep::Upkeep;
use super::evidence::{Fetcher, Poller};
use super::monitor::{Concern, Health};
use super::view::{LOOK_BLOCKS, View};
use super::{Link, Result, WatchError, WatchOptions, bundled};
use crate::chain::Rpc;
use crate::facts::{Archives, PriceHistory};

/// The longest wait for the threads to catch up.
const SETTLING: Duration = Duration::from_secs(20);

/// The watcher's own thread holds this. Dropping it ends the others.
pub(super) struct Survey {
    site: Arc<Site>,
    /// For RedStone payloads from a URL or a command.
    poller: Option<Poller>,
}

impl Survey {
    /// `None` for any other validator.
    pub fn start(view: &View<impl Link>, brief: &Brief) -> Result<Option<Self>> {
        let Some(config) = bundled::state_validator(view)? else {
            return match brief.options.watched_chain {
                Some(_) => Err(WatchError::WatchedChainUnused),
                None => Ok(None),
            };
        };
        let archives = archives(view, &config, brief.options)?;
        let client = view.ask_validator(&QueryMsg::LightClient {})?;
        let site = Arc::new(Site::new(view, (config, client), archives, brief)?);
        let source = brief.source.filter(|_| site.oracle.is_some());
        let fetcher = match source {
            Some(source) if PriceHistory::of(source).is_none() => {
                Fetcher::new(source, view, brief.secrets)?
            }
            _ => None,
        };
        let survey = Self {
            poller: fetcher.map(Poller::start),
            site,
        };
        survey.refresh(view)?;
        crew::start(&survey.site, source);
        Ok(Some(survey))
    }

    /// Tells the threads that the contract's chain has a new block.
    pub fn begin(&self, height: u64) {
        self.site.notes.change(|notes| notes.begin(height));
    }

    /// Reads how the light client stands.
    pub fn refresh(&self, view: &View<impl Link>) -> Result<()> {
        if let Some(poller) = &self.poller {
            (self.site.notes)
                .change(|notes| courier::take_samples(&self.site, notes, poller.take()));
        }
        reading::refresh(&self.site, view)
    }

    /// Waits until the view's block has been examined. A failure shows when the step ends.
    pub fn catch_up(&self, view: &View<impl Link>) {
        let _ = self.refresh(view);
        self.begin(view.height);
        self.settle();
    }

    /// Waits until the threads have done all that they can.
    fn settle(&self) {
        let notes = &self.site.notes;
        notes.change(|notes| notes.wake());
        notes.wait(SETTLING, |notes| notes.is_settled().then_some(()));
        // An advance follows from what was just examined.
        notes.change(|notes| notes.wake());
        notes.wait(SETTLING, |notes| notes.is_settled().then_some(()));
    }

    /// Whether an incident has been found since [`Self::offers`] was last asked.
    pub fn has_news(&self) -> bool {
        self.site.notes.read(|notes| notes.has_news)
    }

    /// All the evidence worth holding, oldest first.
    pub fn offers(&self) -> Vec<Offer> {
        self.site.notes.change(|notes| notes.offers())
    }

    /// Whether every block has been looked at that can count in the round that is open or about to be.
    pub fn is_informed(&self, view: &View<impl Link>) -> bool {
        let (clock, notice) = (view.post.clock, view.post.config.params.notice_blocks);
        let round = clock.round_at(view.height.saturating_add(LOOK_BLOCKS));
        let start = round.and_then(|round| clock.start_of(round).ok());
        let cutoff = start.unwrap_or(0).saturating_sub(notice.into());
        (self.site.notes).read(|notes| self.site.has_seen(notes, cutoff.min(view.height)))
    }

    /// What the light client needs sent, if anything.
    pub fn upkeep(&self) -> Option<Upkeep> {
        (self.site.notes).read(|notes| tending::still_needed(&self.site, notes))
    }

    /// Why a node should not join now. It commits to one proof. If an old breach may lapse before its
    /// reveal, and a new one may miss a cutoff that is not fixed yet, the others can reveal whichever
    /// it did not choose. A node on duty has alerted on the old one long before.
    pub fn risk_of_joining(&self, view: &View<impl Link>) -> Result<Option<String>> {
        let mut ids = (self.site.notes).read(|notes| notes.dossier.timed_ids(notes.now()));
        if ids.is_empty() || !matches!(view.post.config.rules, Rules::CommitReveal(_)) {
            return Ok(None);
        }
        for alert in view.alerts(None, MAX_PAGE)? {
            ids.retain(|id| alert.incident.as_ref().is_none_or(|paid| paid.id != *id));
        }
        Ok(ids.first().map(|id| {
            format!(
                "{id} has raised no alert, and the nodes could use it to slash one that joins just \
                 before it lapses. Stake once it has paid or lapsed"
            )
        }))
    }

    /// `refreshed` is how [`Self::refresh`] last went.
    pub fn report(&self, health: &Health, refreshed: Result<()>) {
        let mut found = (self.site.notes).read(|notes| problems::find(&self.site, notes));
        if let Err(error) = refreshed {
            (found.problems.entry(Concern::LightClient)).or_insert(error.to_string());
        }
        for concern in [Concern::Scan, Concern::Conditions, Concern::LightClient] {
            health.note(concern, found.problems.remove(&concern).map_or(Ok(()), Err));
        }
        health.caution(Concern::LightClient, found.uncompared.or(found.stale));
        health.caution(Concern::Scan, found.straddled);
    }
}

impl Drop for Survey {
    fn drop(&mut self) {
        self.site.notes.change(|notes| notes.is_closed = true);
    }
}

fn archives(
    view: &View<impl Link>,
    config: &ConfigResponse,
    options: &WatchOptions,
) -> Result<Archives> {
    let watched = config.terms.chain_id.clone();
    match &options.watched_chain {
        Some(chain) if chain.id == watched => Ok(Archives::of(&Rpc::new(&chain.for_reading()))),
        Some(_) => Err(WatchError::WatchedChainMissing { watched }),
        None => (view.link.archives(&watched)).ok_or(WatchError::WatchedChainMissing { watched }),
    }
}
