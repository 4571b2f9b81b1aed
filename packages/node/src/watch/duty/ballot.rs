//! Commit-reveal: a commit and a reveal in every round, whether or not anything is wrong.

use lookout_api::ExecuteMsg;
use lookout_api::commitment::Action as Vote;
use lookout_api::config::CommitRevealRules;
use lookout_api::response::{CheckAlertResponse, RefusalCode};
use lookout_game::{Round, Window};
use tracing::warn;

use super::Desk;
use super::opening::{Opening, Secret};
use crate::watch::evidence::Choice;
use crate::watch::gas::Work;
use crate::watch::outbox::{Action, Duty};
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError, windows};

/// A node that cannot tell what is true waits until this many blocks of the commit window are left.
const LAST_CHANCES: u64 = 2;

pub fn cast(
    view: &mut View<impl Link>,
    desk: Desk,
    rules: &CommitRevealRules,
    round: Round,
) -> Result<()> {
    let (commits, reveals) = windows::of(view.post.clock, rules, round)?;
    if commits.contains(view.next_height()) {
        commit(view, desk, rules, round, commits)
    } else if reveals.contains(view.next_height()) {
        reveal(view, desk, rules, round, reveals)
    } else {
        Ok(())
    }
}

fn commit(
    view: &mut View<impl Link>,
    mut desk: Desk,
    rules: &CommitRevealRules,
    round: Round,
    window: Window,
) -> Result<()> {
    let is_done = desk.outbox.awaits(Action::Commit, view) || view.commitment(round)?.is_some();
    if is_done || !view.is_on_duty()? {
        return Ok(());
    }
    let opening = match saved_opening(&mut desk, round)? {
        Some(opening) => opening,
        None => {
            let Some(vote) = decide(view, &desk, window)? else {
                return Ok(());
            };
            let opening = match desk.keeper {
                Some(keeper) => Opening::seal(view, keeper, round, vote, rules.commit_blocks)?,
                None => Opening::draw(view, round, vote, rules.commit_blocks)?,
            };
            opening.save(desk.state)?;
            opening
        }
    };
    let duty = Duty {
        action: Action::Commit,
        msg: ExecuteMsg::Commit {
            node: view.acting_for(),
            round: round.0,
            commitment: opening.commitment,
        },
        work: commit_work(view, rules, window),
        window,
    };
    desk.outbox.send_duty(view, duty)
}

/// A saved opening is not replaced, as its commit may be in a mempool and land at any time. The
/// exception is one that was lost with the enclave that sealed it.
fn saved_opening(desk: &mut Desk, round: Round) -> Result<Option<Opening>> {
    let saved = Opening::load(desk.state, round)?;
    let Some(keeper) = &mut desk.keeper else {
        return Ok(saved);
    };
    let living = Secret::Enclave(keeper.public_key()?);
    Ok(saved.filter(|opening| opening.secret == living))
}

/// `None` to wait for better knowledge. At the last it is "no alert": being absent would raise the
/// fail-safe, and save the node nothing.
fn decide(view: &View<impl Link>, desk: &Desk, window: Window) -> Result<Option<Vote>> {
    let can_wait = view.next_height().saturating_add(LAST_CHANCES) < window.end;
    Ok(match desk.candidates.choose(view) {
        Ok(Choice::Counts(evidence) | Choice::MayCount(evidence)) => Some(Vote::Alert { evidence }),
        Ok(Choice::Nothing) => (desk.is_informed || !can_wait).then_some(Vote::NoAlert {}),
        Err(error @ WatchError::WouldRefuse { .. }) if !can_wait => {
            warn!(reason = %error, "committing to no alert");
            Some(Vote::NoAlert {})
        }
        Err(error) => return Err(error),
    })
}

/// Where rounds follow each other without a gap, the first commit settles the round before, which
/// no simulation can show yet. The work never depends on the vote, or the gas limit would betray it.
fn commit_work(view: &View<impl Link>, rules: &CommitRevealRules, window: Window) -> Work {
    if windows::leave_a_gap(rules) || window.contains(view.height) {
        Work::Ballot
    } else {
        Work::MayAlert { evidence_bytes: 0 }
    }
}

fn reveal(
    view: &mut View<impl Link>,
    desk: Desk,
    rules: &CommitRevealRules,
    round: Round,
    window: Window,
) -> Result<()> {
    if desk.outbox.awaits(Action::Reveal, view) {
        return Ok(());
    }
    let Some(published) = view.commitment(round)?.filter(|each| !each.revealed) else {
        return Ok(());
    };
    let opening = Opening::load(desk.state, round)?
        .filter(|opening| opening.commitment == published.commitment)
        .ok_or_else(|| WatchError::OpeningLost {
            round: round.0,
            path: desk.state.path().into(),
        })?;
    let opens_at = published.height.saturating_add(rules.commit_blocks.into());
    let (nonce, signature) = match (opening.secret, desk.keeper) {
        (Secret::Nonce(nonce), _) => (nonce, None),
        (Secret::Enclave(_), _) if view.height < opens_at => return Ok(()),
        (Secret::Enclave(_), keeper) => {
            let keeper = keeper.ok_or(WatchError::EnclaveMissing)?;
            let unsealed = keeper.unseal(view, opening.commitment)?;
            (unsealed.nonce, Some(unsealed.signature))
        }
    };
    let duty = Duty {
        action: Action::Reveal,
        work: reveal_work(view, &opening.action, window)?,
        msg: ExecuteMsg::Reveal {
            node: view.acting_for(),
            action: opening.action,
            nonce,
            signature,
        },
        window,
    };
    desk.outbox.send_duty(view, duty)
}

/// Fails for evidence whose reveal would fail. Other refusals still complete the reveal.
fn reveal_work(view: &View<impl Link>, vote: &Vote, window: Window) -> Result<Work> {
    let Vote::Alert { evidence } = vote else {
        return Ok(Work::Ballot);
    };
    let evidence_bytes = evidence.len();
    let CheckAlertResponse::Refused { code, reason } = view.check_alert(evidence)? else {
        return Ok(Work::MayAlert { evidence_bytes });
    };
    match code {
        RefusalCode::BadEvidence => Err(WatchError::WouldRefuse {
            action: "reveal",
            reason,
        }),
        // It may count again by the time it lands, and no block would be left for a second try.
        RefusalCode::Lapsed if view.next_height().saturating_add(1) >= window.end => {
            Ok(Work::MayAlert { evidence_bytes })
        }
        // Such a reveal calls no subscriber, so their gas would crowd the whole window.
        RefusalCode::TooRecent | RefusalCode::Lapsed | RefusalCode::AlreadyPaid => {
            Ok(Work::Judge { evidence_bytes })
        }
        _ => Ok(Work::MayAlert { evidence_bytes }),
    }
}
