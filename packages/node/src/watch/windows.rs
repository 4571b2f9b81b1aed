//! Where a node's windows lie in a round.

use lookout_api::config::{CommitRevealRules, Rules};
use lookout_game::{Clock, Round, Window};

use super::view::View;
use super::{Link, Result};

/// `None` if the node has no slot, or the protocol takes no plain alert.
pub(super) fn for_alert(view: &View<impl Link>, round: Round) -> Result<Option<Window>> {
    Ok(match &view.post.config.rules {
        Rules::Lockstep(rules) => Some(view.post.clock.opening(round, rules.window_blocks.into())?),
        Rules::Sequential(_) => view.slot(round)?,
        Rules::CommitReveal(_) => None,
    })
}

/// The commit window and the reveal window.
pub(super) fn of(
    clock: Clock,
    rules: &CommitRevealRules,
    round: Round,
) -> Result<(Window, Window)> {
    let commits = clock.opening(round, rules.commit_blocks.into())?;
    Ok((commits, commits.then(rules.reveal_blocks.into())?))
}

/// The idle blocks that follow the reveals.
pub(super) fn gap(rules: &CommitRevealRules) -> u64 {
    let busy = rules.commit_blocks.saturating_add(rules.reveal_blocks);
    rules.period_blocks.saturating_sub(busy).into()
}

/// Whether the next block opens a round, and may have to settle one that a simulation still finds open.
pub(super) fn will_settle(view: &View<impl Link>, rules: &CommitRevealRules) -> bool {
    view.is_opening() && gap(rules) == 0
}
