//! A duty that is signed ahead of its block.

use lookout_api::ExecuteMsg;
use lookout_game::{Round, Window};

use super::{Action, Duty};
use crate::watch::form::Form;
use crate::watch::pricing::Terms;

/// Two simulations of the same work differ by less than this, which their margin covers.
const GAS_NOISE: u64 = 10_000;

pub(super) struct Prepared {
    pub action: Action,
    pub msg: ExecuteMsg,
    pub round: Round,
    pub window: Window,
    pub form: Form,
    pub gas_limit: u64,
    pub stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// With the last height at which it was found to be due.
    Waiting(u64),
    /// In the step of the block before its window, until the duty has been worked out again.
    Sent,
}

impl Prepared {
    /// Whether it does all that a transaction on `terms` would.
    pub fn will_do(&self, duty: &Duty, terms: &Terms) -> bool {
        let is_safe = self.form == Form::WithoutNotices || terms.form == Form::Plain;
        let has_gas = self.gas_limit.saturating_add(GAS_NOISE) >= terms.gas.limit;
        self.msg == duty.msg && is_safe && has_gas
    }
}
