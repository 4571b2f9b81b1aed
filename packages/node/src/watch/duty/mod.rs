//! What each protocol asks of a node before the next block.

mod alert;
mod ballot;
mod opening;

use lookout_api::config::Rules;

use super::enclave::Keeper;
use super::evidence::Candidates;
use super::outbox::Outbox;
use super::state::StateDir;
use super::view::View;
use super::{Link, Result};

/// What a duty works with.
pub(super) struct Desk<'a> {
    pub candidates: &'a Candidates,
    /// Whether the evidence source gave an answer in this block.
    pub is_informed: bool,
    /// In attested mode.
    pub keeper: Option<&'a mut Keeper>,
    pub outbox: &'a mut Outbox,
    pub state: &'a StateDir,
}

pub(super) fn perform(view: &mut View<impl Link>, desk: Desk) -> Result<()> {
    let Some(round) = view.next_round() else {
        return Ok(());
    };
    match &view.post.config.rules {
        Rules::Lockstep(rules) => alert::in_lockstep(view, desk, rules, round),
        Rules::Sequential(_) => alert::in_turn(view, desk, round),
        Rules::CommitReveal(rules) => ballot::cast(view, desk, rules, round),
    }
}
