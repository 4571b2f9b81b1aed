//! What each protocol asks of a node before the next block, and what it will ask soon after.

mod alert;
mod ballot;
mod opening;

use lookout_api::config::Rules;
use lookout_game::Round;

pub(super) use self::ballot::{Booth, can_vote_ahead};
use super::evidence::Candidates;
use super::outbox::Outbox;
use super::view::{LOOK_BLOCKS, View};
use super::{Link, Result, windows};

/// What a duty works with.
pub(super) struct Desk<'a> {
    pub candidates: &'a Candidates,
    pub outbox: &'a mut Outbox,
    /// Without it, no ballot is cast.
    pub booth: Option<Booth<'a>>,
}

/// Sends what is due in the next block, and prepares what is due in the next window.
pub(super) fn perform(view: &mut View<impl Link>, mut desk: Desk) -> Result<()> {
    let sent = send(view, &mut desk);
    sent.and(prepare(view, &mut desk))
}

/// The first height after the view's whose step may decide a duty, going by the timetable alone.
pub(super) fn next_at_stake(view: &View<impl Link>, has_evidence: bool) -> Result<u64> {
    let is_voting = match (&view.post.config.rules, view.next_round()) {
        (Rules::CommitReveal(rules), Some(round)) => {
            let (_, reveals) = windows::of(view.post.clock, rules, round)?;
            !reveals.is_over(view.next_height())
        }
        _ => false,
    };
    let start = view.post.clock.start_of(following_round(view)?)?;
    Ok(match has_evidence || is_voting {
        true => view.height,
        false => start.saturating_sub(LOOK_BLOCKS),
    })
}

fn send(view: &mut View<impl Link>, desk: &mut Desk) -> Result<()> {
    let Some(round) = view.next_round() else {
        return Ok(());
    };
    match (&view.post.config.rules, &mut desk.booth) {
        (Rules::CommitReveal(rules), Some(booth)) => {
            ballot::cast(view, (desk.candidates, desk.outbox), booth, rules, round)
        }
        (Rules::CommitReveal(_), None) => Ok(()),
        _ => alert::raise(view, desk.candidates, desk.outbox, round),
    }
}

/// What was prepared before stands if this fails.
fn prepare(view: &mut View<impl Link>, desk: &mut Desk) -> Result<()> {
    if let Some(start) = next_opening(view, desk.candidates)? {
        send(&mut view.looking_at(start), desk)?;
    }
    desk.outbox.withdraw_stale(view);
    Ok(())
}

/// The first block of the node's next window, if that is soon but not the next block.
fn next_opening(view: &View<impl Link>, candidates: &Candidates) -> Result<Option<u64>> {
    let soon = view.next_height() + 1..=view.next_height() + view.link.lead_blocks();
    let (clock, mut starts) = (view.post.clock, Vec::new());
    for round in view
        .next_round()
        .into_iter()
        .chain([following_round(view)?])
    {
        if soon.is_empty() || clock.start_of(round)? > *soon.end() {
            break;
        }
        match &view.post.config.rules {
            Rules::CommitReveal(rules) => {
                let (commits, reveals) = windows::of(clock, rules, round)?;
                starts.extend([commits.start, reveals.start]);
            }
            _ if candidates.is_empty() => {}
            _ => starts.extend(windows::for_alert(view, round)?.map(|window| window.start)),
        }
    }
    Ok(starts.into_iter().find(|start| soon.contains(start)))
}

/// The first round that opens after the next block.
fn following_round(view: &View<impl Link>) -> Result<Round> {
    Ok(view.next_round().map_or(Ok(Round(0)), Round::next)?)
}
