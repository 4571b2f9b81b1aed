//! Whose code runs, and who can replace it.

use lookout_api::config::Rules;
use lookout_node::watch::hazard;
use lookout_toolkit::identity::lookout_name;

use super::common::raised;
use crate::facts::Facts;
use crate::finding::{Code, Finding, Promise};
use crate::part::{Part, PastCode, Role};
use crate::watch::Watch;

const NITRO_VERIFIER: &str = "nitro-verifier";
const MIGRATE: &str = "Its admin, if it has one, can run `lookout migrate`.";

pub fn findings(facts: &Facts) -> Vec<Finding> {
    let mut findings = raised([old_protocol(facts), old_validator(facts)]);
    for (role, part) in facts.parts() {
        let found = [
            admin(role, part),
            code(facts, role, part),
            past_code(facts, role, part),
        ];
        findings.extend(raised(found).into_iter().map(|it| blame(it, role, part)));
    }
    findings
}

/// Whatever code a subscriber runs, it can cost no node its stake.
fn blame(finding: Finding, role: Role, part: &Part) -> Finding {
    let promise = match role {
        Role::Guardian | Role::Breaker | Role::Subscriber => Promise::Alarm,
        _ => finding.promise,
    };
    Finding { promise, ..finding }.about(part)
}

fn admin(role: Role, part: &Part) -> Option<Finding> {
    let admin = part.admin.as_ref()?;
    let forge = "and then hide an incident, or forge one that only its own node can prove";
    let (code, power) = match role {
        Role::Protocol => (Code::ProtocolAdmin, "and take every stake"),
        Role::Validator => (Code::ValidatorAdmin, forge),
        Role::Feed => (Code::FeedAdmin, forge),
        Role::Verifier => (
            Code::VerifierAdmin,
            "and then admit false enclaves, or refuse an honest one so that its node pays",
        ),
        Role::Guardian | Role::Breaker => (Code::SubscriberAdmin, "and so mute every alert"),
        Role::Payroll => (Code::PayrollAdmin, "and take the wages that it owes"),
        // It is itself what the alert protects, and can cost a node nothing.
        Role::Subscriber => return None,
    };
    let remedy = match part.address {
        Some(_) => "Rely on it only if you trust that admin, who can also clear itself for good.",
        None => "Leave `migration_admin` out, unless every node trusts that address.",
    };
    let contract = part.called(role);
    let message =
        format!("the migration admin {admin} can replace the code of {contract} {power}.");
    Some(code.because(message, remedy))
}

/// Listed code must be listed under the contract that it is used as. Other code is unknown where
/// Lookout's is expected, and else custom. Without checksums, only a contract's own name can be judged.
fn code(facts: &Facts, role: Role, part: &Part) -> Option<Finding> {
    part.checksum.as_ref()?;
    let listed = facts.listed_as(part);
    match (listed.as_deref(), own_name(facts, role, part)) {
        (Some(names @ [_, ..]), expected) => wrong_code(role, part, names, expected?),
        // The report only remarks on these.
        _ if role.is_third_party() => None,
        (_, None) => Some(custom_code(role, part)),
        (Some([]), Some(_)) => Some(unknown_code(role, part, "is not among the checksums")),
        (None, Some(expected)) => (claimed_name(part) != Some(expected)).then(|| {
            let flaw = format!("does not even call itself Lookout's {expected}");
            unknown_code(role, part, &flaw)
        }),
    }
}

/// Other code can write any state, and then be migrated to ours and lose its admin. Without checksums
/// no past code is listed, so any migration counts.
fn past_code(facts: &Facts, role: Role, part: &Part) -> Option<Finding> {
    let expected = own_name(facts, role, part).unwrap_or_default();
    let is_unknown = |past: &&PastCode| {
        let listed = (facts.checksums.as_ref()).map(|it| it.names_of(&past.checksum));
        !vouches(&listed.unwrap_or_default(), expected)
    };
    let (origin, remedy) = match part.past_code.iter().find(is_unknown) {
        _ if role.is_third_party() => return None,
        Some(PastCode { code_id, checksum }) => (
            format!("once ran code {code_id}, whose checksum {checksum} is not listed for it"),
            "If that was an earlier release, pass its checksums too. Otherwise stay out.",
        ),
        None if part.is_imported => (
            "came from a genesis file, which does not tell what code it ran before".into(),
            "Rely on it only if you verified it on the chain that it came from.",
        ),
        None => return None,
    };
    let it = part.called(role);
    let message = format!("{it} {origin}. That code could have forged any of its state.");
    Some(Code::UnknownPastCode.because(message, remedy))
}

/// Whether code that is listed under these names may be used as the contract `expected`.
fn vouches(listed: &[&str], expected: &str) -> bool {
    (listed.iter()).any(|name| name.is_empty() || name.contains(expected))
}

/// Which of Lookout's contracts it is taken for, if any.
fn own_name<'a>(facts: &Facts, role: Role, part: &'a Part) -> Option<&'a str> {
    Some(match (role, &facts.rules, &facts.watch) {
        (Role::Protocol, Rules::Lockstep(_), _) => "lockstep",
        (Role::Protocol, Rules::Sequential(_), _) => "sequential",
        (Role::Protocol, Rules::CommitReveal(_), _) => "commit-reveal",
        (Role::Validator, _, Watch::StaleFeed(_)) => "stale-feed",
        (Role::Validator, _, Watch::PriceDeviation(_)) => "price-deviation",
        (Role::Validator, _, Watch::State(_)) => "state-validator",
        (Role::Validator, _, Watch::Custom { .. }) => return None,
        (Role::Verifier, ..) => claimed_name(part).filter(|name| *name == NITRO_VERIFIER)?,
        (Role::Guardian, ..) => "guardian",
        (Role::Breaker, ..) => "circuit-breaker",
        (Role::Payroll, ..) => "payroll",
        (Role::Validator | Role::Feed | Role::Subscriber, ..) => claimed_name(part)?,
    })
}

fn claimed_name(part: &Part) -> Option<&str> {
    lookout_name(part.name.as_deref()?)
}

fn wrong_code(role: Role, part: &Part, listed: &[&str], expected: &str) -> Option<Finding> {
    (!vouches(listed, expected)).then(|| {
        Code::WrongCode.because(
            format!(
                "{} passes for {expected}, and its checksum is that of {}.",
                part.called(role),
                listed.join(" and ")
            ),
            "Stay out, unless the file of checksums is at fault.",
        )
    })
}

fn unknown_code(role: Role, part: &Part, flaw: &str) -> Finding {
    Code::UnknownCode.because(
        format!(
            "the code of {} {flaw}, so nothing that it says of itself can be believed.",
            part.called(role)
        ),
        "Pass the checksums of the release that it comes from, or stay out.",
    )
}

fn custom_code(role: Role, part: &Part) -> Finding {
    Code::CustomCode.because(
        format!(
            "{} is none of Lookout's own, and its word decides who pays. What it trusts in turn is \
             not known.",
            part.called(role)
        ),
        "Read its source, build it, and add its line to the file for --checksums.",
    )
}

fn old_protocol(facts: &Facts) -> Option<Finding> {
    let flaw = hazard::exposure_to_aborts(facts.protocol.version.as_deref()?, &facts.rules)?;
    Some((Code::OldProtocol.because(flaw, MIGRATE)).about(&facts.protocol))
}

fn old_validator(facts: &Facts) -> Option<Finding> {
    let (feed, version) = (facts.watch.feed()?, facts.validator.version.as_deref()?);
    let flaw = hazard::misdated_cross_pair(version, &feed.feed, feed.known_clocks()?)?;
    Some((Code::OldValidator.because(flaw, MIGRATE)).about(&facts.validator))
}
