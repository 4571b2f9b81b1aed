//! Whether a message calls the subscribers, or keeps their notices for a retry.
//!
//! A subscriber can make the chain panic, which fails the whole transaction, and can hide that from a
//! simulation. A message `without_notices` is out of its reach. The plain form tells subscribers
//! sooner, so a duty gets one try in it, which must leave time for a try in the other.

use lookout_api::config::Rules;
use lookout_api::{ExecuteMsg, ProtocolMsg};
use lookout_game::Window;

use super::Link;
use super::view::View;
use crate::chain::{ChainError, Simulation, Submitted};

/// Two blocks for a plain try, one in which the mempool lets go of it, and one for the next try.
pub(super) const TWO_TRIES_BLOCKS: u64 = 4;
/// How often a contract that does not take `without_notices` is asked again. It may be migrated.
const ASK_BLOCKS: u64 = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Plain,
    WithoutNotices,
}

impl Form {
    pub fn may_call_subscribers(self, rules: &Rules, msg: &ExecuteMsg) -> bool {
        match msg {
            ExecuteMsg::RetryNotice { .. } => true,
            _ if self == Self::WithoutNotices => false,
            ExecuteMsg::Alert { .. } => true,
            // Any message can raise a fail-safe.
            _ => matches!(rules, Rules::CommitReveal(_)),
        }
    }

    pub fn simulate(
        self,
        view: &mut View<impl Link>,
        msg: &ExecuteMsg,
    ) -> Result<Simulation, ChainError> {
        let contract = &view.post.contract;
        match self {
            Self::Plain => view.link.simulate(contract, msg),
            Self::WithoutNotices => view.link.simulate_other(contract, &self.wrap(msg)),
        }
    }

    pub fn simulate_briefly(
        self,
        view: &mut View<impl Link>,
        msg: &ExecuteMsg,
    ) -> Result<Simulation, ChainError> {
        (view.link).simulate_briefly(&view.post.contract, &self.wrap(msg), view.height)
    }

    pub fn submit(
        self,
        view: &mut View<impl Link>,
        msg: &ExecuteMsg,
        gas_limit: u64,
        last_height: u64,
    ) -> Result<Submitted, ChainError> {
        let (link, contract) = (&mut view.link, &view.post.contract);
        match self {
            Self::Plain => link.submit(contract, msg, gas_limit, last_height),
            Self::WithoutNotices => {
                link.submit_other(contract, &self.wrap(msg), gas_limit, last_height)
            }
        }
    }

    pub fn wrap(self, msg: &ExecuteMsg) -> ProtocolMsg {
        match self {
            Self::Plain => msg.clone().into(),
            Self::WithoutNotices => ProtocolMsg::without_notices(msg.clone()),
        }
    }
}

/// The last block that a plain try may wait for, or `None` if `window` has no time left for one.
/// Half of what is left is kept, as a subscriber that fails one node's try fails every node's.
pub(super) fn last_plain_height(view: &View<impl Link>, window: Window) -> Option<u64> {
    let left = window.end.saturating_sub(view.next_height());
    (left >= TWO_TRIES_BLOCKS).then(|| view.next_height().saturating_add(left / 2 - 1))
}

/// Finds out whether the contract and the link take `without_notices`.
#[derive(Default)]
pub(super) struct Support {
    is_known: bool,
    next_ask: u64,
}

impl Support {
    /// As [`Self::ask`], but a recent "no" stands.
    pub fn recall(&mut self, view: &mut View<impl Link>) -> bool {
        self.is_known || (view.height >= self.next_ask && self.ask(view))
    }

    pub fn ask(&mut self, view: &mut View<impl Link>) -> bool {
        let settle = ExecuteMsg::Settle {};
        if !self.is_known {
            match Form::WithoutNotices.simulate(view, &settle) {
                Ok(_) => self.is_known = true,
                Err(ChainError::Refused { .. } | ChainError::Encode { .. }) => {
                    self.next_ask = view.height.saturating_add(ASK_BLOCKS);
                }
                // The endpoint's trouble says nothing of the contract.
                Err(_) => {}
            }
        }
        self.is_known
    }
}
