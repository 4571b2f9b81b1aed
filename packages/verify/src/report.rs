//! All that is said of one deployment.

use lookout_api::assessment::Assessment;
use lookout_condition::Condition;
use lookout_toolkit::text::printable;
use serde::Serialize;

use crate::facts::Facts;
use crate::finding::{Finding, Unchecked};
use crate::part::{Part, Role};
use crate::roster::Roster;
use crate::watch::Watch;
use crate::{rules, words};

/// All that is said of one deployment.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The protocol's address.
    pub contract: Option<String>,
    /// What it all comes to.
    pub verdict: Verdict,
    /// What counts as an incident, in sentences for people.
    pub watches: Vec<String>,
    /// What happens on an incident, in sentences for people.
    pub does: Vec<String>,
    /// What a node stands to win and lose, in sentences for people.
    pub nodes: Vec<String>,
    /// The protocol, and all that it trusts or calls.
    pub contracts: Vec<Listing>,
    /// Who holds the seats; `None` if that is unchecked.
    pub roster: Option<Roster>,
    /// The cost of silence; `None` if that is unchecked.
    pub resistance: Option<Assessment>,
    /// Gravest first.
    pub findings: Vec<Finding>,
    /// What should have been read, and could not be.
    pub unchecked: Vec<Unchecked>,
    /// What is beyond these checks, or was not asked of them.
    pub remarks: Vec<String>,
}

/// What a report comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// All was checked, and there is no finding.
    Passed,
    /// There are findings.
    Failed,
    /// There are none, but something could not be checked.
    Incomplete,
}

/// A contract of the deployment, held against the checksums.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Listing {
    /// Its place in the deployment.
    pub role: Role,
    /// What the chain says of it.
    #[serde(flatten)]
    pub part: Part,
    /// Its checksum's names among the user's checksums; `None` without either.
    pub listed_as: Option<Vec<String>>,
}

impl Report {
    pub(crate) fn of(facts: &Facts) -> Self {
        let findings = rules::findings(facts);
        let list = |(role, part): (Role, &Part)| Listing {
            role,
            part: part.clone(),
            listed_as: (facts.listed_as(part)).map(|it| it.into_iter().map(Into::into).collect()),
        };
        let safe = |lines: Vec<String>| lines.iter().map(|it| printable(it)).collect();
        Self {
            contract: facts.protocol.address.clone(),
            verdict: match (findings.is_empty(), facts.unchecked.is_empty()) {
                (false, _) => Verdict::Failed,
                (true, false) => Verdict::Incomplete,
                (true, true) => Verdict::Passed,
            },
            watches: safe(words::watches(&facts.watch)),
            does: safe(words::does(facts)),
            nodes: safe(words::nodes(facts)),
            contracts: facts.parts().into_iter().map(list).collect(),
            roster: facts.roster.clone(),
            resistance: facts.resistance.clone(),
            findings,
            unchecked: facts.unchecked.clone(),
            remarks: safe(remarks(facts)),
        }
    }
}

fn remarks(facts: &Facts) -> Vec<String> {
    let (stakes, fees) = (&facts.params.denom, facts.chain.gas_price.denom());
    let no_payroll = facts.payroll.is_none().then(|| {
        "No payroll is named, so none was checked. Set `payroll` in the config file, or pass --payroll."
            .into()
    });
    let other_fees = (stakes != fees).then(|| {
        format!("Fees are in {fees} and stakes in {stakes}, so no penalty or wage was held against a fee.")
    });
    let mut remarks = on_code(facts);
    remarks.extend(on_watch(&facts.watch).iter().map(|it| it.to_string()));
    remarks.extend(blind_spots(facts));
    remarks.extend(no_payroll.into_iter().chain(other_fees));
    remarks
}

/// Where an incident could go unproven. Neither is a finding, as a sound deployment may have both.
fn blind_spots(facts: &Facts) -> Vec<String> {
    let defaulted = |(condition, reading): &(String, String)| {
        format!(
            "The reading `{reading}` of `{condition}` has no value, and its default stands in. If that \
             value was moved or renamed, the condition no longer sees it."
        )
    };
    match &facts.watch {
        Watch::PriceDeviation(_) => {
            let params = &facts.params;
            let notice_ms = u64::from(params.notice_blocks) * u64::from(params.max_block_time_ms);
            vec![format!(
                "A wrong price that is replaced within the notice period, {} s, raises no paid alert. For a \
                 feed that is updated that often, use a condition of the state validator.",
                notice_ms.div_ceil(1000)
            )]
        }
        Watch::State(state) => state.defaulted.iter().map(defaulted).collect(),
        _ => vec![],
    }
}

fn on_code(facts: &Facts) -> Vec<String> {
    if facts.checksums.is_none() {
        let remark = "No code was compared, and any contract can call itself Lookout's and answer as \
            one does. Pass a release's checksums.txt with --checksums.";
        return vec![remark.into()];
    }
    let is_unlisted = |(role, part): &(Role, &Part)| {
        role.is_third_party() && facts.listed_as(part).is_some_and(|it| it.is_empty())
    };
    let remark = |(role, part): (Role, &Part)| {
        let it = part.called(role);
        format!("The code of {it} is not among the checksums. Compare it with its publisher's.")
    };
    (facts.parts().into_iter().filter(is_unlisted).map(remark)).collect()
}

fn on_watch(watch: &Watch) -> &'static [&'static str] {
    const FEED: &str = "Whoever may post to the feed can cause an incident, and back-date it.";
    const STATE: &str =
        "Whoever controls what a condition reads can cause an incident, or hide one.";
    const PRICES: &str = "No signed price was fetched, so an incident that rests on one may stand \
        already. `lookout watch --check` tries them.";
    const CUSTOM: &str =
        "Only an incident of which the validator has evidence of its own was looked for.";
    match watch {
        Watch::Unread => &[],
        Watch::StaleFeed(_) => &[FEED],
        Watch::PriceDeviation(_) => &[FEED, PRICES],
        Watch::State(it) if it.conditions.iter().any(Condition::reads_prices) => &[STATE, PRICES],
        Watch::State(_) => &[STATE],
        Watch::Custom { .. } => &[CUSTOM],
    }
}
