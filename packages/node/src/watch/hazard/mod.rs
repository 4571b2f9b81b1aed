//! Ways in which an honest stake can be taken that no watcher can prevent. It can only find them,
//! and tell its runner while there is time to stay out or to leave.
//!
//! Each hazard has one function, which gives a sentence if it holds. `lookout verify` uses the same.

mod cadence;
mod checkpoint;
mod state;
mod tries;
mod validator;

use std::collections::BTreeSet;

use lookout_api::config::Rules;
use lookout_api::response::Subscriber;

use self::cadence::SURVEY_BLOCKS;
use self::checkpoint::CheckpointWatch;
pub use self::checkpoint::{
    false_checkpoint, hazards_of_attested_terms, inescapable_expiry, nearing_expiry,
    stranding_by_owner,
};
pub use self::state::{hazards_of_state_terms, lapsing_proofs, short_notice};
pub use self::tries::blocks_per_try;
pub(super) use self::tries::hazards_of_pace;
use self::validator::FeedWatch;
pub use self::validator::{lapsing_reports, misdated_cross_pair, open_feed, seconds_to_count};
use super::bundled::{self, Bundled};
use super::gas::Budget;
use super::monitor::{Concern, Health, Message, Webhook};
use super::view::View;
use super::{Link, Post, Result};
use crate::capacity::Demand;

/// Its protocols call the subscribers in every message that raises an alert.
const EXPOSED_VERSION: &str = "0.1.0";

/// What someone should know before staking in this contract, as sentences.
pub fn hazards_to_nodes(link: &mut impl Link, post: &Post, height: u64) -> Result<Vec<String>> {
    let view = &View::new(link, post, height);
    let config = &post.config;
    let limits = view.subscribers()?.into_iter().map(|each| each.gas_limit);
    let demand = Demand::new(&config.rules, config.params.max_nodes, limits);
    let mut hazards = hazards_of_attested_terms(&config.params, &config.rules);
    hazards.extend(demand.warning_at_worst(
        config.params.max_evidence_bytes,
        view.link.block_gas_limit()?,
    ));
    let version = view.link.contract_version(&post.contract)?;
    hazards.extend(version.and_then(|it| exposure_to_aborts(&it, &config.rules)));
    if config.rules.attested().is_some() {
        hazards.extend(checkpoint::flaw(view, &view.checkpoint()?)?);
    }
    if let Some(bundled) = Bundled::find(view)? {
        hazards.extend(validator::flaws(view, &bundled)?);
    }
    if let Some(state) = bundled::state_validator(view)? {
        hazards.extend(hazards_of_state_terms(
            &config.params,
            &config.rules,
            &state.terms.timing,
        ));
    }
    Ok(hazards)
}

/// For a protocol of this `version`. It holds with no subscriber too, as the owner can add one faster
/// than a node can leave.
pub fn exposure_to_aborts(version: &str, rules: &Rules) -> Option<String> {
    let lock = match rules {
        Rules::CommitReveal(_) => ", or fail every message and so lock the stakes",
        Rules::Lockstep(_) | Rules::Sequential(_) => "",
    };
    (version == EXPOSED_VERSION).then(|| {
        format!(
            "the contract has version {EXPOSED_VERSION}, which lacks `without_notices`. Its owner can \
             add a subscriber that makes the chain panic, and so fail honest alerts and take their \
             penalties{lock}. Stay out until it is migrated, unless you trust the owner and the \
             subscribers."
        )
    })
}

/// Looks for hazards while the watcher runs.
#[derive(Default)]
pub(super) struct Sentry {
    next_survey: u64,
    checkpoint: CheckpointWatch,
    feed: Option<FeedWatch>,
    /// The concerns that were announced, and have not passed since.
    standing: BTreeSet<Concern>,
}

impl Sentry {
    /// Hazards that can pass show in `health`. Each hazard is announced once, when it begins. This
    /// also keeps the block gas limit in `budget` up to date.
    pub fn patrol(
        &mut self,
        view: &View<impl Link>,
        budget: &mut Budget,
        subscribers: &[Subscriber],
        health: &Health,
        webhook: &Webhook,
    ) -> Result<()> {
        let announce = |reason| webhook.announce(&Message::AtRisk { reason });
        let mut outcome = Ok(());
        for (concern, found) in [
            (Concern::Checkpoint, self.checkpoint.flaw(view)),
            (Concern::Room, crowding(view, subscribers, budget.block_gas)),
        ] {
            match found {
                Err(error) => outcome = Err(error),
                Ok(None) => {
                    self.standing.remove(&concern);
                    health.note(concern, Ok::<_, String>(()));
                }
                Ok(Some(reason)) => {
                    health.note(concern, Err::<(), _>(&reason));
                    if self.standing.insert(concern) {
                        announce(reason);
                    }
                }
            }
        }
        if view.height >= self.next_survey {
            budget.block_gas = view.link.block_gas_limit()?;
            self.survey(view)?.into_iter().for_each(announce);
        }
        if let Some(feed) = &mut self.feed {
            feed.back_dating(view)?.into_iter().for_each(announce);
        }
        outcome
    }

    /// Withdraws what a patrol found, and only keeps the block gas limit up to date.
    pub fn stand_down(
        &mut self,
        view: &View<impl Link>,
        budget: &mut Budget,
        health: &Health,
    ) -> Result<()> {
        for concern in std::mem::take(&mut self.standing) {
            health.note(concern, Ok::<_, String>(()));
        }
        if view.height >= self.next_survey {
            budget.block_gas = view.link.block_gas_limit()?;
            self.next_survey = view.height.saturating_add(SURVEY_BLOCKS);
        }
        Ok(())
    }

    /// Gives the validator's flaws, the first time that it is recognised.
    fn survey(&mut self, view: &View<impl Link>) -> Result<Vec<String>> {
        let mut flaws = Vec::new();
        if self.feed.is_none()
            && let Some(bundled) = Bundled::find(view)?
        {
            flaws = validator::flaws(view, &bundled)?;
            self.feed = Some(FeedWatch::new(bundled));
        }
        self.next_survey = view.height.saturating_add(SURVEY_BLOCKS);
        Ok(flaws)
    }
}

fn crowding(
    view: &View<impl Link>,
    subscribers: &[Subscriber],
    block_gas: Option<u64>,
) -> Result<Option<String>> {
    let limits = || subscribers.iter().map(|each| each.gas_limit);
    let warning = |nodes| Demand::of(&view.post.config, nodes, limits()).warning(block_gas);
    Ok(match warning(view.post.config.params.max_nodes) {
        None => None,
        Some(_) => warning(view.members()?),
    })
}
