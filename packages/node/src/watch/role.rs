//! Whether the watcher runs a node, or with no stake only reports to guardians.

use cosmwasm_std::Addr;

use super::chores::has_a_guardian;
use super::enclave::Keeper;
use super::monitor::Standing;
use super::view::View;
use super::{Link, Post, Result, WatchConfig, WatchError, WatchOptions};
use crate::vrf_key::VrfKeyError;

/// How often a key without a stake looks for a node that counts on its key.
const SURVEY_BLOCKS: u64 = 20;

#[derive(Default)]
pub(super) struct Role {
    /// What the config would need for a duty: the `vrf` order's key, or an enclave.
    lack: Option<WatchError>,
    /// A node whose hot key this is, though the config does not say so.
    neglected: Option<Addr>,
    next_survey: u64,
}

impl Role {
    /// Readies `post` and the enclave for duty. Only a reporter may do without what that takes.
    pub fn equip(
        link: &mut impl Link,
        post: &mut Post,
        (config, options): (&WatchConfig, &WatchOptions),
        height: u64,
    ) -> Result<(Self, Option<Keeper>)> {
        let lack = match post
            .equip(config.vrf_key.as_ref())
            .and_then(|()| Keeper::new(post, config))
        {
            Ok(keeper) => return Ok((Self::default(), keeper)),
            Err(lack @ (WatchError::VrfKey(VrfKeyError::Missing) | WatchError::EnclaveMissing)) => {
                lack
            }
            Err(error) => return Err(error),
        };
        if !is_reporter(&View::new(link, post, height), options)? {
            return Err(lack);
        }
        let role = Self {
            lack: Some(lack),
            ..Self::default()
        };
        Ok((role, None))
    }

    pub fn lack(&self) -> Option<&WatchError> {
        self.lack.as_ref()
    }

    /// What is wrong with the seat. A reporter needs none, unless a node counts on its key.
    pub fn seat(
        &mut self,
        view: &View<impl Link>,
        standing: &Standing,
        is_reporter: bool,
    ) -> Result<Result<(), String>> {
        if let (Some(lack), Some(_)) = (&self.lack, standing.seat_number()) {
            return Ok(Err(format!(
                "the node has a seat, and no duty is done: {lack}"
            )));
        }
        Ok(match (&standing.node, is_reporter) {
            (Some(_), _) => standing.seat(),
            (None, true) => self.neglect(view)?,
            (None, false) => self.neglect(view)?.and(standing.seat()),
        })
    }

    /// Names a node that counts on this key, though the config does not say so.
    pub fn neglect(&mut self, view: &View<impl Link>) -> Result<Result<(), String>> {
        if view.height >= self.next_survey && !view.is_hot_key() {
            self.neglected = view.node_signed_for()?;
            self.next_survey = view.height.saturating_add(SURVEY_BLOCKS);
        }
        Ok(self.neglected.as_ref().map_or(Ok(()), |node| {
            Err(format!(
                "this is the hot key of {node}, whose duty is not done; set `node` in the config file"
            ))
        }))
    }
}

/// Whether the key has no stake, acts for no node, and has a guardian to report to.
pub(super) fn is_reporter(view: &View<impl Link>, options: &WatchOptions) -> Result<bool> {
    let is_free = options.reporting.enabled && !view.is_hot_key() && view.node()?.is_none();
    Ok(is_free && has_a_guardian(view)?)
}
