//! Whether the node has a seat, stake and fees to go on with.

use lookout_api::response::{Node, NodeStatus, Subscriber};

use super::{Message, Metrics};
use crate::notice_gas;
use crate::watch::tariff::bare_payroll_gas;
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchConfig, WatchOptions};

/// About what an alert takes besides `extra_gas` and the subscribers.
const BASE_GAS: u64 = 200_000;
/// The fees of this many alerts are kept for duties. By default, a smaller balance is low.
const ALERTS_IN_RESERVE: u128 = 10;
/// Guardians and a payroll leave the fees of this much gas, if that is more. The owner could otherwise
/// lower the subscribers' limits, have a guardian take the rest, and raise them again.
const FLOOR_GAS: u64 = 20_000_000;
/// With a payroll, a balance is low while it still pays for this many check-ins.
const CHECK_INS_IN_RESERVE: u64 = 10;

#[derive(Clone, Copy)]
pub(in crate::watch) struct Limits {
    min_penalties: u32,
    min_fee_balance: Option<u128>,
    alert_gas: u64,
    has_payroll: bool,
}

impl Limits {
    pub fn new(config: &WatchConfig, options: &WatchOptions) -> Self {
        Self {
            min_penalties: config.min_penalties.get(),
            min_fee_balance: config.min_fee_balance.as_ref().map(|amount| amount.0),
            alert_gas: config.extra_gas.get().saturating_add(BASE_GAS),
            has_payroll: options.payroll.is_some(),
        }
    }
}

pub(in crate::watch) struct Standing {
    pub node: Option<Node>,
    pub subscribers: Vec<Subscriber>,
    pub fee_balance: u128,
    /// The most that one alert should take, and cost.
    pub alert_gas: u64,
    pub alert_fee: u128,
    /// What no guardian and no payroll may take from a node with a seat.
    pub fee_floor: u128,
    /// What a node with a payroll keeps above that: the fees of a report and of its next check-ins.
    pub wage_reserve: Option<u128>,
    key: String,
    limits: Limits,
}

impl Standing {
    pub fn read(view: &View<impl Link>, limits: Limits) -> Result<Self> {
        view.prefetch_standing();
        let (fee_balance, subscribers) = (view.link.fee_balance()?, view.subscribers()?);
        let alert_gas = (limits.alert_gas).saturating_add(notice_gas::for_one_notice(&subscribers));
        let alert_fee = view.link.fee(alert_gas);
        let check_in = (view.link).with_margin(bare_payroll_gas(view.post.config.params.max_nodes));
        let wage_gas = alert_gas.saturating_add(check_in.saturating_mul(CHECK_INS_IN_RESERVE));
        Ok(Self {
            subscribers,
            node: view.node()?,
            fee_balance,
            alert_gas,
            alert_fee,
            fee_floor: (view.link.fee(FLOOR_GAS)).max(alert_fee.saturating_mul(ALERTS_IN_RESERVE)),
            wage_reserve: limits.has_payroll.then(|| view.link.fee(wage_gas)),
            key: view.link.address().into(),
            limits,
        })
    }

    /// `None` if the node has no duty, now or in the next round.
    pub fn seat_number(&self) -> Option<u32> {
        self.node.as_ref()?.seat
    }

    pub fn seat(&self) -> Result<(), String> {
        let Some(node) = &self.node else {
            return Err("the node has no stake; run `lookout stake`".into());
        };
        self.signer()?;
        match node.status {
            NodeStatus::OffDuty => Err("the node is off duty; stake again, or withdraw".into()),
            NodeStatus::Joining | NodeStatus::OnDuty | NodeStatus::Leaving => Ok(()),
        }
    }

    /// Fails if the key may not act for the node.
    pub fn signer(&self) -> Result<(), String> {
        let key = &self.key;
        let allows =
            |node: &Node| (node.signer.iter().chain([&node.address])).any(|it| it.as_str() == key);
        match self.node.as_ref().is_none_or(allows) {
            true => Ok(()),
            false => Err(format!(
                "{key} is not the node's signer; run `lookout signer set {key}` with the node's key"
            )),
        }
    }

    pub fn fees(&self) -> Result<(), String> {
        self.fees_in(|amount| amount.to_string())
    }

    /// As [`Self::fees`], with each amount as `show` writes it.
    pub fn fees_in(&self, show: impl Fn(u128) -> String) -> Result<(), String> {
        if self.fee_balance >= self.alert_fee {
            return Ok(());
        }
        Err(format!(
            "{} has {} for fees, and an alert takes about {}",
            self.key,
            show(self.fee_balance),
            show(self.alert_fee)
        ))
    }

    pub fn low_stake(&self) -> Option<Message> {
        let node = self.node.as_ref()?;
        (node.penalties_left < self.limits.min_penalties).then_some(Message::LowStake {
            stake: node.stake,
            penalties_left: node.penalties_left,
        })
    }

    /// Whether the fees for duties are whole after paying `fee` for something else.
    pub fn can_spare(&self, fee: u128) -> bool {
        self.fee_balance.saturating_sub(fee) >= self.fee_reserve()
    }

    fn fee_reserve(&self) -> u128 {
        self.alert_fee.saturating_mul(ALERTS_IN_RESERVE)
    }

    pub fn low_fee_balance(&self) -> Option<Message> {
        let for_wages = self
            .wage_reserve
            .map(|it| it.saturating_add(self.fee_floor));
        let minimum = (self.limits.min_fee_balance.or(for_wages)).unwrap_or(self.fee_reserve());
        (self.fee_balance < minimum).then(|| Message::LowFeeBalance {
            address: self.key.clone(),
            balance: self.fee_balance.into(),
            minimum: minimum.into(),
        })
    }

    pub fn measure(&self, metrics: &Metrics) {
        let level = |of: fn(&Node) -> u128| self.node.as_ref().map_or(0, of) as f64;
        metrics.stake.set(level(|node| node.stake.u128()));
        metrics.rewards.set(level(|node| node.rewards.u128()));
        (metrics.penalties_left).set(level(|node| node.penalties_left.into()));
        metrics.fee_balance.set(self.fee_balance as f64);
    }
}
