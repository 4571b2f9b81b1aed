//! The gas limit of a message.
//!
//! A chain simulates in its latest block, so a message for a window's first block cannot be
//! simulated: the window is not open yet. `settle` can be, and it does all that every message does.
//! The rest is an allowance, and a [reserve](crate::notice_gas) for each subscriber that may be
//! called. The limit is kept tight because blocks fill by gas asked for, and an alert that does not
//! fit in its window is slashed like silence.

use lookout_api::ExecuteMsg;
use lookout_api::commitment::Action as Vote;
use lookout_api::config::Rules;
use lookout_api::event::Event;
use lookout_api::limits::MAX_SUBSCRIBERS;
use lookout_game::Window;
use tracing::warn;

use super::form::Form;
use super::view::View;
use super::{Link, Result, WatchError, windows};
use crate::capacity::EVIDENCE_BYTE_GAS;
use crate::chain::ChainError;
use crate::notice_gas::{self, FAIL_SAFES, FAILURE_GAS};

/// The most that a message takes with all that it settles, apart from seats, evidence and subscribers.
const MESSAGE_GAS: u64 = 300_000;
/// Verifying an attestation.
const ATTESTATION_GAS: u64 = 900_000;
/// Storing a commitment or marking it revealed.
const BALLOT_GAS: u64 = 30_000;
/// Settling, for each seat.
pub(super) const SEAT_GAS: u64 = 100;
/// Keeping a notice for a retry, for the most subscribers there can be.
const HOLDING_GAS: u64 = 8_000 * MAX_SUBSCRIBERS as u64;

/// What a message does beyond `settle`.
#[derive(Clone, Copy)]
pub(super) enum Work {
    /// It records a ballot.
    Ballot,
    /// It may have evidence judged, and calls no subscriber beyond what `settle` does.
    Judge { evidence_bytes: usize },
    /// It may have evidence judged or a further round settled, and so call the subscribers.
    MayAlert { evidence_bytes: usize },
}

#[derive(Clone, Copy)]
pub(super) struct Gas {
    pub limit: u64,
    /// Whether part of the limit is kept for subscribers.
    pub is_for_subscribers: bool,
}

/// What a message is expected to do.
pub(super) struct Trial {
    pub gas: Gas,
    pub is_simulated: bool,
    /// The protocol's own.
    pub events: Vec<Event>,
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub extra_gas: u64,
    /// A transaction that asks for more is refused.
    pub block_gas: Option<u64>,
    /// Whether the last try ran out of gas, so that this one asks for all it may need.
    pub is_generous: bool,
    pub form: Form,
    /// As of the last block that the watcher looked at.
    pub has_subscribers: bool,
}

impl Budget {
    pub fn new(link: &impl Link, extra_gas: u64) -> Self {
        Self {
            extra_gas,
            // The sentry asks again after the first block.
            block_gas: link.block_gas_limit().ok().flatten(),
            is_generous: false,
            form: Form::Plain,
            has_subscribers: true,
        }
    }

    pub fn in_form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    pub fn generous_if(self, is_generous: bool) -> Self {
        Self {
            is_generous,
            ..self
        }
    }

    /// For a message that must land in `window`.
    pub fn for_duty(
        self,
        view: &mut View<impl Link>,
        msg: &ExecuteMsg,
        work: Work,
        window: Window,
    ) -> Result<Gas> {
        let Trial {
            gas: settling,
            events,
            ..
        } = self.estimate(view, &ExecuteMsg::Settle {})?;
        let is_notice = |event: &&Event| matches!(event, Event::Alerted { .. });
        let work = match work {
            // One more round cannot add to the most that can be due.
            Work::MayAlert { evidence_bytes }
                if events.iter().filter(is_notice).count() as u64 >= FAIL_SAFES =>
            {
                Work::Judge { evidence_bytes }
            }
            work => work,
        };
        let allowance = self.allowance(view, work)?;
        let mut limit = settling.limit.saturating_add(allowance.limit);
        if window.contains(view.height) {
            limit = limit.max(self.estimate(view, msg)?.gas.limit);
        }
        if self.is_generous {
            // The endpoint may have made its simulation up.
            limit = limit.max(self.most_own_gas(view, msg).saturating_add(allowance.limit));
        }
        Ok(Gas {
            limit: self.within_a_block(limit),
            is_for_subscribers: settling.is_for_subscribers || allowance.is_for_subscribers,
        })
    }

    /// As [`Self::try_out`], for a message that must go out. A subscriber can make a simulation too
    /// large or too slow for the endpoint, so only the contract's refusal stops it.
    pub fn estimate(self, view: &mut View<impl Link>, msg: &ExecuteMsg) -> Result<Trial> {
        match self.try_out(view, msg) {
            Err(error) if !is_refusal(&error) => warn!(reason = %error, "the simulation failed"),
            outcome => return outcome,
        }
        let subscribers = view.subscribers()?;
        let notices = match self.form {
            Form::Plain => self.notices(view, msg)?,
            Form::WithoutNotices => 0,
        };
        let reserve = notice_gas::for_one_notice(&subscribers)
            .saturating_mul(notices)
            .saturating_add(notice_gas::for_retry(msg, &subscribers));
        Ok(Trial {
            gas: self.with_reserve(view, self.most_own_gas(view, msg), reserve),
            is_simulated: false,
            events: Vec::new(),
        })
    }

    pub fn try_out(self, view: &mut View<impl Link>, msg: &ExecuteMsg) -> Result<Trial> {
        let contract = view.post.contract.as_str();
        let simulation = match self.must_not_wait(view, msg) {
            true => self.form.simulate_briefly(view, msg)?,
            false => self.form.simulate(view, msg)?,
        };
        let events = Vec::from_iter(notice_gas::events_of(&simulation, contract));
        // A quiet simulation spares the query.
        let reserve = match self.form {
            _ if events.is_empty() => 0,
            Form::Plain => {
                notice_gas::for_simulation(msg, &simulation, contract, &view.subscribers()?)
            }
            Form::WithoutNotices => notice_gas::for_retry(msg, &view.subscribers()?),
        };
        // The subscribers took between none of the reserve and all of it. To count what they took
        // beside the reserve lets them double the limit, and is right only for a costly validator.
        let used = simulation.gas_used;
        let own = (self.most_own_gas(view, msg)).clamp(used.saturating_sub(reserve), used);
        let mut gas = self.with_reserve(view, own, reserve);
        let doubled = self.with_reserve(view, used, reserve).limit;
        gas.limit = gas.limit.max(doubled.min(self.leeway(view, msg)));
        Ok(Trial {
            gas,
            is_simulated: true,
            events,
        })
    }

    /// Whether a subscriber could stall the simulation. After running out of gas it is waited for all the
    /// same, as nothing else tells what a costly validator takes.
    fn must_not_wait(self, view: &View<impl Link>, msg: &ExecuteMsg) -> bool {
        let is_needed = self.is_generous && evidence_bytes(msg).is_some();
        self.has_subscribers
            && self.form.may_call_subscribers(&view.post.config.rules, msg)
            && !is_needed
    }

    /// A bound on what `msg` takes apart from the subscribers.
    fn most_own_gas(self, view: &View<impl Link>, msg: &ExecuteMsg) -> u64 {
        let work = match (msg, evidence_bytes(msg)) {
            (ExecuteMsg::RegisterEnclave { .. }, _) => ATTESTATION_GAS,
            (_, Some(bytes)) => self.judging(bytes),
            (_, None) => 0,
        };
        let holding = match self.form {
            Form::Plain => 0,
            Form::WithoutNotices => HOLDING_GAS,
        };
        work.saturating_add(MESSAGE_GAS + FAIL_SAFES * (seats_gas(view) + holding))
    }

    /// The most that `msg` may ask for in case its validator is costly. Until it has run out of gas,
    /// that is the node's share of a block, which crowds nobody out.
    fn leeway(self, view: &View<impl Link>, msg: &ExecuteMsg) -> u64 {
        let config = &view.post.config;
        let senders = match config.rules {
            Rules::Sequential(_) => 1,
            Rules::Lockstep(_) | Rules::CommitReveal(_) => config.params.max_nodes.max(1),
        };
        match (self.is_generous, evidence_bytes(msg)) {
            (true, _) => u64::MAX,
            (false, Some(_)) => (self.block_gas).map_or(u64::MAX, |gas| gas / u64::from(senders)),
            (false, None) => 0,
        }
    }

    /// How many notices to allow for without a simulation.
    fn notices(self, view: &View<impl Link>, msg: &ExecuteMsg) -> Result<u64> {
        // The node's own commit has settled the rounds before a reveal.
        if matches!(msg, ExecuteMsg::Alert { .. } | ExecuteMsg::Reveal { .. }) {
            return Ok(evidence_bytes(msg).is_some().into());
        }
        let Rules::CommitReveal(rules) = &view.post.config.rules else {
            return Ok(0);
        };
        // Without a gap, a round's first commit has the second in its allowance.
        if matches!(msg, ExecuteMsg::Settle {}) && windows::will_settle(view, rules) {
            return Ok(1);
        }
        // A second fail-safe is due only after a whole round without a transaction.
        Ok(if view.has_commit_since(view.last_round())? {
            1
        } else {
            FAIL_SAFES
        })
    }

    fn allowance(self, view: &View<impl Link>, work: Work) -> Result<Gas> {
        let (own, reserve) = match work {
            Work::Ballot => (BALLOT_GAS, 0),
            Work::Judge { evidence_bytes } | Work::MayAlert { evidence_bytes }
                if self.form == Form::WithoutNotices =>
            {
                (self.judging(evidence_bytes), 0)
            }
            Work::Judge { evidence_bytes } if !self.is_generous => {
                (self.judging(evidence_bytes), 0)
            }
            Work::Judge { evidence_bytes } | Work::MayAlert { evidence_bytes } => {
                (self.judging(evidence_bytes), due_notice(view)?)
            }
        };
        // `extra_gas` has room for one subscriber's failure, or for keeping every notice.
        let work = own.saturating_add(reserve.saturating_sub(FAILURE_GAS));
        Ok(Gas {
            limit: work.saturating_add(seats_gas(view)),
            is_for_subscribers: reserve > 0,
        })
    }

    pub fn judging(self, evidence_bytes: usize) -> u64 {
        (self.extra_gas).saturating_add(EVIDENCE_BYTE_GAS * evidence_bytes as u64)
    }

    fn with_reserve(self, view: &View<impl Link>, own: u64, reserve: u64) -> Gas {
        Gas {
            limit: self.within_a_block(view.link.with_margin(own).saturating_add(reserve)),
            is_for_subscribers: reserve > 0,
        }
    }

    pub fn within_a_block(self, gas: u64) -> u64 {
        gas.min(self.block_gas.unwrap_or(u64::MAX))
    }
}

fn seats_gas(view: &View<impl Link>) -> u64 {
    SEAT_GAS * u64::from(view.post.config.params.max_nodes)
}

/// The gas for the notice of the next block's round, unless it has gone out.
fn due_notice(view: &View<impl Link>) -> Result<u64> {
    let current = view.round()?;
    match current.alerted && view.next_height() < current.span.end {
        true => Ok(0),
        false => Ok(notice_gas::for_one_notice(&view.subscribers()?)),
    }
}

fn evidence_bytes(msg: &ExecuteMsg) -> Option<usize> {
    match msg {
        ExecuteMsg::Alert { evidence, .. }
        | ExecuteMsg::Reveal {
            action: Vote::Alert { evidence },
            ..
        } => Some(evidence.len()),
        _ => None,
    }
}

/// An endpoint caps the gas of a simulation, so running out of it says nothing of a transaction.
pub(super) fn is_refusal(error: &WatchError) -> bool {
    matches!(error, WatchError::Chain(ChainError::Refused { log, .. }) if !log.contains("out of gas"))
}
