//! Where commit-reveal's windows lie in a round.

use lookout_api::config::CommitRevealRules;
use lookout_game::{Clock, Round, Window};

use super::Result;

/// The commit window and the reveal window.
pub(super) fn of(
    clock: Clock,
    rules: &CommitRevealRules,
    round: Round,
) -> Result<(Window, Window)> {
    let commits = clock.opening(round, rules.commit_blocks.into())?;
    Ok((commits, commits.then(rules.reveal_blocks.into())?))
}

/// Whether idle blocks follow the reveals. If not, a round's first commit settles the round before.
pub(super) fn leave_a_gap(rules: &CommitRevealRules) -> bool {
    rules.commit_blocks.saturating_add(rules.reveal_blocks) < rules.period_blocks
}
