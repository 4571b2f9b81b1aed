//! What the watcher sends.

use cosmwasm_std::Addr;
use lookout_api::ExecuteMsg;
use lookout_game::Window;

use crate::watch::form::Form;
use crate::watch::gas::Work;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::watch) enum Action {
    Alert,
    Commit,
    Reveal,
    Register,
    Settle,
    Claim,
    RetryNotice,
    /// To a guardian. The number tells apart those that are sent for one block.
    Report(usize),
    Rerun(usize),
    /// To a state validator. A freeze is sent as this too.
    Advance,
    /// To a payroll.
    CheckIn,
    Collect,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Alert => "alert",
            Self::Commit => "commit",
            Self::Reveal => "reveal",
            Self::Register => "register",
            Self::Settle => "settle",
            Self::Claim => "claim",
            Self::RetryNotice => "retry_notice",
            Self::Report(_) => "report",
            Self::Rerun(_) => "retry_action",
            Self::Advance => "advance",
            Self::CheckIn => "check_in",
            Self::Collect => "collect",
        }
    }

    pub fn is_duty(self) -> bool {
        matches!(self, Self::Alert | Self::Commit | Self::Reveal)
    }
}

/// A message that counts only within a window.
pub(in crate::watch) struct Duty {
    pub action: Action,
    pub msg: ExecuteMsg,
    pub work: Work,
    pub window: Window,
}

/// A message, and whom it is for.
pub(in crate::watch) enum Letter {
    Protocol(ExecuteMsg, Form),
    Guardian(Addr, lookout_guardian::msg::ExecuteMsg),
    Payroll(String, lookout_payroll::msg::ExecuteMsg),
    Validator(lookout_state_validator::msg::ExecuteMsg),
}
