//! What `lookout verify` would find in a deployment that is only planned.

use std::fmt;

use anyhow::{Result, bail, ensure};
use lookout_node::chain::Rpc;
use lookout_node::config::ChainConfig;
use lookout_toolkit::contract::Contract;
use lookout_verify::facts::{Facts, Subscriber, SubscriberKind, Verifier};
use lookout_verify::watch::Watch;
use lookout_verify::{Code, Finding, Reader, Unchecked, findings};
use serde::Serialize;

use crate::bundled::Bundled;
use crate::part::Part;
use crate::plan::Plan;

/// The findings that `--json` gives among its `warnings` too. Programs stop on any warning, so a file
/// that draws none must go on drawing none, unless it cannot work.
const WARNINGS: [Code; 11] = [
    Code::ProtocolAdmin,
    Code::AttestedSlashAbsent,
    Code::DevelopmentRoot,
    Code::ShortPool,
    Code::LateSlots,
    Code::EvidenceMayLapse,
    Code::ShortNotice,
    Code::SubscriberGasImpossible,
    Code::SubscriberGasLow,
    Code::SubscriberDeaf,
    Code::FailSafeIgnored,
];
/// `--check` has these among its `warnings` only beside `attested_slash_absent`.
const LATE_WARNINGS: [Code; 4] = [
    Code::OwnerCanStrand,
    Code::LeavingOutlastsCheckpoint,
    Code::WindowCrowded,
    Code::OwnerCanCrowd,
];

/// What `lookout-verify` would find in a deployment that is only planned.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// Gravest first.
    pub findings: Vec<Finding>,
    /// What could not be read, as when the chain does not answer.
    pub unchecked: Vec<Unchecked>,
}

impl Findings {
    pub(crate) fn of(plan: &Plan) -> Self {
        let mut facts = facts_of(plan);
        match &plan.rpc {
            Ok(rpc) => {
                add_what_exists(&mut facts, rpc);
                Reader::new(&plan.chain, plan.watched_chain.as_ref()).complete(&mut facts);
            }
            Err(reason) => facts.unchecked.push(Unchecked::new(
                "what only the chain can tell".into(),
                reason.clone(),
            )),
        }
        Self {
            findings: findings(&facts),
            unchecked: facts.unchecked,
        }
    }

    /// Those that `change` brings to a protocol that exists.
    pub(crate) fn of_change(
        protocol: &Contract,
        chain: &ChainConfig,
        change: impl FnOnce(&mut Facts),
    ) -> Self {
        let mut facts = Reader::new(chain, None).deployed(protocol, None);
        let known = findings(&facts);
        change(&mut facts);
        let mut findings = findings(&facts);
        findings.retain(|new| !known.iter().any(|old| old.message == new.message));
        Self {
            findings,
            unchecked: vec![],
        }
    }

    pub(crate) fn warnings(&self, is_deploying: bool) -> impl Iterator<Item = String> {
        let takes_late = is_deploying || self.find(Code::AttestedSlashAbsent).is_some();
        let is_warning = move |it: &&Finding| {
            WARNINGS.contains(&it.code) || takes_late && LATE_WARNINGS.contains(&it.code)
        };
        (self.findings.iter().filter(is_warning)).map(ToString::to_string)
    }

    fn find(&self, code: Code) -> Option<&Finding> {
        self.findings.iter().find(|it| it.code == code)
    }

    /// Once the terms are fixed, a refusal of them would only leave the deployment unfinished.
    pub(crate) fn refuse_mistakes(&self, are_terms_fixed: bool) -> Result<()> {
        let can_mend = |it: &Finding| !are_terms_fixed || it.code == Code::SubscriberGasImpossible;
        let mistakes = (self.findings.iter()).filter(|it| it.is_mistake() && can_mend(it));
        let listed: String = mistakes.map(|it| format!("\n  {it}")).collect();
        ensure!(
            listed.is_empty(),
            "nothing was sent, as this cannot have been meant:{listed}\n\
             Mend the file, or pass --force to deploy it as it is."
        );
        Ok(())
    }

    /// A bundled validator reads its feed as it is instantiated, by when its code has been paid for.
    pub(crate) fn require_feed(&self, validator: &Part) -> Result<()> {
        match validator
            .new_and_bundled()
            .and(self.find(Code::FeedUnreadable))
        {
            Some(finding) => bail!(
                "{} cannot be instantiated, so nothing was sent: {} Check the feed in its `msg`.",
                validator.table,
                finding.message
            ),
            None => Ok(()),
        }
    }
}

fn facts_of(plan: &Plan) -> Facts {
    let (config, admin) = (&plan.config, plan.migration_admin.as_deref());
    let (period, price) = (config.period_blocks.get(), plan.chain.gas_price.clone());
    let mut facts = Facts::new(config.params.clone(), plan.rules.clone(), period, price);
    facts.protocol = plan.protocol.as_fact(admin);
    facts.units = plan.units.clone();
    facts.is_open = !config.allowlisted;
    facts.start_height = plan.start_height;
    facts.pool = Some(plan.pool);
    facts.validator = plan.validator.source.as_fact(admin);
    facts.watch = match &plan.state {
        Some(state) => Watch::of_state(state.watch(&plan.chain.id)),
        None => Watch::of_json(&plan.validator.msg.0),
    };
    facts.evidence_bytes = (plan.state.as_ref()).map(|it| it.room.needed_evidence_bytes);
    facts.verifier = plan.verifier.as_ref().map(|verifier| Verifier {
        part: verifier.part.source.as_fact(admin),
        has_hardware_root: Some(verifier.is_under_aws_root()),
        ..Verifier::default()
    });
    let listed = (plan.subscribers.iter()).map(|(part, gas)| subscriber(part, *gas, admin));
    let guardian = plan.guardian.iter().filter_map(|it| it.as_fact(admin));
    // A guardian whose limit the file does not show is a subscriber all the same.
    let is_known = |all: &Vec<_>| !all.is_empty() || plan.guardian.is_none();
    facts.subscribers = Some(listed.chain(guardian).collect()).filter(is_known);
    facts.payroll = plan.payroll.as_ref().map(|it| it.as_fact(admin));
    facts
}

fn subscriber(part: &Part, gas_limit: u64, admin: Option<&str>) -> Subscriber {
    let kind = match part.bundled {
        Some(Bundled::CircuitBreaker) => SubscriberKind::Breaker,
        _ => SubscriberKind::Other,
    };
    let mut subscriber = Subscriber::new(part.source.as_fact(admin), gas_limit, kind);
    subscriber.takes_notices = part.takes_notices;
    subscriber
}

/// A protocol that exists keeps the subscribers that the file leaves out. If it cannot be read, the
/// deployment stops on that.
fn add_what_exists(facts: &mut Facts, rpc: &Rpc) {
    let open = |address: &String| Contract::open(rpc.clone(), address).ok();
    let protocol = facts.protocol.address.as_ref().and_then(open);
    let found = protocol.and_then(|it| it.subscribers(None).ok());
    let listed = facts.subscribers.get_or_insert_default();
    for each in found.into_iter().flatten() {
        let part = lookout_verify::Part::at(each.address);
        if !listed.iter().any(|it| it.part.address == part.address) {
            listed.push(Subscriber::new(part, each.gas_limit, SubscriberKind::Other));
        }
    }
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(f, "\n{}: {finding}", finding.severity)?;
        }
        (self.unchecked.iter()).try_for_each(|it| writeln!(f, "\nnote: {it}"))
    }
}
