//! Finding the next window in which a node's evidence would count.

use std::fmt;

use cosmwasm_std::Binary;
use lookout_api::response::{CheckAlertResponse, RefusalCode};
use lookout_game::{Round, Window};

use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError, windows};

/// This round's window may be over, and the next round may open too soon after the onset.
const ROUNDS_TRIED: u64 = 3;

/// The window that an alert waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Awaited {
    pub round: Round,
    pub window: Window,
}

/// The first window for which `check_alert` accepts the evidence, or else the contract's reason.
pub(super) fn next_turn(view: &mut View<impl Link>, evidence: &Binary) -> Result<Awaited> {
    use RefusalCode::{NotOnDuty, TooRecent, WrongTime};
    let (first, next) = (view.next_round().unwrap_or_default(), view.next_height());
    let mut refusal = format!("{} is not on duty", view.post.node);
    for ahead in 0..ROUNDS_TRIED {
        let round = first.plus(ahead)?;
        let Some(window) = windows::for_alert(view, round)?.filter(|it| !it.is_over(next)) else {
            continue;
        };
        match view
            .looking_at(window.start.max(next))
            .check_alert(evidence)?
        {
            CheckAlertResponse::Accepted { .. } => return Ok(Awaited { round, window }),
            CheckAlertResponse::Refused {
                code: NotOnDuty | TooRecent | WrongTime,
                reason,
            } => refusal = reason,
            CheckAlertResponse::Refused { reason, .. } => {
                return Err(WatchError::WouldNotCount(reason));
            }
        }
    }
    Err(WatchError::WouldNotCount(refusal))
}

impl fmt::Display for Awaited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (round, start) = (self.round, self.window.start);
        write!(f, "the window of round {round}, at height {start}")
    }
}
