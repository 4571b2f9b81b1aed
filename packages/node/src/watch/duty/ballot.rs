//! Commit-reveal: a commit and a reveal in every round, whether or not anything is wrong.

use cosmwasm_std::Binary;
use lookout_api::ExecuteMsg;
use lookout_api::commitment::Action as Vote;
use lookout_api::config::CommitRevealRules;
use lookout_api::response::{CheckAlertResponse, ConfigResponse, RefusalCode};
use lookout_game::{Round, Window};
use tracing::warn;

use super::opening::{Opening, Secret};
use crate::watch::enclave::Keeper;
use crate::watch::evidence::{Candidates, Choice};
use crate::watch::gas::Work;
use crate::watch::outbox::{Action, Duty, Outbox};
use crate::watch::state::StateDir;
use crate::watch::view::{LOOK_BLOCKS, View};
use crate::watch::{Link, Result, WatchError, windows};

/// A node that cannot tell what is true waits until this many blocks of the commit window are left.
const LAST_CHANCES: u64 = 2;

/// What a ballot takes beyond an alert.
pub(in crate::watch) struct Booth<'a> {
    /// Whether the evidence source gave an answer in this block.
    pub is_informed: bool,
    /// Whether the source is the chain, which is never late with its evidence once it has answered.
    pub reads_the_chain: bool,
    /// In attested mode.
    pub keeper: Option<&'a mut Keeper>,
    pub state: &'a StateDir,
}

pub fn cast(
    view: &mut View<impl Link>,
    (candidates, outbox): (&Candidates, &mut Outbox),
    booth: &mut Booth,
    rules: &CommitRevealRules,
    round: Round,
) -> Result<()> {
    let (commits, reveals) = windows::of(view.post.clock, rules, round)?;
    if commits.contains(view.next_height()) {
        commit(view, (candidates, outbox), booth, rules, commits)
    } else if reveals.contains(view.next_height()) {
        reveal(view, outbox, booth, rules, reveals)
    } else {
        Ok(())
    }
}

fn commit(
    view: &mut View<impl Link>,
    (candidates, outbox): (&Candidates, &mut Outbox),
    booth: &mut Booth,
    rules: &CommitRevealRules,
    window: Window,
) -> Result<()> {
    let round = view.next_round().unwrap_or_default();
    if let Some(round) = outbox.take_held_back() {
        Opening::set_aside(booth.state, round)?;
    }
    if outbox.has_in_hand(Action::Commit, view) || is_too_early(view, booth, rules) {
        return Ok(());
    }
    if !window.contains(view.height) {
        view.prefetch_pricing();
        view.prefetch_check(&Binary::default());
        candidates.prefetch_checks(view);
    }
    if view.commitment(round)?.is_some() || !view.is_on_duty()? {
        outbox.excuse(Action::Commit, view);
        return Ok(());
    }
    outbox.owe(Action::Commit, view, window);
    let opening = match saved_opening(booth, round, outbox.has_tried(Action::Commit, round))? {
        Some(opening) => opening,
        None => {
            let Some(vote) = decide(view, candidates, booth, window)? else {
                return Ok(());
            };
            let opening = match &mut booth.keeper {
                Some(keeper) => Opening::seal(view, keeper, round, vote, rules.commit_blocks)?,
                None => Opening::draw(view, round, vote, rules.commit_blocks)?,
            };
            opening.save(booth.state);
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
        work: commit_work(view, rules),
        window,
    };
    outbox.send_duty(view, duty)
}

/// A vote cannot be changed, so it is made ahead only where the last block cannot change it, and by one
/// block. None of this looks at the vote, or a commit's timing would betray it.
fn is_too_early(view: &View<impl Link>, booth: &Booth, rules: &CommitRevealRules) -> bool {
    let is_final =
        booth.is_informed && can_vote_ahead(&view.post.config, rules, booth.reads_the_chain);
    view.is_looking_ahead() && !(view.is_last_look() && is_final)
}

/// Whether a vote that is made one block before the last is always the right one. It is not if:
/// - an incident that counts can begin in the last block, or an outside source be late with one;
/// - the round before is still open, so that a reveal could pay the incident that the vote names;
/// - an enclave dates the seal, which would then not open from the window's last block.
pub(in crate::watch) fn can_vote_ahead(
    config: &ConfigResponse,
    rules: &CommitRevealRules,
    reads_the_chain: bool,
) -> bool {
    let has_notice = reads_the_chain && u64::from(config.params.notice_blocks) >= LOOK_BLOCKS;
    has_notice && windows::gap(rules) >= LOOK_BLOCKS && config.rules.attested().is_none()
}

/// A saved opening is not replaced, as its commit may be in a mempool and land at any time. The
/// exceptions are one that was lost with the enclave that sealed it, and one that cannot be read and
/// is not known to have been sent.
fn saved_opening(booth: &mut Booth, round: Round, is_sent: bool) -> Result<Option<Opening>> {
    let saved = match Opening::load(booth.state, round) {
        Err(_) if !is_sent => None,
        saved => saved?,
    };
    let Some(keeper) = &mut booth.keeper else {
        return Ok(saved);
    };
    let living = Secret::Enclave(keeper.public_key()?);
    Ok(saved.filter(|opening| opening.secret == living))
}

/// `None` to wait for better knowledge. At the last it is "no alert": being absent would raise the
/// fail-safe, and save the node nothing.
fn decide(
    view: &View<impl Link>,
    candidates: &Candidates,
    booth: &Booth,
    window: Window,
) -> Result<Option<Vote>> {
    let can_wait =
        view.is_looking_ahead() || view.next_height().saturating_add(LAST_CHANCES) < window.end;
    Ok(match candidates.choose(view, None) {
        Ok(Choice::Counts(evidence) | Choice::MayCount(evidence)) => Some(Vote::Alert { evidence }),
        Ok(Choice::Nothing) => (booth.is_informed || !can_wait).then_some(Vote::NoAlert {}),
        Err(error @ WatchError::WouldRefuse { .. }) if !can_wait => {
            warn!(reason = %error, "committing to no alert");
            Some(Vote::NoAlert {})
        }
        Err(error) => return Err(error),
    })
}

/// Where rounds follow each other without a gap, the first commit settles the round before, which
/// no simulation can show yet. The work never depends on the vote, or the gas limit would betray it.
fn commit_work(view: &View<impl Link>, rules: &CommitRevealRules) -> Work {
    match windows::will_settle(view, rules) {
        true => Work::MayAlert { evidence_bytes: 0 },
        false => Work::Ballot,
    }
}

fn reveal(
    view: &mut View<impl Link>,
    outbox: &mut Outbox,
    booth: &mut Booth,
    rules: &CommitRevealRules,
    window: Window,
) -> Result<()> {
    let round = view.next_round().unwrap_or_default();
    if outbox.has_in_hand(Action::Reveal, view) {
        return Ok(());
    }
    let Some(published) = view.commitment(round)?.filter(|each| !each.revealed) else {
        return Ok(());
    };
    outbox.owe(Action::Reveal, view, window);
    let opening = Opening::find(booth.state, round, &published.commitment)?.ok_or_else(|| {
        WatchError::OpeningLost {
            round: round.0,
            path: booth.state.path().into(),
        }
    })?;
    view.prefetch_pricing();
    let opens_at = published.height.saturating_add(rules.commit_blocks.into());
    let (nonce, signature) = match (opening.secret, &mut booth.keeper) {
        (Secret::Nonce(nonce), _) => (nonce, None),
        (Secret::Enclave(_), _) if view.height < opens_at => return Ok(()),
        (Secret::Enclave(_), keeper) => {
            let keeper = keeper.as_mut().ok_or(WatchError::EnclaveMissing)?;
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
    outbox.send_duty(view, duty)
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
