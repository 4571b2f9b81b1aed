//! What is known of a deployment, whether it exists or is only planned. `None` means "not known", and
//! raises no finding.

use std::time::Duration;

use lookout_api::assessment::Assessment;
use lookout_api::config::{Params, Rules};
use lookout_guardian::response::ConfigResponse as GuardianConfig;
use lookout_node::config::GasPrice;
use lookout_node::units::Units;
use lookout_toolkit::guardian::Trial;

use crate::checksums::Checksums;
use crate::finding::Unchecked;
use crate::part::{Part, Role};
use crate::roster::Roster;
use crate::watch::{Checkpoint, Watch};

pub struct Facts {
    pub chain: Chain,
    pub protocol: Part,
    pub params: Params,
    /// Of `params.denom`.
    pub units: Units,
    pub rules: Rules,
    pub period_blocks: u64,
    pub start_height: Option<u64>,
    /// Whether anyone may take a seat.
    pub is_open: bool,
    pub owner: Option<String>,
    pub pool: Option<u128>,
    pub roster: Option<Roster>,
    pub resistance: Option<Assessment>,
    /// How large evidence is expected to be. Without it, `params.max_evidence_bytes` tells.
    pub evidence_bytes: Option<usize>,
    pub validator: Part,
    pub watch: Watch,
    /// In attested mode.
    pub verifier: Option<Verifier>,
    pub subscribers: Option<Vec<Subscriber>>,
    pub payroll: Option<Payroll>,
    /// The code that the user trusts.
    pub checksums: Option<Checksums>,
    pub unchecked: Vec<Unchecked>,
}

pub struct Chain {
    pub gas_price: GasPrice,
    pub height: Option<u64>,
    /// The latest block's time, in Unix seconds.
    pub now: Option<u64>,
    /// The median of the latest blocks.
    pub block_time: Option<Duration>,
    /// To the user's endpoint and back.
    pub round_trip: Option<Duration>,
    /// Also `None` if blocks have no limit.
    pub block_gas: Option<u64>,
    /// Whether there is any coin of the stakes' denomination.
    pub has_denom: Option<bool>,
}

#[derive(Default)]
pub struct Verifier {
    pub part: Part,
    pub has_hardware_root: Option<bool>,
    /// The one that the protocol names now.
    pub checkpoint: Option<Checkpoint>,
}

pub struct Subscriber {
    pub part: Part,
    pub gas_limit: u64,
    pub kind: SubscriberKind,
    /// Whose notices it takes, if it says so.
    pub protocol: Option<String>,
    /// Whether it has the message `lookout_alert`.
    pub takes_notices: Option<bool>,
    /// Why it failed a simulated notice.
    pub failure: Option<String>,
    /// What it used for one that it took.
    pub notice_gas: Option<u64>,
}

pub enum SubscriberKind {
    Guardian(Option<GuardianFacts>),
    Breaker,
    Other,
}

pub struct GuardianFacts {
    pub config: GuardianConfig,
    pub owner: Option<String>,
    /// Empty unless it was rehearsed.
    pub trials: Vec<Trial>,
}

pub struct Payroll {
    pub part: Part,
    /// Whose nodes it pays, if it exists.
    pub protocol: Option<String>,
    pub terms: Option<PayrollTerms>,
}

pub struct PayrollTerms {
    pub denom: String,
    pub wage: u128,
    pub epoch_blocks: u64,
    /// What is left for wages that nobody has earned yet.
    pub funds: u128,
}

impl Facts {
    /// With nothing known but the terms.
    pub fn new(params: Params, rules: Rules, period_blocks: u64, gas_price: GasPrice) -> Self {
        Self {
            chain: Chain {
                gas_price,
                height: None,
                now: None,
                block_time: None,
                round_trip: None,
                block_gas: None,
                has_denom: None,
            },
            protocol: Part::default(),
            units: Units::base(&params.denom),
            params,
            rules,
            period_blocks,
            start_height: None,
            is_open: false,
            owner: None,
            pool: None,
            roster: None,
            resistance: None,
            evidence_bytes: None,
            validator: Part::default(),
            watch: Watch::Unread,
            verifier: None,
            subscribers: None,
            payroll: None,
            checksums: None,
            unchecked: vec![],
        }
    }

    /// The protocol, and all that it trusts or calls.
    pub fn parts(&self) -> Vec<(Role, &Part)> {
        let mut parts = vec![
            (Role::Protocol, &self.protocol),
            (Role::Validator, &self.validator),
        ];
        parts.extend(self.watch.feed().map(|it| (Role::Feed, &*it.part)));
        parts.extend(self.verifier.iter().map(|it| (Role::Verifier, &it.part)));
        parts.extend(self.each_subscriber().map(|it| (it.role(), &it.part)));
        parts.extend(self.payroll.iter().map(|it| (Role::Payroll, &it.part)));
        parts
    }

    pub(crate) fn each_subscriber(&self) -> impl Iterator<Item = &Subscriber> {
        self.subscribers.iter().flatten()
    }

    /// The names of its code among the user's checksums; `None` if either is not known.
    pub(crate) fn listed_as(&self, part: &Part) -> Option<Vec<&str>> {
        Some(self.checksums.as_ref()?.names_of(part.checksum.as_ref()?))
    }

    /// Whether `named` is known to be another protocol than this one.
    pub(crate) fn is_foreign(&self, named: &str) -> bool {
        (self.protocol.address.as_deref()).is_some_and(|own| own != named)
    }

    pub(crate) fn coins(&self, amount: u128, denom: &str) -> String {
        match denom == self.units.denom() {
            true => self.units.show(amount),
            false => Units::base(denom).show(amount),
        }
    }

    /// In the denomination of stakes.
    pub(crate) fn stake_coins(&self, amount: u128) -> String {
        self.coins(amount, &self.params.denom)
    }
}

impl Subscriber {
    pub fn new(part: Part, gas_limit: u64, kind: SubscriberKind) -> Self {
        Self {
            part,
            gas_limit,
            kind,
            protocol: None,
            takes_notices: None,
            failure: None,
            notice_gas: None,
        }
    }

    pub(crate) fn guardian(&self) -> Option<&GuardianFacts> {
        match &self.kind {
            SubscriberKind::Guardian(guardian) => guardian.as_ref(),
            SubscriberKind::Breaker | SubscriberKind::Other => None,
        }
    }

    pub(crate) fn called(&self) -> String {
        self.part.called(self.role())
    }

    pub(crate) fn role(&self) -> Role {
        match self.kind {
            SubscriberKind::Guardian(_) => Role::Guardian,
            SubscriberKind::Breaker => Role::Breaker,
            SubscriberKind::Other => Role::Subscriber,
        }
    }
}

impl GuardianFacts {
    pub fn new(config: GuardianConfig) -> Self {
        Self {
            config,
            owner: None,
            trials: vec![],
        }
    }
}

impl Payroll {
    pub fn new(part: Part, terms: Option<PayrollTerms>) -> Self {
        Self {
            part,
            protocol: None,
            terms,
        }
    }
}
