//! The blocks that enclaves and a state validator trust without proof.

use lookout_api::config::Rules;
use lookout_node::watch::hazard;
use lookout_toolkit::conditions::{date, outlasts_unbonding};

use super::common::{NEW_TERMS, raised};
use crate::facts::Facts;
use crate::finding::{Code, Finding};
use crate::watch::StateWatch;

const MOVE: &str = "The owner mends it with `lookout owner move-checkpoint`.";

pub fn findings(facts: &Facts) -> Vec<Finding> {
    let mut findings = raised([
        stranding(&facts.rules),
        slow_leaving(facts),
        enclaves_checkpoint(facts),
        development_root(facts),
    ]);
    if let Some(state) = facts.watch.state() {
        let found = [false_start, expiry, freeze, long_trust].map(|rule| rule(state));
        findings.extend(
            raised(found)
                .into_iter()
                .map(|it| it.about(&facts.validator)),
        );
    }
    findings
}

fn stranding(rules: &Rules) -> Option<Finding> {
    let code = match rules {
        Rules::CommitReveal(rules) if rules.slash_absent => Code::AttestedSlashAbsent,
        _ => Code::OwnerCanStrand,
    };
    let remedy = "Stake only if you trust the owner.";
    Some(code.because(hazard::stranding_by_owner(rules)?, remedy))
}

fn slow_leaving(facts: &Facts) -> Option<Finding> {
    let flaw = hazard::inescapable_expiry(&facts.params, &facts.rules)?;
    let remedy = "It takes fewer unbonding_rounds, or a longer trusting_period_seconds.";
    Some(Code::LeavingOutlastsCheckpoint.because(flaw, remedy))
}

fn enclaves_checkpoint(facts: &Facts) -> Option<Finding> {
    let checkpoint = facts.verifier.as_ref()?.checkpoint?;
    if !checkpoint.is_true {
        let flaw = hazard::false_checkpoint(checkpoint.height);
        return Some(Code::FalseCheckpoint.because(flaw, MOVE));
    }
    let block = (checkpoint.height, checkpoint.time);
    let flaw = hazard::nearing_expiry(&facts.params, &facts.rules, block, facts.chain.now?)?;
    Some(Code::CheckpointExpiring.because(flaw, MOVE))
}

fn development_root(facts: &Facts) -> Option<Finding> {
    let verifier = facts.verifier.as_ref()?;
    (!verifier.has_hardware_root?).then(|| {
        let finding = Code::DevelopmentRoot.because(
            "the verifier does not show AWS's root, so an enclave keeps no secret from its host, and \
             silence is priced as without enclaves.",
            "Outside tests, leave `root_sha256` out of its message.",
        );
        finding.about(&verifier.part)
    })
}

fn false_start(state: &StateWatch) -> Option<Finding> {
    let height = state.checkpoint.filter(|it| !it.is_true)?.height;
    Some(Code::FalseCheckpoint.because(
        format!(
            "the validator trusts a block {height} of {} that is not the endpoint's, so whoever made \
             it can prove false incidents and slash every node.",
            state.chain_id
        ),
        "Stay out, unless other endpoints show that this one lies.",
    ))
}

fn expiry(state: &StateWatch) -> Option<Finding> {
    let client = (state.client.as_ref()).filter(|it| it.time >= it.proves_until)?;
    let remedy = match client.time < client.expires_at {
        true => format!(
            "A watcher advances it, if one runs before {}.",
            date(client.expires_at.seconds())
        ),
        false => format!("It is too late to advance it. {NEW_TERMS}"),
    };
    let since = date(client.proves_until.seconds());
    let message = format!("the light client has proven no new block since {since}.");
    Some(Code::ClientExpired.because(message, remedy))
}

fn freeze(state: &StateWatch) -> Option<Finding> {
    let from = state.client.as_ref()?.freeze?.from_height;
    let message =
        format!("conflicting headers froze the light client, so no block from {from} on counts.");
    Some(Code::ClientFrozen.because(message, NEW_TERMS))
}

fn long_trust(state: &StateWatch) -> Option<Finding> {
    let trusting = state.timing.trusting_period_seconds;
    let flaw = outlasts_unbonding(trusting, &Ok(state.unbonding_seconds?)).ok()??;
    let remedy = "Make trusting_period_seconds two thirds of the unbonding period at most.";
    Some(Code::TrustOutlastsUnbonding.because(flaw, remedy))
}
