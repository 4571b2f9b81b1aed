//! Lockstep and sequential: one alert, in the node's window.

use lookout_api::ExecuteMsg;
use lookout_api::config::LockstepRules;
use lookout_game::{Round, Window};

use super::Desk;
use crate::watch::evidence::Choice;
use crate::watch::gas::Work;
use crate::watch::outbox::{Action, Duty};
use crate::watch::view::View;
use crate::watch::{Link, Result};

pub fn in_lockstep(
    view: &mut View<impl Link>,
    desk: Desk,
    rules: &LockstepRules,
    round: Round,
) -> Result<()> {
    let window = view.post.clock.opening(round, rules.window_blocks.into())?;
    alert(view, desk, round, window)
}

pub fn in_turn(view: &mut View<impl Link>, desk: Desk, round: Round) -> Result<()> {
    if desk.candidates.is_empty() {
        return Ok(());
    }
    (view.slot(round)?).map_or(Ok(()), |window| alert(view, desk, round, window))
}

fn alert(view: &mut View<impl Link>, desk: Desk, round: Round, window: Window) -> Result<()> {
    if !window.contains(view.next_height()) || desk.outbox.awaits(Action::Alert, view) {
        return Ok(());
    }
    let Choice::Counts(evidence) = desk.candidates.choose(view)? else {
        return Ok(());
    };
    let duty = Duty {
        action: Action::Alert,
        work: Work::MayAlert {
            evidence_bytes: evidence.len(),
        },
        msg: ExecuteMsg::Alert {
            node: view.acting_for(),
            evidence,
            vrf_proof: view.vrf_proof(round)?,
        },
        window,
    };
    desk.outbox.send_duty(view, duty)
}
