//! One alert by hand, sent the way that a watcher sends it.

use std::fmt;
use std::time::{Duration, Instant};

use cosmwasm_std::Binary;
use lookout_api::response::{CheckAlertResponse, RefusalCode};
use lookout_game::{Round, Window};

use super::duty::{self, Desk};
use super::evidence::Candidates;
use super::form::Form;
use super::gas::Budget;
use super::live::Wire;
use super::monitor::{Metrics, Outcome};
use super::outbox::{Action, Ending, Outbox};
use super::view::View;
use super::{Link, Live, Result, WatchError, windows};
use crate::chain::Receipt;
use crate::config::KeySource;

/// Short against any block time, as a window may be one block long.
const POLL: Duration = Duration::from_millis(50);
/// This round's window may be over, and the next round may open too soon after the onset.
const ROUNDS_TRIED: u64 = 3;
/// The second goes without notices, or with more gas.
const PAID_TRIES: u32 = 2;

/// An alert for the node's next window, in lockstep or sequential.
#[non_exhaustive]
pub struct AlertByHand {
    pub contract: String,
    pub evidence: Binary,
    /// The node that a hot key acts for.
    pub node: Option<String>,
    pub vrf_key: Option<KeySource>,
    /// As in the `[watch]` table.
    pub extra_gas: u64,
    /// It gives up, with nothing sent, if the window has not opened by then.
    pub wait: Duration,
}

/// The window that an alert waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Awaited {
    pub round: Round,
    pub window: Window,
}

/// An alert that has landed.
#[non_exhaustive]
pub struct Alerted {
    pub receipt: Receipt,
    /// Whether it left the subscribers' notices for a retry.
    pub is_without_notices: bool,
}

impl AlertByHand {
    pub fn new(contract: &str, evidence: Binary, extra_gas: u64, wait: Duration) -> Self {
        Self {
            contract: contract.into(),
            evidence,
            node: None,
            vrf_key: None,
            extra_gas,
            wait,
        }
    }

    /// Returns once it has landed. `tell` hears of each window that is waited for, with the height.
    pub fn send(&self, link: Live, mut tell: impl FnMut(u64, Awaited)) -> Result<Alerted> {
        let (patience, place) = (
            link.config.confirm_timeout(),
            (&*self.contract, self.node.as_deref()),
        );
        let (mut wire, mut post) = Wire::open(link, place, false, POLL)?;
        post.equip(self.vrf_key.as_ref())?;
        let mut errand = Errand::new(self, &wire);
        let mut height = 0;
        loop {
            let next = wire.network.require_block(height, patience);
            height = next.map_err(|error| errand.explain(error.into()))?;
            let mut view = View::new(&mut wire, &post, height);
            if let Some(alerted) = errand.step(&mut view, &mut tell)? {
                return Ok(alerted);
            }
        }
    }
}

struct Errand<'a> {
    alert: &'a AlertByHand,
    candidates: Candidates,
    outbox: Outbox,
    started: Instant,
    awaited: Option<Awaited>,
    paid_tries: u32,
    /// What became of the last try.
    failure: Option<WatchError>,
}

impl<'a> Errand<'a> {
    fn new(alert: &'a AlertByHand, wire: &Wire) -> Self {
        let mut candidates = Candidates::default();
        candidates.offer(alert.evidence.clone(), 0, 0);
        Self {
            alert,
            candidates,
            outbox: Outbox::new(Budget::new(wire, alert.extra_gas), Metrics::default()),
            started: Instant::now(),
            awaited: None,
            paid_tries: 0,
            failure: None,
        }
    }

    fn step(
        &mut self,
        view: &mut View<Wire>,
        tell: impl FnMut(u64, Awaited),
    ) -> Result<Option<Alerted>> {
        let ending = match self.outbox.follow_up(view) {
            Ok(mut endings) => endings.pop(),
            // While a transaction may land, an endpoint's trouble is waited out.
            Err(_) if self.outbox.awaits(Action::Alert, view) => None,
            Err(error) => return Err(self.explain(error)),
        };
        if let Some(ending) = ending
            && let Some(alerted) = self.conclude(view, ending)?
        {
            return Ok(Some(alerted));
        }
        if self.outbox.hash_of(Action::Alert).is_none() {
            self.await_turn(view, tell)?;
        }
        let desk = Desk {
            candidates: &self.candidates,
            outbox: &mut self.outbox,
            booth: None,
        };
        match duty::perform(view, desk) {
            Err(error) if self.outbox.hash_of(Action::Alert).is_none() => Err(error),
            _ => Ok(None),
        }
    }

    /// Asks again after each block: the roster, and with it a slot, may have changed, or the incident paid.
    fn await_turn(
        &mut self,
        view: &mut View<Wire>,
        mut tell: impl FnMut(u64, Awaited),
    ) -> Result<()> {
        let turn = next_turn(view, &self.alert.evidence);
        let turn = turn.map_err(|error| self.failure.take().unwrap_or(error))?;
        let is_new = self.awaited.replace(turn) != Some(turn);
        if let Some(missed) =
            (self.failure).take_if(|it| is_new && matches!(it, WatchError::MissedWindow { .. }))
        {
            return Err(missed);
        }
        if is_new {
            // Better to hear of an empty account before the wait than after it.
            view.link.rpc().account(view.link.address())?;
        }
        if turn.window.contains(view.next_height()) {
            return Ok(());
        }
        if is_new {
            tell(view.height, turn);
        }
        if self.started.elapsed() >= self.alert.wait && view.link.withdraw() {
            return Err(self.failure.take().unwrap_or(WatchError::NotInTime {
                seconds: self.alert.wait.as_secs(),
                height: view.height,
                turn: turn.to_string(),
            }));
        }
        Ok(())
    }

    /// `None` if there is another try.
    fn conclude(&mut self, view: &View<Wire>, ending: Ending) -> Result<Option<Alerted>> {
        let hash = ending.tx.hash.clone();
        if matches!(ending.outcome, Outcome::Dropped) {
            self.failure = Some(WatchError::MissedWindow { hash });
            return Ok(None);
        }
        let first = self.awaited.map_or(view.height, |it| it.window.start);
        let receipt = view.link.trace(
            &ending.tx,
            first..=view.height.min(ending.tx.timeout_height),
        );
        let reason = match (receipt, ending.outcome) {
            (Ok(Some(receipt)), _) if receipt.code == 0 => {
                return Ok(Some(Alerted {
                    receipt,
                    is_without_notices: ending.form == Form::WithoutNotices,
                }));
            }
            (Ok(Some(receipt)), _) => receipt.log,
            (_, Outcome::Landed) => {
                let reason =
                    "the contract shows the alert, and no endpoint gives its receipt".into();
                return Err(WatchError::FateUnknown { hash, reason });
            }
            _ => "another transaction took its sequence, or it has no receipt".into(),
        };
        let failure = WatchError::AlertFailed { hash, reason };
        self.paid_tries += 1;
        if self.paid_tries == PAID_TRIES {
            return Err(failure);
        }
        self.failure = Some(failure);
        Ok(None)
    }

    /// Once a transaction may be in a mempool, every error names its hash.
    fn explain(&self, error: WatchError) -> WatchError {
        match self.outbox.hash_of(Action::Alert) {
            Some(hash) => WatchError::FateUnknown {
                hash: hash.into(),
                reason: error.to_string(),
            },
            None => error,
        }
    }
}

/// The first window for which `check_alert` accepts the evidence, or else the contract's reason.
fn next_turn(view: &mut View<impl Link>, evidence: &Binary) -> Result<Awaited> {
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
