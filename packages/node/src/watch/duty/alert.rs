//! Lockstep and sequential: one alert, in the node's window.

use lookout_api::ExecuteMsg;
use lookout_game::Round;

use crate::watch::evidence::{Candidates, Choice};
use crate::watch::gas::Work;
use crate::watch::outbox::{Action, Duty, Outbox};
use crate::watch::view::View;
use crate::watch::{Link, Result, windows};

pub fn raise(
    view: &mut View<impl Link>,
    candidates: &Candidates,
    outbox: &mut Outbox,
    round: Round,
) -> Result<()> {
    if candidates.is_empty() || outbox.has_in_hand(Action::Alert, view) {
        return Ok(());
    }
    let window = windows::for_alert(view, round)?;
    let Some(window) = window.filter(|window| window.contains(view.next_height())) else {
        outbox.excuse(Action::Alert, view);
        return Ok(());
    };
    if candidates.may_count() {
        view.prefetch_pricing();
    }
    let sent = match outbox.sent_unseen(Action::Alert, view) {
        Some(ExecuteMsg::Alert { evidence, .. }) => Some(evidence),
        _ => None,
    };
    let Choice::Counts(evidence) = candidates.choose(view, sent)? else {
        outbox.excuse(Action::Alert, view);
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
    outbox.send_duty(view, duty)
}
