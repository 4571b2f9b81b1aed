//! What the watcher has to tell its runner.

use cosmwasm_std::Uint128;
use lookout_api::subscriber::Cause;
use serde::{Deserialize, Serialize};

/// A kind of message, as `events` in a config file names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Event {
    Alert,
    Slashed,
    LowStake,
    LowFeeBalance,
    Undelivered,
    AtRisk,
    ActionFailed,
    Unhealthy,
    Recovered,
    /// Every receiver gets it.
    #[serde(skip_deserializing)]
    Test,
}

/// Any string in one may have been chosen by a stranger, through a contract or an endpoint.
#[derive(Clone, Serialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub(in crate::watch) enum Message {
    Alert {
        round: u64,
        height: u64,
        cause: Cause,
        incident: Option<String>,
    },
    Slashed {
        round: u64,
        amount: Uint128,
    },
    LowStake {
        stake: Uint128,
        penalties_left: u32,
    },
    LowFeeBalance {
        address: String,
        balance: Uint128,
        minimum: Uint128,
    },
    Undelivered {
        round: u64,
        subscriber: String,
    },
    AtRisk {
        reason: String,
    },
    ActionFailed {
        guardian: String,
        incident: String,
        action: String,
    },
    Unhealthy {
        reason: String,
    },
    Recovered {},
    Test {},
}

impl Message {
    pub fn text(&self) -> String {
        self.text_in(|amount| amount.to_string())
    }

    /// As [`Self::text`], with each amount as `show` writes it.
    pub(crate) fn text_in(&self, show: impl Fn(u128) -> String) -> String {
        let show = |amount: &Uint128| show(amount.u128());
        match self {
            Self::Alert {
                round, incident, ..
            } => {
                let what = incident.as_deref().unwrap_or("missing reveals");
                format!("round {round} raised an alert: {what}")
            }
            Self::Slashed { round, amount } => {
                format!("the node paid {} in round {round}", show(amount))
            }
            Self::LowStake {
                stake,
                penalties_left,
            } => format!(
                "the stake of {} is low; penalties left: {penalties_left}",
                show(stake)
            ),
            Self::LowFeeBalance {
                address,
                balance,
                minimum,
            } => format!(
                "{address} has {} for fees, less than {}",
                show(balance),
                show(minimum)
            ),
            Self::Undelivered { round, subscriber } => {
                format!("{subscriber} has not taken the notice of round {round}, even on a retry")
            }
            Self::AtRisk { reason } => format!("the stake is at risk: {reason}"),
            Self::ActionFailed {
                guardian,
                incident,
                action,
            } => format!("guardian {guardian} cannot run {action} for {incident}, even on a retry"),
            Self::Unhealthy { reason } => format!("the watcher is unhealthy: {reason}"),
            Self::Recovered {} => "the watcher is healthy again".into(),
            Self::Test {} => "this is a test, and needs no action".into(),
        }
    }

    pub(super) fn event(&self) -> Event {
        match self {
            Self::Alert { .. } => Event::Alert,
            Self::Slashed { .. } => Event::Slashed,
            Self::LowStake { .. } => Event::LowStake,
            Self::LowFeeBalance { .. } => Event::LowFeeBalance,
            Self::Undelivered { .. } => Event::Undelivered,
            Self::AtRisk { .. } => Event::AtRisk,
            Self::ActionFailed { .. } => Event::ActionFailed,
            Self::Unhealthy { .. } => Event::Unhealthy,
            Self::Recovered {} => Event::Recovered,
            Self::Test {} => Event::Test,
        }
    }
}
